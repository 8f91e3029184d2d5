"""Other schemes as streams in time: when each sends a tile, and when its packets determine it.

Each meets the same losses: its t-th packet is lost if lost[t] is. Each lays out its packets in the
way that suits it best, and with `interleave` they are then scattered evenly over the whole time.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import codec
from erasure2d.link.delays import Timeline
from erasure2d.link.layout import golden_order
from erasure2d.link.limits import TooLargeError

_SIDE = 10
_MOST_WINDOW_TERMS = 60_000_000


class Stream(NamedTuple):
    """A scheme's packets in its plain order."""

    packets: int
    tile_places: np.ndarray  # the packet that is each tile
    products: float  # packets that are multiplied and summed for one repair packet, on average
    solve: Callable[[np.ndarray], np.ndarray]  # from each packet's time of arrival to each tile's; or codec.NEVER

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        """With the tiles in the order in which they are sent. `lost` is repeated if it is too short."""
        times = np.argsort(golden_order(self.packets)) if interleave else np.arange(self.packets)
        known_at = self.solve(np.where(np.resize(lost, self.packets)[times], codec.NEVER, times))
        order = np.argsort(times[self.tile_places])
        return Timeline(times[self.tile_places][order], known_at[order])


def reed_solomon(tiles: int, budget: int, length: int) -> Stream:
    """Even blocks of up to `length` packets, the tiles first. They are counted, not decoded: any k packets suffice."""
    blocks = min(tiles, -(-budget // length))
    first_tile = np.arange(blocks + 1) * tiles // blocks
    first_packet = first_tile + np.arange(blocks + 1) * (budget - tiles) // blocks
    sizes, lengths = np.diff(first_tile), np.diff(first_packet)
    places = np.arange(tiles) + (first_packet - first_tile)[:-1].repeat(sizes)

    def solve(arrivals: np.ndarray) -> np.ndarray:
        by_time = arrivals[np.lexsort((arrivals, np.arange(blocks).repeat(lengths)))]
        return np.minimum(arrivals[places], by_time[first_packet[:-1] + sizes - 1].repeat(sizes))

    return Stream(budget, places, tiles / blocks, solve)


def sliding_window(tiles: int, budget: int, length: int) -> Stream:
    """Each repair packet mixes the latest `length` tiles, with random factors in GF(2^8).

    They are spread evenly between the tiles, and go on until the last tile has left the window.
    """
    length, repairs = min(length, tiles), budget - tiles
    if budget * length > _MOST_WINDOW_TERMS:
        raise TooLargeError(
            f"A window of {length:,} takes too long on {budget:,} packets: choose a shorter one, or a larger tile."
        )
    newest = np.arange(repairs) * (tiles + length - 1) // max(repairs, 1)
    window = newest[:, None] - np.arange(length)
    window[(window < 0) | (window >= tiles)] = -1
    factors = np.random.default_rng(0).integers(1, 256, window.shape, dtype=np.uint16)
    places = np.arange(tiles) + np.searchsorted(newest, np.arange(tiles))
    products = np.count_nonzero(window >= 0) / max(repairs, 1)
    return Stream(budget, places, products, lambda arrivals: _solve(places, window, factors, arrivals))


def xor_parity(tiles: int) -> Stream:
    """As in SMPTE 2022-1: matrices of 10 x 10 tiles, the XOR of each row after it, and of each column at the end.

    It has its own overhead of a fifth, whatever the budget. It is solved exactly, which is its best.
    """
    matrices = np.arange(-(-tiles // _SIDE**2) * _SIDE**2).reshape(-1, _SIDE, _SIDE)
    matrices[matrices >= tiles] = -1
    sums = np.hstack([matrices, matrices.swapaxes(1, 2)])
    sent_after = np.hstack([matrices.max(axis=2), matrices.max(axis=(1, 2))[:, None].repeat(_SIDE, axis=1)])
    is_used = sums.max(axis=2) >= 0
    sums, places = sums[is_used], np.arange(tiles) + np.searchsorted(sent_after[is_used], np.arange(tiles))
    products = np.count_nonzero(sums >= 0) / len(sums)
    return Stream(
        tiles + len(sums), places, products, lambda arrivals: _solve(places, sums, np.ones_like(sums), arrivals)
    )


def _solve(places: np.ndarray, sums: np.ndarray, factors: np.ndarray, arrivals: np.ndarray) -> np.ndarray:
    """The tiles are at `places`, and the other packets hold the tiles `sums` (-1 is none) times `factors`."""
    unknowns, weights = (
        np.full((len(arrivals), sums.shape[1]), -1, np.int32),
        np.ones((len(arrivals), sums.shape[1]), np.uint16),
    )
    is_repair = np.isin(np.arange(len(arrivals)), places, invert=True)
    unknowns[places, 0], unknowns[is_repair], weights[is_repair] = np.arange(len(places)), sums, factors
    arrived = arrivals != codec.NEVER
    return codec.unknown_times(
        codec.default_code().gf, len(places), unknowns[arrived], weights[arrived], arrivals[arrived]
    )
