"""The field operations that kernels are written in.

Each has a plain body for a `BigField` and a compiled twin for `Tables`. Matrices of coefficients
are uint16 for every N <= 16, so that one compilation serves all those fields.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from . import simd
from .jit import HELPER_OPTIONS, helper

Arithmetic = Any  # Tables or BigField

ROW_ALIGN = simd.BLOCK // 2  # `add_scaled` works on multiples of this many coefficients

_add_narrow, _add_wide = simd.add_blocks(False), simd.add_blocks(True)
_sum_1, _sum_3, _sum_4 = (simd.sum_blocks(blocks, False) for blocks in (1, 3, 4))
_sum_wide_1, _sum_wide_3 = (simd.sum_blocks(blocks, True) for blocks in (1, 3))
_bytes_at, _words_at = simd.pointer_to(types.uint8), simd.pointer_to(types.uint16)


def _twin_of(function: Callable[..., Any]) -> Any:
    return overload(function, jit_options=HELPER_OPTIONS, strict=False)


def _has_vectors(tables_type: Any) -> bool:
    return not isinstance(tables_type[tables_type.fields.index("maps")], types.NoneType)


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
    return field.invert(a)


@_twin_of(invert)
def _invert(field: Any, a: Any) -> Any:
    return lambda field, a: field.exp[len(field.log) - 1 - np.int64(field.log[a])]


def add_scaled(field: Arithmetic, target: np.ndarray, source: np.ndarray, factor: Any) -> None:
    """target += factor * source, on contiguous rows whose length is a multiple of ROW_ALIGN."""
    for i in np.flatnonzero(source):
        target[i] ^= field.multiply(factor, source[i])


@_twin_of(add_scaled)
def _add_scaled(field: Any, target: Any, source: Any, factor: Any) -> Any:
    def vector(field: Any, target: Any, source: Any, factor: Any) -> None:
        if field.wide:
            _add_wide(field.maps, target.ctypes.data, source.ctypes.data, factor, 2 * len(source))
        else:
            _add_narrow(field.maps, target.ctypes.data, source.ctypes.data, factor, 2 * len(source))

    def portable(field: Any, target: Any, source: Any, factor: Any) -> None:
        _add_symbols(field, target, source, factor, len(source))

    return vector if _has_vectors(field) else portable


@helper
def _add_symbols(field: Any, target: Any, source: Any, factor: Any, count: int) -> None:
    shift = field.log[factor]
    for i in range(count):
        target[i] ^= field.exp[shift + field.log[source[i]]]


def sum_packets(field: Any, target: int, origin: int, offsets: Any, factors: Any, size: int) -> None:
    """target = sum of factors[i] * (origin + offsets[i]), on packets of `size` bytes given by address.

    The target overlaps no source. This exists only inside compiled kernels.
    """
    raise TypeError("sum_packets can be called only from a compiled kernel")


@_twin_of(sum_packets)
def _sum_packets(field: Any, target: Any, origin: Any, offsets: Any, factors: Any, size: Any) -> Any:
    return _sum_vectors if _has_vectors(field) else _sum_symbols


@helper
def _sum_symbols(field: Any, target: int, origin: int, offsets: Any, factors: Any, size: int) -> None:
    for i in range(size):
        _bytes_at(target)[i] = 0
    for term in range(len(factors)):
        source = origin + offsets[term]
        if field.wide:
            _add_symbols(field, _words_at(target), _words_at(source), factors[term], size // 2)
        else:
            _add_symbols(field, _bytes_at(target), _bytes_at(source), factors[term], size)


def _sum_vectors(field: Any, target: int, origin: int, offsets: Any, factors: Any, size: int) -> None:
    if size < simd.BLOCK:
        _sum_symbols(field, target, origin, offsets, factors, size)
        return
    terms = (offsets.ctypes.data, factors.ctypes.data, len(factors))
    done = 0
    while done < size:
        done = min(done, size - simd.BLOCK)  # an odd end overlaps the block before it
        blocks = (size - done) // simd.BLOCK
        if field.wide and blocks >= 3:
            _sum_wide_3(field.maps, target + done, origin + done, *terms)
            done += 3 * simd.BLOCK
        elif field.wide:
            _sum_wide_1(field.maps, target + done, origin + done, *terms)
            done += simd.BLOCK
        elif blocks >= 4:
            _sum_4(field.maps, target + done, origin + done, *terms)
            done += 4 * simd.BLOCK
        elif blocks == 3:
            _sum_3(field.maps, target + done, origin + done, *terms)
            done += 3 * simd.BLOCK
        else:
            _sum_1(field.maps, target + done, origin + done, *terms)
            done += simd.BLOCK
