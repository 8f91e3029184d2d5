"""Loops of vector instructions, written as LLVM code.

Multiplying by a constant is linear over GF(2), so it is one map from bytes to bytes (N <= 8) or
four (N <= 16). GFNI takes a map as an 8 x 8 bit matrix in 8 bytes. The other paths look up each
half of a byte in a table of 16, with `pshufb` or NEON's `tbl`.
"""

from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from .paths import vector_bytes

GROUP = 4  # neighbouring packets that `sum_group` makes at once
# The runs of them that a source may go into, as (first, stop).
RUNS = (*((0, stop) for stop in range(1, GROUP)), *((first, GROUP) for first in range(GROUP)))
_AHEAD = 128  # bytes of each source that are asked for ahead of their use

_I8 = ir.IntType(8)
_I16 = ir.IntType(16)
_I32 = ir.IntType(32)
_I64 = ir.IntType(64)
_LOOK_UPS = {
    "avx2": "llvm.x86.avx2.pshuf.b",
    "ssse3": "llvm.x86.ssse3.pshuf.b.128",
    "neon": "llvm.aarch64.neon.tbl1.v16i8",
}
Value = Any  # of llvmlite; addresses are int64


class Emitter:
    """Writes the loops for one path. `wide` is for symbols of two bytes."""

    def __init__(self, builder: Any, path: str, wide: bool) -> None:
        self._builder = builder
        self._path = path
        self._wide = wide
        self._width = vector_bytes(path)
        self._vector = ir.VectorType(_I8, self._width)
        self._map_bytes = 8 if path == "gfni" else 32
        self._factor_bytes = self._map_bytes * (4 if wide else 1)

    def add_scaled(self, maps: Value, target: Value, source: Value, factor: Value, size: Value) -> None:
        """target += factor * source, over `size` bytes: a multiple of 64."""
        builder = self._builder
        multiply = self._multiplier(self._at(maps, factor, self._factor_bytes))
        with cgutils.for_range_slice(builder, _I64(0), size, _I64(64)) as (place, _):
            for offset in range(0, 64, self._width):
                term = multiply(self._operand(builder.add(source, place), offset))
                pointer = self._pointer(self._vector, builder.add(target, place), offset)
                builder.store(builder.xor(builder.load(pointer, align=1), term), pointer, align=1)

    def sum_packets(
        self, maps: Value, target: Value, origin: Value, offsets: Value, factors: Value, count: Value, size: Value
    ) -> None:
        """target = the sum of factors[i] * (origin + offsets[i]), of uint16 and int64 arrays."""
        builder = self._builder

        def piece(place: Value, vectors: int) -> None:
            sums = self._zeros(vectors)
            with cgutils.for_range(builder, count) as loop:
                source = builder.add(builder.add(origin, place), self._element(_I64, offsets, loop.index))
                factor = builder.zext(self._element(_I16, factors, loop.index), _I64)
                multiply = self._multiplier(self._at(maps, factor, self._factor_bytes))
                for index, total in enumerate(sums):
                    self._accumulate(total, multiply(self._operand(source, index * self._width)))
            self._store(sums, builder.add(target, place))

        most = 2 if self._wide and self._width < 64 else min(6, 192 // self._width)  # as the registers allow
        self._in_pieces(size, sorted({most, 2, 1}, reverse=True), piece)

    def sum_group(
        self, maps: Value, target: Value, stride: Value, origin: Value, offsets: Value, counts: Value, size: Value
    ) -> None:
        """GROUP packets, `stride` apart, with each source loaded and split only once.

        counts[r] sources go into each of RUNS in turn. `maps` holds those of their factors, in that order.
        """
        builder = self._builder

        def piece(place: Value, vectors: int) -> None:
            sums = [self._zeros(vectors) for _ in range(GROUP)]
            next_maps, next_offsets = maps, offsets
            for run, (first, stop) in enumerate(RUNS):
                count = self._load(_I64, counts, 8 * run)
                step = (stop - first) * self._factor_bytes
                with cgutils.for_range(builder, count) as loop:
                    source = builder.add(builder.add(origin, place), self._element(_I64, next_offsets, loop.index))
                    self._prefetch(source, _AHEAD)
                    operands = [self._operand(source, index * self._width) for index in range(vectors)]
                    for number, totals in enumerate(sums[first:stop]):
                        multiply = self._multiplier(self._at(next_maps, loop.index, step), number * self._factor_bytes)
                        for total, operand in zip(totals, operands, strict=True):
                            self._accumulate(total, multiply(operand))
                next_maps = self._at(next_maps, count, step)
                next_offsets = self._at(next_offsets, count, 8)
            for number, totals in enumerate(sums):
                self._store(totals, self._at(builder.add(target, place), stride, number))

        self._in_pieces(size, [group_bytes(self._path, self._wide) // self._width], piece)

    def _in_pieces(self, size: Value, counts: Sequence[int], piece: Callable[[Value, int], None]) -> None:
        """Cover `size` bytes with pieces of so many vectors, most first. An odd end overlaps the piece before."""
        builder = self._builder
        done = _I64(0)
        for vectors in counts:
            step = _I64(vectors * self._width)
            left = builder.sub(size, done)
            round_up = vectors * self._width - 1 if vectors == counts[-1] else 0  # the smallest pieces cover the end
            pieces = builder.udiv(builder.add(left, _I64(round_up)), step)
            with cgutils.for_range(builder, pieces) as loop:
                place = builder.add(done, builder.mul(loop.index, step))
                last = builder.sub(size, step)
                piece(builder.select(builder.icmp_signed("<", place, last), place, last), vectors)
            done = builder.add(done, builder.mul(pieces, step))

    def _operand(self, address: Value, offset: int) -> tuple[Value, ...]:
        """A vector, loaded as the maps want it: whole for GFNI, else in halves."""
        # Splitting each source once, into a rolling buffer, saved at most 4% on AVX2 and cost 10% on large packets.
        loaded = self._load(self._vector, address, offset)
        if self._path == "gfni":
            return (loaded,)
        low_halves = self._builder.and_(loaded, self._vector([0x0F] * self._width))
        high_halves = self._builder.lshr(loaded, self._vector([4] * self._width))
        return low_halves, high_halves

    def _multiplier(self, address: Value, offset: int = 0) -> Callable[[tuple[Value, ...]], Value]:
        """Load the maps of one factor, and return what multiplies an operand by it."""
        builder = self._builder
        maps = [self._byte_map(address, offset + start) for start in range(0, self._factor_bytes, self._map_bytes)]
        if not self._wide:
            return maps[0]
        words = ir.VectorType(_I16, self._width // 2)
        eight = words([8] * words.count)
        low = words([0x00FF] * words.count)
        high = words([0xFF00] * words.count)

        def multiply(operand: tuple[Value, ...]) -> Value:
            # Each product is named for the byte of a symbol that it reads, and then the byte that it goes into.
            products = [builder.bitcast(byte_map(operand), words) for byte_map in maps]
            low_low, low_high, high_low, high_high = products
            stays = builder.or_(builder.and_(low_low, low), builder.and_(high_high, high))
            crosses = builder.or_(builder.shl(low_high, eight), builder.lshr(high_low, eight))
            return builder.bitcast(builder.xor(stays, crosses), self._vector)

        return multiply

    def _byte_map(self, address: Value, offset: int) -> Callable[[tuple[Value, ...]], Value]:
        if self._path == "gfni":
            matrix = self._repeated(8, address, offset)
            return lambda operand: self._call(f"llvm.x86.vgf2p8affineqb.{8 * self._width}", operand[0], matrix, _I8(0))
        low = self._repeated(16, address, offset)
        high = self._repeated(16, address, offset + 16)
        name = _LOOK_UPS[self._path]
        return lambda operand: self._builder.xor(self._call(name, low, operand[0]), self._call(name, high, operand[1]))

    def _repeated(self, size: int, address: Value, offset: int) -> Value:
        """A vector filled with copies of `size` bytes."""
        kind = ir.VectorType(_I64, size // 8)
        part = self._load(kind, address, offset)
        count = self._width // 8
        order = ir.Constant(ir.VectorType(_I32, count), [i % kind.count for i in range(count)])
        return self._builder.bitcast(self._builder.shuffle_vector(part, part, order), self._vector)

    def _call(self, name: str, *arguments: Value) -> Value:
        signature = ir.FunctionType(self._vector, [argument.type for argument in arguments])
        return self._builder.call(cgutils.get_or_insert_function(self._builder.module, signature, name), arguments)

    def _prefetch(self, address: Value, offset: int) -> None:
        """A hint, which is harmless past the end of an array."""
        arguments = self._pointer(_I8, address, offset), _I32(0), _I32(3), _I32(1)  # to read, into all caches, as data
        signature = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        prefetch = cgutils.get_or_insert_function(self._builder.module, signature, "llvm.prefetch.p0")
        self._builder.call(prefetch, arguments)

    def _zeros(self, count: int) -> list[Value]:
        """Variables, which LLVM keeps in registers."""
        return [cgutils.alloca_once_value(self._builder, self._vector(None)) for _ in range(count)]

    def _accumulate(self, total: Value, term: Value) -> None:
        self._builder.store(self._builder.xor(self._builder.load(total), term), total)

    def _store(self, sums: list[Value], address: Value) -> None:
        for index, total in enumerate(sums):
            value = self._builder.load(total)
            self._builder.store(value, self._pointer(self._vector, address, index * self._width), align=1)

    def _at(self, address: Value, index: Value, size: int) -> Value:
        return self._builder.add(address, self._builder.mul(index, _I64(size)))

    def _element(self, kind: Any, address: Value, index: Value) -> Value:
        return self._load(kind, self._at(address, index, kind.width // 8))

    def _load(self, kind: Any, address: Value, offset: int = 0) -> Value:
        return self._builder.load(self._pointer(kind, address, offset), align=1)

    def _pointer(self, kind: Any, address: Value, offset: int) -> Value:
        return self._builder.inttoptr(self._builder.add(address, _I64(offset)), kind.as_pointer())


def group_bytes(path: str, wide: bool) -> int:
    """What `sum_group` makes of each packet at a time, as the registers allow. No packet may be shorter."""
    return vector_bytes(path) if wide else min(2 * vector_bytes(path), 64)
