"""Sliding windows: each repair packet mixes recent tiles, with random factors in GF(2^8)."""

import numpy as np

from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, TooLargeError

from .scheme import NOWHERE
from .sums import Sums, SumScheme

# After the last tile, repair packets go on for as long as a window of up to this length would still hold it.
# A longer tail would leave too few of them for the picture itself.
_LONGEST_TAIL = 256
_MOST_WINDOW_TERMS = 60_000_000
_NEWEST, _OLDER = 5, 20  # together as many products as the default code has taps


def longest_window(layout: Layout) -> int:
    """The longest window that can be solved in a bearable time."""
    return _MOST_WINDOW_TERMS // layout.packet_count


class DenseWindow(SumScheme):
    """Each repair packet mixes all of the latest `length` tiles. The packets are spread evenly between the tiles."""

    kind = "1D convolutional code"
    _density = "Dense"

    def __init__(self, layout: Layout, length: int) -> None:
        super().__init__(layout)
        self.title = f"{self._density} window of {length:,}"
        self.length: int = length

    @property
    def name(self) -> str:
        return f"{self._density} window"

    @property
    def cost(self) -> Cost:
        length = min(self.length, self.layout.tile_count, longest_window(self.layout))
        terms = (self.packets - self.layout.tile_count) * len(self._ages(length))
        ours = super().cost
        return Cost(ours.seconds + 1e-7 * terms, ours.memory + 32 * terms + 4 * self.layout.tile_count * length)

    def _make_sums(self) -> Sums:
        tile_count = self.layout.tile_count
        length = min(self.length, tile_count)
        if length > longest_window(self.layout):
            raise TooLargeError(
                f"A window of {length:,} takes too long on {self.packets:,} packets: "
                "choose a shorter one, or a larger tile."
            )
        repairs = self.packets - tile_count
        tail = min(length, _LONGEST_TAIL) - 1
        fronts = np.arange(repairs) * (tile_count + tail) // max(repairs, 1)
        tiles = fronts[:, None] - self._ages(length)
        tiles[(tiles < 0) | (tiles >= tile_count)] = NOWHERE
        factors = np.random.default_rng(0).integers(1, 256, tiles.shape, dtype=np.uint16)
        return Sums(tiles, factors, fronts)

    def _ages(self, length: int) -> np.ndarray:
        """How far before the window's front each of the mixed tiles lies."""
        return np.arange(length)


class SparseWindow(DenseWindow):
    """A repair packet mixes the 5 newest tiles, against scattered loss, and 20 older ones, against bursts.

    The older ones are evenly spaced. Drawn at random they outlast shorter bursts, as some tile is then in no late sum.
    """

    _density = "Sparse"

    def _ages(self, length: int) -> np.ndarray:
        if length <= _NEWEST + _OLDER:
            return np.arange(length)
        older = np.linspace(_NEWEST - 1, length - 1, _OLDER + 1)[1:].round().astype(int)
        return np.concatenate([np.arange(_NEWEST), older])
