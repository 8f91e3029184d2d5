"""Other codes, sent in the very same packets as ours.

A rival leaves the picture's tiles where they travel in our layout, and fills every other place
that we send with its own parity. So overhead and losses are identical. Each of its codewords is
dealt out evenly over all rows and columns, so that no burst singles it out.
"""

from dataclasses import dataclass

import numpy as np

import codec
from codec import reed_solomon_code
from erasure2d.link.layout import GOLDEN, Layout, golden_order

RS_BLOCK = 64  # packets in a Reed-Solomon block, parity included
LONGEST_DECODED = 255  # GF(2^8) has room for no longer block
_MAX_MEMORY = 32
_NOWHERE = -1


@dataclass(frozen=True, eq=False)
class Rival:
    """A systematic code over GF(2^8), and where its symbols come from and travel."""

    code: codec.Code
    tiles: np.ndarray  # (R, C, k): the number of the tile in each message symbol; padding has none
    places: np.ndarray  # (R, C+mu2, n): the flat place of each symbol in our sending grid

    def erased(self, lost: np.ndarray) -> np.ndarray:
        """Its erasures under our losses. Padding is known to be zero; parity with no place is never sent."""
        is_parity = np.arange(self.code.n) >= self.code.k
        return np.where(self.places == _NOWHERE, is_parity, lost.ravel()[self.places])

    def message(self, packets: np.ndarray) -> np.ndarray:
        """(tile count, bytes) -> (R, C, k, bytes)."""
        message = packets[self.tiles]
        message[self.tiles == _NOWHERE] = 0
        return message

    def by_tile(self, message: np.ndarray) -> np.ndarray:
        """(R, C, k, ...) -> (tile count, ...)."""
        order = np.argsort(self.tiles, axis=None)[np.count_nonzero(self.tiles == _NOWHERE) :]
        return message.reshape(-1, *message.shape[3:])[order]


def reed_solomon_blocks(layout: Layout, length: int = RS_BLOCK) -> Rival:
    """Blocks of up to LONGEST_DECODED packets."""
    tiles, data, checks = _dealt_blocks(layout, length)
    places = np.hstack([data, checks])[:, :256]
    return Rival(reed_solomon_code(places.shape[1], tiles.shape[1]), tiles[None], places[None])


def count_blocks(layout: Layout, length: int, lost: np.ndarray) -> np.ndarray:
    """bool tiles: those that blocks of any length leave lost. Any k packets of a block suffice, so counting tells."""
    tiles, data, checks = _dealt_blocks(layout, length)
    flat = lost.ravel()
    holes = flat[data] & (data != _NOWHERE)
    is_short = holes.sum(axis=1) > (~flat[checks] & (checks != _NOWHERE)).sum(axis=1)
    missing = np.zeros(layout.tiles, bool)
    missing.flat[tiles[holes & is_short[:, None]]] = True
    return missing


def _dealt_blocks(layout: Layout, length: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One row for each block: its tiles, their places, and the places of its parity."""
    data, parity = _places(layout)
    blocks = min(len(data), -(-(len(data) + len(parity)) // length))
    tiles = _deal(np.arange(len(data)), blocks)
    return tiles, _look_up(data, tiles), _deal(parity, blocks, turn=0.5)


def convolutional_rows(layout: Layout) -> Rival:
    """One 1D codeword for each row of tiles, with the memory whose tail uses up our overhead."""
    data, parity = _places(layout)
    n, k = layout.code.n, layout.code.k
    rows, cells, _ = layout.message_grid
    tiles = _spread(_deal(np.arange(len(data)), rows), cells * k).reshape(rows, cells, k)
    checks = _deal(parity, rows, turn=0.5)
    memory = min(-(-checks.shape[1] // (n - k)) - cells, _MAX_MEMORY)
    places = np.full((rows, cells + memory, n), _NOWHERE)
    places[:, :cells, :k] = _look_up(data, tiles)
    places[:, :, k:] = _spread(checks, (cells + memory) * (n - k)).reshape(rows, -1, n - k)
    return Rival(codec.systematic_code(n, k, 0, memory), tiles, places)


def _places(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """The flat places, in sending order, of the picture's tiles and of everything else that is sent."""
    data = layout.carried_tiles(np.arange(layout.sent.size).reshape(layout.word_grid)).ravel()
    return data, np.flatnonzero(layout.sent.ravel() & np.isin(np.arange(layout.sent.size), data, invert=True))


def _deal(items: np.ndarray, hands: int, turn: float = 0) -> np.ndarray:
    """(hands, rounds): deal like cards, starting each round at a hand that the golden ratio picks."""
    rounds = np.pad(items, (0, -len(items) % hands), constant_values=_NOWHERE).reshape(-1, hands)
    shifts = ((np.arange(len(rounds)) * GOLDEN + turn) % 1 * hands).astype(int)
    return np.take_along_axis(rounds, (np.arange(hands) + shifts[:, None]) % hands, axis=1).T


def _spread(hands: np.ndarray, length: int) -> np.ndarray:
    """Interleave the full rounds of each hand, then cut or pad it to `length`."""
    full = int((hands != _NOWHERE).all(axis=0).sum())
    mixed = np.hstack([hands[:, np.argsort(golden_order(full))], hands[:, full:]])[:, :length]
    return np.pad(mixed, ((0, 0), (0, length - mixed.shape[1])), constant_values=_NOWHERE)


def _look_up(places: np.ndarray, tiles: np.ndarray) -> np.ndarray:
    return np.where(tiles == _NOWHERE, _NOWHERE, places[tiles])
