"""Look-up tables for GF(2^N), N <= 16."""

from typing import NamedTuple

import numpy as np

from .paths import vector_bytes
from .routines import LOG_ENTRIES, routine
from .simd import group_bytes


class Tables(NamedTuple):
    """What the kernels need to know of a field. a * b is exp[log[a] + log[b]], zeros included."""

    log: np.ndarray
    exp: np.ndarray
    maps: np.ndarray  # bytes: what the path's routines look up
    add_scaled: int  # the address of that routine


class Summer(NamedTuple):
    """The address of a routine `sum_packets`, and the bytes that it looks up."""

    routine: int
    maps: np.ndarray


class CompiledField:
    """The tables and routines for an irreducible `modulus`, on one path."""

    def __init__(self, modulus: int, path: str) -> None:
        bits = modulus.bit_length() - 1
        order = 1 << bits
        self.path = path
        self.wide = bits > 8
        # The powers of the first primitive element: only its cycle passes through 1 just once.
        cycles = (_powers(element, modulus) for element in range(min(2, order - 1), order))
        powers = next(cycle for cycle in cycles if np.count_nonzero(cycle == 1) == 1)
        # Both tables lie in one array, which the portable routines take by its address.
        self._logarithms = np.zeros(2 * LOG_ENTRIES + 4 * order + 1, np.uint16)
        self.log = self._logarithms[: 2 * order].view(np.uint32)
        self.exp = self._logarithms[2 * LOG_ENTRIES :]
        self.log[powers] = np.arange(order - 1)
        self.log[0] = 2 * order  # so large that any sum with it lands in the zeros at the end of `exp`
        self.exp[: 2 * (order - 1)] = np.tile(powers, 2)
        self.maps = self._logarithms if path == "portable" else _byte_maps(modulus, path).reshape(order, -1)
        self.tables = Tables(self.log, self.exp, _as_bytes(self.maps), routine("add_scaled", path, self.wide).address)

    def summer(self, size: int) -> Summer:
        """For packets of `size` bytes."""
        if self.path == "portable" or size < vector_bytes(self.path):
            return Summer(routine("sum_packets", "portable", self.wide).address, _as_bytes(self._logarithms))
        return Summer(routine("sum_packets", self.path, self.wide).address, _as_bytes(self.maps))

    def group_routine(self, size: int) -> int:
        """The address of `sum_group` for packets of `size` bytes, or 0 if there is none."""
        if self.path == "portable" or size < group_bytes(self.path, self.wide):
            return 0
        return routine("sum_group", self.path, self.wide).address


def _as_bytes(array: np.ndarray) -> np.ndarray:
    return array.ravel().view(np.uint8)


def span(basis: np.ndarray) -> np.ndarray:
    """(m, ...) -> (2^m, ...): entry c is the XOR of the basis entries at the set bits of c."""
    sums = np.zeros((1 << len(basis), *basis.shape[1:]), basis.dtype)
    for bit, entry in enumerate(basis):
        sums[1 << bit : 2 << bit] = sums[: 1 << bit] ^ entry
    return sums


def _times(values: np.ndarray, factor: int, modulus: int) -> np.ndarray:
    """values * factor in the field, bit by bit, since the tables are not there yet."""
    bits = modulus.bit_length() - 1
    product = np.zeros_like(values)
    for bit in reversed(range(bits)):
        overflows = product >> (bits - 1)
        product = (product << 1) ^ (overflows * modulus)  # times x
        if (factor >> bit) & 1:
            product ^= values
    return product


def _powers(element: int, modulus: int) -> np.ndarray:
    """element^0 ... element^(2^N - 2)."""
    count = (1 << (modulus.bit_length() - 1)) - 1
    powers = np.ones(1, np.int32)
    while len(powers) < count:
        next_power = int(_times(powers[-1:], element, modulus)[0])
        powers = np.concatenate([powers, _times(powers, next_power, modulus)])
    return powers[:count]


def _byte_maps(modulus: int, path: str) -> np.ndarray:
    """The maps of every factor, ordered (factor, input byte, output byte)."""
    bits = modulus.bit_length() - 1
    size = 1 if bits <= 8 else 2
    inputs = np.array([1 << bit if bit < bits else 0 for bit in range(8 * size)])
    products = np.array([_times(inputs, 1 << bit, modulus) for bit in range(bits)], "<u2")
    # (bit of the factor, input byte, output byte, input bit)
    images = products.view(np.uint8).reshape(bits, size, 8, 2)[..., :size].swapaxes(2, 3)
    if path == "gfni":
        image_bits = np.unpackbits(images[..., None, :], axis=-2)  # GFNI wants the top output bit first
        matrices = np.packbits(image_bits, axis=-1, bitorder="little")
        return span(matrices).ravel()
    nibble_bits = np.moveaxis(images.reshape(bits, size, size, 2, 4), -1, 0)
    return span(np.moveaxis(span(nibble_bits), 0, -1)).ravel()
