"""The field operations that kernels are written in.

Each has a plain body for a `BigField` and a compiled twin for `Tables`. Matrices of coefficients
are uint16 for every N <= 16, so that one compilation serves all those fields.

A kernel is so slow in plain Python that the plain bodies give way.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import overload

from .jit import HELPER_OPTIONS, helper
from .routines import call
from .steps import give_way

Arithmetic = Any  # Tables or BigField

ROW_ALIGN = 32  # `add_scaled` works on multiples of this many coefficients, which are 64 bytes


def _twin_of(function: Callable[..., Any]) -> Any:
    return overload(function, jit_options=HELPER_OPTIONS, strict=False)


@helper
def aligned(count: int) -> int:
    """`count` rounded up to a multiple of ROW_ALIGN."""
    return (count + ROW_ALIGN - 1) // ROW_ALIGN * ROW_ALIGN


@helper
def clear(row: np.ndarray) -> None:
    for i in range(len(row)):
        row[i] = 0


def multiply(field: Arithmetic, a: Any, b: Any) -> Any:
    return field.multiply(a, b)


@_twin_of(multiply)
def _multiply(field: Any, a: Any, b: Any) -> Any:
    return lambda field, a, b: field.exp[field.log[a] + field.log[b]]


def invert(field: Arithmetic, a: Any) -> Any:
    give_way()
    return field.invert(a)


@_twin_of(invert)
def _invert(field: Any, a: Any) -> Any:
    # The inverse of g^e is g^(2^N - 1 - e).
    return lambda field, a: field.exp[len(field.log) - 1 - np.int64(field.log[a])]


def add_scaled(field: Arithmetic, target: np.ndarray, source: np.ndarray, factor: Any) -> None:
    """target += factor * source, on contiguous rows whose length is a multiple of ROW_ALIGN."""
    give_way()
    for i in np.flatnonzero(source):
        target[i] ^= field.multiply(factor, source[i])


@_twin_of(add_scaled)
def _add_scaled(field: Any, target: Any, source: Any, factor: Any) -> Any:
    # The routine counts bytes, and a coefficient takes 2.
    return lambda field, target, source, factor: call(
        field.add_scaled, (field.maps.ctypes.data, target.ctypes.data, source.ctypes.data, factor, 2 * len(source))
    )


@helper
def sum_packets(
    summer: Any, target: int, origin: int, offsets: np.ndarray, factors: int, count: int, size: int
) -> None:
    """target = the sum of factors[i] * (origin + offsets[i]), on packets of `size` bytes. Only for compiled kernels.

    All but the offsets are given by address, and the target overlaps no source.
    """
    call(summer.routine, (summer.maps.ctypes.data, target, origin, offsets.ctypes.data, factors, count, size))
