"""Bytes to GF(2^N) symbols and back.

There is one rule: a packet's bytes form one stream of bits, most significant first, which is cut
into N-bit symbols and filled up with zero bits. N = 4, 8 and 16 take shortcuts to the same result.
"""

import numpy as np

from codec import symbol_dtype


def lane_count(size: int, bits: int) -> int:
    """The symbols in a packet of `size` bytes."""
    return -(-8 * size // bits)


def to_symbols(packets: np.ndarray, bits: int) -> np.ndarray:
    """uint8 (count, size) -> (count, lanes)."""
    count, size = packets.shape
    lanes = lane_count(size, bits)
    if bits == 8:
        return packets
    if bits == 4:
        return np.stack([packets >> 4, packets & 15], axis=-1).reshape(count, lanes)
    if bits == 16 and size % 2 == 0:
        return packets.view(">u2").astype(np.uint16)
    stream = np.unpackbits(packets, axis=1, count=lanes * bits).reshape(count, lanes, bits)
    weights = np.array([1 << shift for shift in reversed(range(bits))], symbol_dtype(bits))
    return stream.astype(weights.dtype) @ weights


def to_bytes(symbols: np.ndarray, bits: int, size: int) -> np.ndarray:
    """(count, lanes) -> uint8 (count, size)."""
    if bits == 8:
        return symbols
    if bits == 4:
        return symbols[:, 0::2] << 4 | symbols[:, 1::2]
    if bits == 16:
        return symbols.astype(">u2").view(np.uint8)[:, :size]
    stream = (symbols[..., None] >> np.arange(bits)[::-1].astype(symbols.dtype) & 1).astype(np.uint8)
    return np.packbits(stream.reshape(len(symbols), -1)[:, : 8 * size], axis=1)
