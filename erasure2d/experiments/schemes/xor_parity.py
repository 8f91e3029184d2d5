"""Row and column XOR, as in SMPTE 2022-1."""

import numpy as np

from .scheme import NOWHERE
from .sums import Sums, SumScheme

_SIDE = 10


class XorParity(SumScheme):
    """Squares of 10 x 10 tiles, with the XOR of each row after it, and of each column at the end.

    It has its own overhead of a fifth, whatever our budget. It is solved exactly, which is its best.
    """

    title = "Row and column XOR"
    kind = "parity of 10 × 10 tiles"

    @property
    def packets(self) -> int:
        return self.layout.tile_count + len(self.sums.tiles)

    def _make_sums(self) -> Sums:
        tile_count = self.layout.tile_count
        squares = np.arange(tile_count + -tile_count % _SIDE**2).reshape(-1, _SIDE, _SIDE)
        squares[squares >= tile_count] = NOWHERE
        row_ends = squares.max(axis=2)
        square_ends = row_ends.max(axis=1, keepdims=True).repeat(_SIDE, axis=1)
        tiles = np.hstack([squares, squares.swapaxes(1, 2)])  # (squares, rows and then columns, terms)
        sent_after = np.hstack([row_ends, square_ends])
        is_used = (tiles != NOWHERE).any(axis=2)
        return Sums(tiles[is_used], np.ones(tiles[is_used].shape, np.uint16), sent_after[is_used])
