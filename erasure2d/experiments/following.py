"""One tile's way: its pixels, its symbols, a repair packet that holds it, and its fate."""

import functools
import math
import operator
from typing import Any, NamedTuple

import numpy as np

import codec
from erasure2d.pictures.picture import with_channel_axis
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.transmission import PacketGrid

Tile = tuple[int, int]  # its row and column in the picture
SHOWN_BITS = 48  # so many of a tile's bits are shown
_NO_TILE = -1


class Term(NamedTuple):
    """One tile's part in the sum that gives a packet's first symbol."""

    tile: Tile
    tap: int
    symbol: int  # the tile's first symbol
    product: int
    step: int  # the decoder's step that restored the tile, or ARRIVED, or LOST


class Packet(NamedTuple):
    number: int  # in sending order, from 0
    has_arrived: bool
    symbol: int  # the packet's first symbol
    own: Term  # the term of the tile that is followed
    others: list[Term]

    @property
    def lost_too(self) -> list[Term]:
        return [term for term in self.others if term.step != codec.ARRIVED]

    @property
    def still_unknown(self) -> list[Term]:
        """The other lost tiles that no step has restored before the followed tile's own step."""
        return [term for term in self.lost_too if not 0 <= term.step < self.own.step]

    @property
    def lost_for_good(self) -> list[Term]:
        return [term for term in self.others if term.step == codec.LOST]


def sum_of(terms: list[Term]) -> int:
    return functools.reduce(operator.xor, (term.product for term in terms), 0)


def first_symbols(encoded: EncodedPicture) -> np.ndarray:
    """The message (*message_grid, lanes), cut down to the lanes that hold each tile's first SHOWN_BITS."""
    layout = encoded.layout
    return layout.symbols_from(encoded.pixels)[..., : math.ceil(SHOWN_BITS / layout.code.bits)].copy()


def first_tile(grid: PacketGrid) -> Tile:
    """Choose the tile nearest to the middle that was restored. If none was, take a lost one, or else any."""
    steps = grid.tile_steps
    wanted = next(mask for mask in (steps >= 0, steps == codec.LOST, steps == codec.ARRIVED) if mask.any())
    places = np.argwhere(wanted)
    row, column = places[((places - np.array(steps.shape) // 2) ** 2).sum(axis=1).argmin()].tolist()
    return row, column


class Way:
    """The way of one tile through a transmission. `message` is what `first_symbols` gives."""

    def __init__(self, encoded: EncodedPicture, message: np.ndarray, grid: PacketGrid, tile: Tile) -> None:
        self._encoded, self._message, self._grid = encoded, message, grid
        self.tile = tile
        layout = self._layout = encoded.layout
        places = layout.message_tiles(np.arange(math.prod(layout.message_grid)).reshape(layout.message_grid))
        self._place = np.unravel_index(places[tile], layout.message_grid)
        # For each place in the message, the number of its tile in the picture. Padding has none.
        self._tile_at = np.full(layout.message_grid, _NO_TILE)
        self._tile_at.flat[places.ravel()] = np.arange(layout.tile_count)
        self.symbols: list[int] = message[self._place].tolist()
        self.step = int(grid.plan.message_step[self._place])

    @property
    def pixels(self) -> np.ndarray:
        """The tile's pixels, (height, width, channels), filled up with 0 past the picture's edge."""
        (height, width), inside = self._layout.tile_shape, self.pixels_inside
        return np.pad(inside, ((0, height - inside.shape[0]), (0, width - inside.shape[1]), (0, 0)))

    @property
    def pixels_inside(self) -> np.ndarray:
        (row, column), side = self.tile, self._layout.tile
        return with_channel_axis(
            self._encoded.pixels[row * side : (row + 1) * side, column * side : (column + 1) * side]
        )

    def holders(self) -> list[tuple[int, int, int]]:
        """The places in the codeword whose sums hold the tile, less the one that only repeats it."""
        code, (row, column, component) = self._layout.code, self._place
        repeats = code.systematic_components or ()
        taps = np.argwhere(code.coefficients[..., component] != 0).tolist()
        return [(row + down, column + across, sent) for down, across, sent in taps if sent not in repeats]

    def packet(self) -> Packet | None:
        """Choose a packet that holds the tile: one that arrived, with the fewest unknown tiles and the most tiles."""
        erased = self._layout.to_code_order(self._grid.lost)

        def drawbacks(place: tuple[int, int, int]) -> tuple[Any, ...]:
            _, tiles = self._window(place)
            steps = self._grid.plan.message_step[tiles]
            if self.step == codec.ARRIVED:
                return erased[place], -len(steps)
            unknown = np.count_nonzero(steps >= max(self.step, 0))
            return erased[place], np.count_nonzero(steps == codec.LOST), unknown, -len(steps)

        place = min(self.holders(), key=drawbacks, default=None)
        if place is None:
            return None
        terms = self._terms(place)
        (own,) = (term for term in terms if term.tile == self.tile)
        number = self._layout.to_code_order(self._layout.sending_times)[place]
        symbol = self._encoded.word[place][0]
        return Packet(int(number), not erased[place], int(symbol), own, [term for term in terms if term is not own])

    def _window(self, place: tuple[int, int, int]) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
        """The taps of a packet's sum, and the index of their tiles in the message."""
        row, column, sent = place
        taps = self._layout.code.coefficients[:, :, sent]
        down, across, component = np.nonzero(taps)
        rows, columns = row - down, column - across
        message_rows, message_columns, _ = self._layout.message_grid
        kept = np.flatnonzero((rows >= 0) & (rows < message_rows) & (columns >= 0) & (columns < message_columns))
        kept = kept[self._tile_at[rows[kept], columns[kept], component[kept]] != _NO_TILE]
        return taps[down, across, component][kept], (rows[kept], columns[kept], component[kept])

    def _terms(self, place: tuple[int, int, int]) -> list[Term]:
        """List the terms of a packet's sum, in the picture's order."""
        taps, tiles = self._window(place)
        symbols = self._message[tiles][:, 0]
        products = self._layout.code.gf.multiply(taps, symbols)
        places = [divmod(number, self._layout.tiles[1]) for number in self._tile_at[tiles].tolist()]
        steps = self._grid.plan.message_step[tiles]
        return sorted(map(Term, places, taps.tolist(), symbols.tolist(), products.tolist(), steps.tolist()))
