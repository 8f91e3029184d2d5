"""The inner loops, as machine code that kernels call by address.

So a kernel is compiled once for all paths and fields, and a loop only where it is used. All
arguments are int64, and the first is the address of the field's tables.
"""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .jit import compiled_routine, helper
from .simd import Emitter

ARGUMENTS = {"add_scaled": 5, "sum_packets": 7, "sum_group": 7}  # see Emitter's methods of these names
LOG_ENTRIES = 1 << 16  # the portable path's tables are that many uint32 logarithms, then the uint16 powers
_I64 = ir.IntType(64)


@functools.cache
def routine(name: str, path: str, wide: bool) -> Any:
    """A compiled function with `.address`. `wide` is for symbols of two bytes."""
    body = _portable(name, wide) if path == "portable" else _vector(name, path, wide)
    return compiled_routine(body, ARGUMENTS[name], f"{name}_{path}_{'wide' if wide else 'narrow'}")


@intrinsic
def call(_: Any, address: Any, arguments: Any) -> Any:
    """Call the routine at `address` with a tuple of integers."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        given = (builder.extract_value(values[1], index) for index in range(len(arguments)))
        plain = [context.cast(builder, value, kind, types.int64) for value, kind in zip(given, arguments, strict=True)]
        function_type = ir.FunctionType(ir.VoidType(), [_I64] * len(plain))
        builder.call(builder.inttoptr(values[0], function_type.as_pointer()), plain)

    return types.void(types.int64, arguments), emit


@intrinsic
def copy_bytes(_: Any, target: Any, source: Any, size: Any) -> Any:
    """Copy `size` bytes from one address to another."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        target_pointer = builder.inttoptr(values[0], cgutils.voidptr_t)
        source_pointer = builder.inttoptr(values[1], cgutils.voidptr_t)
        cgutils.raw_memcpy(builder, target_pointer, source_pointer, values[2], 1)

    return types.void(types.int64, types.int64, types.int64), emit


@intrinsic(prefer_literal=True)
def _loop(_: Any, name: Any, path: Any, wide: Any, arguments: Any) -> Any:
    """Put in its place the loop that Emitter's method `name` writes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        emitter = Emitter(builder, path.literal_value, wide.literal_value)
        getattr(emitter, name.literal_value)(*cgutils.unpack_tuple(builder, values[3]))

    return types.void(name, path, wide, arguments), emit


def _vector(name: str, path: str, wide: bool) -> Callable[..., None]:
    """The body of a routine. Numba compiles a C function only with a fixed number of arguments."""

    def of_five(a: int, b: int, c: int, d: int, e: int) -> None:
        _loop(name, path, wide, (a, b, c, d, e))

    def of_seven(a: int, b: int, c: int, d: int, e: int, f: int, g: int) -> None:
        _loop(name, path, wide, (a, b, c, d, e, f, g))

    return of_five if ARGUMENTS[name] == 5 else of_seven


@intrinsic
def _pointer(_: Any, address: Any, kind: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(signature.return_type))

    return types.CPointer(kind.instance_type)(types.int64, kind), emit


@helper
def _add_symbols(tables: int, target: Any, source: Any, factor: int, count: int) -> None:
    log = _pointer(tables, types.uint32)
    exp = _pointer(tables + 4 * LOG_ENTRIES, types.uint16)
    shift = log[factor]
    for i in range(count):
        target[i] ^= exp[shift + log[source[i]]]


def _portable(name: str, wide: bool) -> Callable[..., None]:
    """One symbol at a time. It also serves the other paths for packets that are shorter than a vector."""
    kind = np.uint16 if wide else np.uint8
    to_symbols = 1 if wide else 0  # a size in bytes, shifted right by this, counts symbols

    def add_scaled(tables: int, target: int, source: int, factor: int, size: int) -> None:
        _add_symbols(tables, _pointer(target, types.uint16), _pointer(source, types.uint16), factor, size >> 1)

    def sum_packets(tables: int, target: int, origin: int, offsets: int, factors: int, count: int, size: int) -> None:
        symbols = _pointer(target, kind)
        for i in range(size >> to_symbols):
            symbols[i] = 0
        for term in range(count):
            source = _pointer(origin + _pointer(offsets, types.int64)[term], kind)
            _add_symbols(tables, symbols, source, _pointer(factors, types.uint16)[term], size >> to_symbols)

    return add_scaled if name == "add_scaled" else sum_packets
