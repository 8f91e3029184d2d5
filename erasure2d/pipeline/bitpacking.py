"""Bytes to GF(2^N) symbols and back.

There is one rule: a packet's bytes form one stream of bits, most significant first, which is cut
into N-bit symbols and filled up with zero bits. N = 4, 8 and 16 take shortcuts to the same result.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from codec import symbol_dtype

_PIECE_BITS = 1 << 20  # each bit takes a byte or more while it is unpacked


def lane_count(size: int, bits: int) -> int:
    """The symbols in a packet of `size` bytes."""
    return -(-8 * size // bits)


def from_bytes(packets: np.ndarray, bits: int) -> np.ndarray:
    """Cut packets of bytes, uint8 (count, size), into symbols (count, lanes)."""
    count, size = packets.shape
    lanes = lane_count(size, bits)
    if bits == 8:
        return packets
    if bits == 4:
        return np.stack([packets >> 4, packets & 15], axis=-1).reshape(count, lanes)
    if bits == 16 and size % 2 == 0:
        return packets.view(">u2").astype(np.uint16)
    symbols = np.empty((count, lanes), symbol_dtype(bits))
    weights = np.array([1 << shift for shift in reversed(range(bits))], symbols.dtype)  # each bit's value
    for in_symbols, in_bytes in _pieces(count, lanes, bits):
        piece = symbols[in_symbols]
        stream = np.unpackbits(packets[in_bytes], axis=1, count=piece.shape[1] * bits)
        piece[:] = stream.reshape(*piece.shape, bits).astype(weights.dtype) @ weights
    return symbols


def to_bytes(symbols: np.ndarray, bits: int, size: int) -> np.ndarray:
    """Join symbols (count, lanes) into packets of bytes, uint8 (count, size)."""
    if bits == 8:
        return symbols
    if bits == 4:
        return symbols[:, 0::2] << 4 | symbols[:, 1::2]
    if bits == 16:
        return symbols.astype(">u2").view(np.uint8)[:, :size]
    packets = np.empty((len(symbols), size), np.uint8)
    shifts = np.arange(bits)[::-1].astype(symbols.dtype)  # the most significant bit comes first
    for in_symbols, in_bytes in _pieces(len(symbols), symbols.shape[1], bits):
        piece = packets[in_bytes]
        stream = ((symbols[in_symbols][..., None] >> shifts) & 1).astype(np.uint8)
        without_filling = stream.reshape(len(piece), -1)[:, : 8 * piece.shape[1]]
        piece[:] = np.packbits(without_filling, axis=1)
    return packets


def _pieces(count: int, lanes: int, bits: int) -> Iterator[tuple[tuple[slice, slice], tuple[slice, slice]]]:
    """Yield each small piece's index in the symbols and in the bytes. Eight symbols are a whole number of bytes."""
    width = 8 * max(1, _PIECE_BITS // bits // 8)
    height = max(1, width // lanes)
    for top, left in itertools.product(range(0, count, height), range(0, lanes, width)):
        rows = slice(top, top + height)
        in_symbols = slice(left, left + width)
        in_bytes = slice(left * bits // 8, (left + width) * bits // 8)
        yield (rows, in_symbols), (rows, in_bytes)
