"""How a picture lies on a code's grid: tiles, cells, and the order of sending.

A cell holds k tiles that stand side by side in the picture, and sends n packets. There are three
orders: the picture's, the code's, and the sending order, in which the channel sees the grid.

Docstrings give an array's shape by the name of a property of Layout: tiles, message_grid or word_grid.
`-(-a // b)` is a / b rounded up.
"""

import math
import numbers
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from codec import Code, default_code, symbol_dtype
from erasure2d.lazy import lazy_property

from . import bitpacking
from .taps import repair_components

GOLDEN = (math.sqrt(5) - 1) / 2
_STRIP_BYTES = 1 << 20
# The next four numbers choose the automatic tile.
_USUAL_TILE = 8  # pixels a side
_FEWEST_TILES_A_SIDE = 40
_USUAL_TILES_A_SIDE = 200
_MOST_AUTOMATIC_CELLS = 100_000


@dataclass(frozen=True)
class Layout:
    """The geometry of one transmission. It holds no pixels, and costs nothing until a grid is asked for."""

    shape: tuple[int, ...]  # of the picture
    dtype: np.dtype
    code: Code
    tile: int
    interleave: bool

    @classmethod
    def of(cls, picture: np.ndarray, code: Code | None, tile: int | None, interleave: bool) -> "Layout":
        """Lay a picture out. None takes the default code, or a tile that suits the picture."""
        code = default_code() if code is None else code
        if not isinstance(code, Code):
            raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")
        if tile is None:
            tile = _automatic_tile(picture, code)
        elif not isinstance(tile, numbers.Integral) or tile < 1:
            raise ValueError(f"tile must be a whole number of pixels, 1 or more; got {tile!r}")
        return cls(picture.shape, picture.dtype, code, int(tile), bool(interleave))

    @property
    def tile_shape(self) -> tuple[int, int]:
        """A tile's height and width in pixels. A tile is never larger than the picture."""
        return min(self.tile, self.shape[0]), min(self.tile, self.shape[1])

    @property
    def tiles(self) -> tuple[int, int]:
        """The rows and columns of tiles in the picture."""
        return -(-self.shape[0] // self.tile), -(-self.shape[1] // self.tile)

    @property
    def tile_count(self) -> int:
        return math.prod(self.tiles)

    @property
    def message_grid(self) -> tuple[int, int, int]:
        """(rows of cells, columns of cells, k): the places for tiles."""
        tile_rows, tile_columns = self.tiles
        return tile_rows, -(-tile_columns // self.code.k), self.code.k

    @property
    def word_grid(self) -> tuple[int, int, int]:
        """(rows of cells, columns of cells, n): the places for packets, with the tail."""
        rows, columns, _ = self.message_grid
        return rows + self.code.mu1, columns + self.code.mu2, self.code.n

    @property
    def picture_bytes(self) -> int:
        return math.prod(self.shape) * self.dtype.itemsize

    @property
    def tile_bytes(self) -> int:
        return math.prod(self.tile_shape + self.shape[2:]) * self.dtype.itemsize

    @property
    def lanes(self) -> int:
        """The numbers of the field that one packet holds."""
        return bitpacking.lane_count(self.tile_bytes, self.code.bits)

    @lazy_property
    def sent(self) -> np.ndarray:
        """bool word_grid, in sending order: the places that hold a packet."""
        return self.to_sending_order(self.code.sent(*self.message_grid[:2]))

    @property
    def packet_count(self) -> int:
        """The number of packets that are sent, tiles and repair packets together."""
        return int(np.count_nonzero(self.sent))

    @property
    def loss_limit(self) -> float:
        """Past this share of packets lost, fewer arrive than the picture has tiles."""
        return (self.packet_count - self.tile_count) / self.packet_count

    @property
    def sending_times(self) -> np.ndarray:
        """int word_grid, in sending order: how many packets are sent before each place."""
        return np.cumsum(self.sent).reshape(self.word_grid) - self.sent

    @property
    def true_rate(self) -> float:
        """Bits of picture for each bit sent, tail and padding counted."""
        return 8 * self.picture_bytes / (self.packet_count * self.lanes * self.code.bits)

    @lazy_property
    def orders(self) -> tuple[np.ndarray, ...]:
        """The code's row that is sent at each position, and likewise its column."""
        return tuple(golden_order(count) if self.interleave else np.arange(count) for count in self.word_grid[:2])

    @lazy_property
    def picture_positions(self) -> tuple[np.ndarray, ...]:
        """The sending position of each row, and each column, of the picture's cells; the rest is tail."""
        return tuple(
            np.flatnonzero(order < count) for order, count in zip(self.orders, self.message_grid, strict=False)
        )

    @lazy_property
    def _message_lines(self) -> tuple[np.ndarray, ...]:
        """The code's row for each row of the picture's cells, and likewise for the columns."""
        return tuple(order[places] for order, places in zip(self.orders, self.picture_positions, strict=True))

    @property
    def padding(self) -> np.ndarray:
        """bool message_grid: the symbols past the picture's right edge. A receiver knows that they are zero."""
        padding = np.zeros(self.message_grid, bool)
        tiles_in_last_cell = (self.tiles[1] - 1) % self.code.k + 1
        padding[:, self._message_lines[1][-1], tiles_in_last_cell:] = True
        return padding

    def to_sending_order(self, word: np.ndarray) -> np.ndarray:
        """Shuffle a word_grid from the code's order into the sending order."""
        return _take(word, *self.orders)

    def to_code_order(self, grid: np.ndarray) -> np.ndarray:
        """Shuffle a word_grid from the sending order back into the code's order."""
        return _take(grid, *map(np.argsort, self.orders))

    def message_tiles(self, message: np.ndarray) -> np.ndarray:
        """Rearrange (*message_grid, ...) in the code's order as (*tiles, ...) in the picture's."""
        return self._as_tiles(_take(message, *self._message_lines))

    def carried_tiles(self, grid: np.ndarray) -> np.ndarray:
        """From a word_grid in sending order, pick the place where each tile travels, or would without a code."""
        components = self.code.systematic_components or range(self.code.k)
        return self._as_tiles(_take(grid, *self.picture_positions)[:, :, list(components)])

    def repair_plane(self, grid: np.ndarray) -> np.ndarray:
        """From a word_grid in sending order, pick the repair packets. Those of one cell stand side by side."""
        return grid.take(repair_components(self.code), axis=2).reshape(len(grid), -1)

    def pixel_mask(self, tiles: np.ndarray) -> np.ndarray:
        """Enlarge a mask of the tiles to a mask of the pixels, (height, width)."""
        return _take(tiles, *(np.arange(size) // self.tile for size in self.shape[:2]))

    def symbols_from(self, picture: np.ndarray) -> np.ndarray:
        """Cut the picture into a message of symbols, (*message_grid, lanes). 16-bit samples go high byte first."""
        message = np.zeros((*self.message_grid, self.lanes), symbol_dtype(self.code.bits))
        for in_picture, in_message, strip, tiles in self._strips():
            pixels = picture[in_picture]
            strip[: len(pixels), : pixels.shape[1]] = pixels
            symbols = bitpacking.from_bytes(tiles.reshape(-1, self.tile_bytes), self.code.bits)
            message[in_message] = symbols.reshape(*tiles.shape[:2], -1)
        return message

    def picture_from(self, message: np.ndarray) -> np.ndarray:
        """Put the picture together from a message. This is the reverse of `symbols_from`."""
        picture = np.empty(self.shape, self.dtype)
        for in_picture, in_message, strip, tiles in self._strips():
            symbols = message[in_message].reshape(-1, self.lanes)
            tiles[:] = bitpacking.to_bytes(symbols, self.code.bits, self.tile_bytes).reshape(tiles.shape)
            pixels = picture[in_picture]
            pixels[:] = strip[: len(pixels), : pixels.shape[1]]
        return picture

    def _strips(self) -> Iterator[tuple[Any, Any, np.ndarray, np.ndarray]]:
        """Yield blocks of tiles that are small enough to copy, but few, as NumPy lets other threads in at each.

        A block comes as its index in the picture, its index in the message, zeroed room for its pixels,
        and a view of that room as (row of tiles, tile, row of the tile, byte).
        """
        height, width = self.tile_shape
        code_rows, code_columns = self._message_lines
        most = max(1, _STRIP_BYTES // self.tile_bytes)
        most_rows = max(1, most // self.tiles[1])
        for first in range(0, self.tiles[1], most):
            run = np.arange(first, min(first + most, self.tiles[1]))
            across = slice(first * width, (first + most) * width)
            cell_columns = code_columns[run // self.code.k]
            places_in_cell = run % self.code.k
            for top in range(0, len(code_rows), most_rows):
                cell_rows = code_rows[top : top + most_rows, None]
                down = slice(top * height, (top + most_rows) * height)
                shape = (len(cell_rows) * height, len(run) * width, *self.shape[2:])
                strip = np.zeros(shape, self.dtype.newbyteorder(">"))
                tiles = strip.view(np.uint8).reshape(len(cell_rows), height, len(run), -1).swapaxes(1, 2)
                yield (down, across), (cell_rows, cell_columns, places_in_cell), strip, tiles

    def _as_tiles(self, cells: np.ndarray) -> np.ndarray:
        """Put each cell's k tiles side by side, and drop the padding."""
        return cells.reshape(len(cells), -1, *cells.shape[3:])[:, : self.tiles[1]]


def golden_order(count: int) -> np.ndarray:
    """An order of 0 ... count-1 in which every run of neighbours is spread evenly over the whole range."""
    return np.argsort(np.arange(count) * GOLDEN % 1)


def _take(grid: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    return grid.take(rows, axis=0).take(columns, axis=1)


def _automatic_tile(picture: np.ndarray, code: Code) -> int:
    """Choose 8 px for common sizes, less for icons, and more to keep a photograph near 200 tiles a side."""
    height, width = picture.shape[:2]
    side = math.sqrt(height * width)
    tile = _USUAL_TILE * max(1, round(side / (_USUAL_TILE * _USUAL_TILES_A_SIDE)))
    while tile > 1 and side / tile < _FEWEST_TILES_A_SIDE:
        tile //= 2

    pixel_bits = 8 * picture[0, 0].nbytes
    while tile**2 * pixel_bits < code.bits / 2:  # fill at least half a number of the field
        tile *= 2

    def cell_count(size: int) -> float:
        return (height / size + code.mu1) * (width / size + code.mu2)

    while tile < max(height, width) and cell_count(tile) > _MOST_AUTOMATIC_CELLS:
        tile *= 2  # a long thin picture is mostly tail
    return tile
