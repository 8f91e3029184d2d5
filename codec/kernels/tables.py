"""Look-up tables for GF(2^N), N <= 16."""

from typing import NamedTuple

import numpy as np


class Tables(NamedTuple):
    """What the kernels need to know of a field. a * b is exp[log[a] + log[b]], zeros included."""

    log: np.ndarray
    exp: np.ndarray
    maps: np.ndarray | None  # see simd.py; None on the portable path
    wide: bool  # two bytes a symbol


def build_tables(modulus: int, path: str) -> Tables:
    """Tables for an irreducible `modulus`, on one of `simd.PATHS`."""
    bits = modulus.bit_length() - 1
    order = 1 << bits
    cycles = (_powers(element, modulus) for element in range(min(2, order - 1), order))
    powers = next(cycle for cycle in cycles if np.count_nonzero(cycle == 1) == 1)
    log = np.full(order, 2 * order, np.uint32)
    log[powers] = np.arange(order - 1)
    exp = np.zeros(4 * order + 1, np.uint16)
    exp[: 2 * (order - 1)] = np.tile(powers, 2)
    return Tables(log, exp, None if path == "portable" else _byte_maps(modulus, path), bits > 8)


def span(basis: np.ndarray) -> np.ndarray:
    """(m, ...) -> (2^m, ...): entry c is the XOR of the basis entries at the set bits of c."""
    sums = np.zeros((1 << len(basis), *basis.shape[1:]), basis.dtype)
    for bit, entry in enumerate(basis):
        sums[1 << bit : 2 << bit] = sums[: 1 << bit] ^ entry
    return sums


def _times(values: np.ndarray, factor: int, modulus: int) -> np.ndarray:
    bits = modulus.bit_length() - 1
    product = np.zeros_like(values)
    for bit in reversed(range(bits)):
        product = product << 1 ^ (product >> (bits - 1)) * modulus ^ values * (factor >> bit & 1)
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
        return span(matrices).ravel().view(np.uint64)
    nibble_bits = np.moveaxis(images.reshape(bits, size, size, 2, 4), -1, 0)
    return span(np.moveaxis(span(nibble_bits), 0, -1)).ravel()
