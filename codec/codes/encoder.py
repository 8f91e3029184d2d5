"""The 2D convolution v = G u over packets."""

from typing import NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.arithmetic import sum_packets
from codec.kernels.jit import compiled
from codec.kernels.tables import Tables


class Taps(NamedTuple):
    """The nonzero coefficients of a generator. Those of component c are starts[c] to starts[c + 1]."""

    starts: np.ndarray
    down: np.ndarray  # power of z1
    across: np.ndarray  # power of z2
    source: np.ndarray  # component of the message
    factors: np.ndarray


def list_taps(coefficients: np.ndarray) -> Taps:
    """The taps of a generator of shape (mu1+1, mu2+1, n, k)."""
    component, down, across, source = np.nonzero(coefficients.transpose(2, 0, 1, 3))
    starts = np.searchsorted(component, np.arange(coefficients.shape[2] + 1))
    return Taps(starts, down.copy(), across.copy(), source.copy(), coefficients[down, across, component, source])


def encode(field: Field, taps: Taps, message: np.ndarray, grid: tuple[int, int, int]) -> np.ndarray:
    """Checked symbols (R, C, k, lanes) -> (*grid, lanes)."""
    rows, columns, k, lanes = message.shape
    if field.is_compiled:
        word = np.empty((*grid, lanes), message.dtype)
        size = lanes * message.itemsize
        offsets = (taps.source - (taps.down * columns + taps.across) * k) * size
        edge = np.empty_like(offsets), np.empty_like(taps.factors)
        _encode(
            field.arithmetic, taps, offsets, edge, message.ctypes.data, (rows, columns, k), word.ctypes.data, grid, size
        )
        return word
    word = field.zeros(*grid, lanes)
    for component in range(grid[2]):
        for tap in range(taps.starts[component], taps.starts[component + 1]):
            top, left = taps.down[tap], taps.across[tap]
            term = field.multiply(taps.factors[tap], message[:, :, taps.source[tap]])
            word[top : top + rows, left : left + columns, component] ^= term
    return word


@compiled
def _encode(
    field: Tables,
    taps: Taps,
    offsets: np.ndarray,
    edge: tuple[np.ndarray, np.ndarray],
    message: int,
    message_shape: tuple[int, int, int],
    word: int,
    word_shape: tuple[int, int, int],
    size: int,
) -> None:
    rows, columns, k = message_shape
    mu1, mu2 = word_shape[0] - rows, word_shape[1] - columns
    edge_offsets, edge_factors = edge
    target = word
    for i in range(word_shape[0]):
        for j in range(word_shape[1]):
            origin = message + (i * columns + j) * k * size
            for component in range(word_shape[2]):
                first, last = taps.starts[component], taps.starts[component + 1]
                if mu1 <= i < rows and mu2 <= j < columns:
                    used_offsets, used_factors = offsets[first:last], taps.factors[first:last]
                else:  # some taps reach outside the message
                    count = 0
                    for tap in range(first, last):
                        if 0 <= i - taps.down[tap] < rows and 0 <= j - taps.across[tap] < columns:
                            edge_offsets[count], edge_factors[count] = offsets[tap], taps.factors[tap]
                            count += 1
                    used_offsets, used_factors = edge_offsets[:count], edge_factors[:count]
                sum_packets(field, target, origin, used_offsets, used_factors, size)
                target += size
