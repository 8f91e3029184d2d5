"""The systematic 2D code over GF(2^8) with k = 1 and memory 12, and the grid that its source packets lie on.

Component 0 repeats the source. The taps of a repair component follow from its number alone, so a
receiver need not know how many components there are.
"""

import functools
import hashlib
from typing import NamedTuple

import numpy as np

from codec.algebra.fields import as_field
from codec.codes.encoder import Taps
from codec.decoders.execute import CACHE_LINE, aligned_empty

FIELD = as_field(8)
PUNCTURED_MEMORY = 12  # in both directions
SIDE = PUNCTURED_MEMORY + 1  # a repair packet mixes a square of source packets with this side


class SourceGrid(NamedTuple):
    """`packets` source packets in raster order. Cells past the last one hold zeros.

    A place is the number of a packet of the codeword: component * cells + row * columns + column.
    """

    packets: int
    columns: int

    @property
    def rows(self) -> int:
        return (self.packets + self.columns - 1) // self.columns

    @property
    def cells(self) -> int:
        return self.rows * self.columns

    def locate(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The component, row and column of each place."""
        components, cells = np.divmod(places, self.cells)
        rows, columns = np.divmod(cells, self.columns)
        return components, rows, columns


def packet_store(count: int, size: int) -> np.ndarray:
    """Unset uint8 (count, size or more), in whole cache lines. Lanes never mix, so spare ones may hold anything."""
    spare = -size % CACHE_LINE  # up to the next multiple
    return aligned_empty((count, size + spare), FIELD.dtype)


def repair_factors(components: np.ndarray) -> np.ndarray:
    """uint16 (components, SIDE, SIDE): entry [c, a, b] is the coefficient of z1^a z2^b. None is zero."""
    draws = np.frombuffer(b"".join(map(_draws, components.tolist())), np.uint8)
    return (1 + draws % 255).astype(np.uint16).reshape(-1, SIDE, SIDE)


def repair_taps(components: np.ndarray) -> Taps:
    """The same coefficients as the solver wants them. It numbers the components 0, 1, 2 and so on."""
    down, across = np.divmod(np.arange(SIDE * SIDE), SIDE)
    return Taps(
        starts=np.arange(len(components) + 1) * SIDE * SIDE,
        down=np.tile(down, len(components)),
        across=np.tile(across, len(components)),
        source=np.zeros(len(components) * SIDE * SIDE, np.int64),
        factors=repair_factors(components).ravel(),
    )


@functools.lru_cache(maxsize=4096)
def _draws(component: int) -> bytes:
    return hashlib.shake_128(f"repair {component}".encode()).digest(SIDE * SIDE)
