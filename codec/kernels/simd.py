"""The vector instructions, as Numba intrinsics. Nothing else in the project knows the CPU.

Multiplying by a constant is linear over GF(2), so it is one map from bytes to bytes (N <= 8) or
four (N <= 16). GFNI takes a map as an 8 x 8 bit matrix in a uint64, and AVX2 as two 16-byte
nibble tables. The dtype of `maps` picks the instruction, so only the one in use is compiled.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic

BLOCK = 64  # bytes that one vector step covers

_FEATURES = set((get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES).split(","))
_NEEDS = {"gfni": {"+gfni", "+avx2"}, "avx2": {"+avx2"}, "portable": set()}
PATHS = tuple(path for path, needs in _NEEDS.items() if needs <= _FEATURES)  # the fastest first

_I8, _I16, _I32, _I64 = (ir.IntType(bits) for bits in (8, 16, 32, 64))


class _Emitter:
    """Writes LLVM code for vectors of one instruction set."""

    def __init__(self, context: Any, builder: Any, maps_type: Any, maps: Any) -> None:
        self.builder = builder
        self.gfni = maps_type.dtype == types.uint64
        self.width = 64 if self.gfni and "+avx512bw" in _FEATURES else 32
        self.vector = ir.VectorType(_I8, self.width)
        self.maps = builder.ptrtoint(context.make_array(maps_type)(context, builder, maps).data, _I64)

    def pointer(self, kind: Any, address: Any, offset: int = 0) -> Any:
        return self.builder.inttoptr(self.builder.add(address, _I64(offset)), kind.as_pointer())

    def load(self, kind: Any, address: Any, offset: int = 0) -> Any:
        return self.builder.load(self.pointer(kind, address, offset), align=1)

    def element(self, kind: Any, address: Any, index: Any) -> Any:
        return self.load(kind, self.builder.add(address, self.builder.mul(index, _I64(kind.width // 8))))

    def _call(self, name: str, *arguments: Any) -> Any:
        signature = ir.FunctionType(self.vector, [argument.type for argument in arguments])
        function = cgutils.get_or_insert_function(self.builder.module, signature, name)
        return self.builder.call(function, arguments)

    def _repeat(self, size: int, address: Any, offset: int) -> Any:
        """A vector filled with copies of `size` bytes."""
        kind = ir.VectorType(_I64, size // 8)
        part, count = self.load(kind, address, offset), self.width // 8
        order = ir.Constant(ir.VectorType(_I32, count), [i % kind.count for i in range(count)])
        return self.builder.bitcast(self.builder.shuffle_vector(part, part, order), self.vector)

    def _byte_map(self, address: Any, index: int) -> Callable[[Any], Any]:
        builder = self.builder
        if self.gfni:
            matrix = self._repeat(8, address, 8 * index)
            return lambda v: self._call(f"llvm.x86.vgf2p8affineqb.{8 * self.width}", v, matrix, _I8(0))
        low, high = self._repeat(16, address, 32 * index), self._repeat(16, address, 32 * index + 16)
        return lambda v: builder.xor(
            self._call("llvm.x86.avx2.pshuf.b", low, builder.and_(v, self.vector([15] * 32))),
            self._call("llvm.x86.avx2.pshuf.b", high, builder.lshr(v, self.vector([4] * 32))),
        )

    def multiplier(self, factor: Any, wide: bool) -> Callable[[Any], Any]:
        """Load the maps of `factor`, and return what multiplies a vector by it."""
        builder, count = self.builder, 4 if wide else 1
        address = builder.add(self.maps, builder.mul(factor, _I64(count * (8 if self.gfni else 32))))
        maps = [self._byte_map(address, index) for index in range(count)]
        if not wide:
            return maps[0]
        words = ir.VectorType(_I16, self.width // 2)
        eight, low, high = (words([value] * words.count) for value in (8, 0x00FF, 0xFF00))

        def multiply(v: Any) -> Any:
            low_low, low_high, high_low, high_high = (builder.bitcast(each(v), words) for each in maps)
            stays = builder.or_(builder.and_(low_low, low), builder.and_(high_high, high))
            crosses = builder.or_(builder.shl(low_high, eight), builder.lshr(high_low, eight))
            return builder.bitcast(builder.xor(stays, crosses), self.vector)

        return multiply


def sum_blocks(blocks: int, wide: bool) -> Any:
    """An intrinsic for target = sum of factors[i] * (origin + offsets[i]), over `blocks` blocks.

    All terms are summed in registers before one store. `offsets` and `factors` are the addresses
    of an int64 and a uint16 array.
    """

    @intrinsic
    def run(_: Any, maps: Any, target: Any, origin: Any, offsets: Any, factors: Any, count: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            maps, target, origin, offsets, factors, count = values
            code = _Emitter(context, builder, signature.args[0], maps)
            places = range(0, blocks * BLOCK, code.width)
            sums = [cgutils.alloca_once_value(builder, code.vector(None)) for _ in places]
            with cgutils.for_range(builder, count) as loop:
                source = builder.add(origin, code.element(_I64, offsets, loop.index))
                multiply = code.multiplier(builder.zext(code.element(_I16, factors, loop.index), _I64), wide)
                for place, total in zip(places, sums, strict=True):
                    term = multiply(code.load(code.vector, source, place))
                    builder.store(builder.xor(builder.load(total), term), total)
            for place, total in zip(places, sums, strict=True):
                builder.store(builder.load(total), code.pointer(code.vector, target, place), align=1)

        return types.void(maps, *[types.int64] * 5), emit

    return run


def add_blocks(wide: bool) -> Any:
    """An intrinsic for target += factor * source, over `size` bytes: a whole number of blocks."""

    @intrinsic
    def run(_: Any, maps: Any, target: Any, source: Any, factor: Any, size: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            maps, target, source, factor, size = values
            code = _Emitter(context, builder, signature.args[0], maps)
            multiply = code.multiplier(factor, wide)
            with cgutils.for_range_slice(builder, _I64(0), size, _I64(code.width)) as (place, _):
                term = multiply(code.load(code.vector, builder.add(source, place)))
                pointer = code.pointer(code.vector, builder.add(target, place))
                builder.store(builder.xor(builder.load(pointer, align=1), term), pointer, align=1)

        return types.void(maps, *[types.int64] * 4), emit

    return run


def pointer_to(kind: Any) -> Any:
    """An intrinsic that turns an integer address into a pointer to `kind`."""

    @intrinsic
    def run(_: Any, address: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return builder.inttoptr(values[0], context.get_value_type(signature.return_type))

        return types.CPointer(kind)(types.int64), emit

    return run
