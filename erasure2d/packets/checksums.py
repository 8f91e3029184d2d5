"""What begins and ends every packet, and the checksum of a picture's pixels."""

import functools
import hashlib
import zlib

import numpy as np

MAGIC = b"\xe2\xd2"
CHECKSUM_BYTES = 4
IDENTITY_BYTES = 6
_CRC_OF_SEALED = 0x2144DF1C  # the CRC-32 of any bytes followed by their own CRC-32


def sealed(body: bytes) -> bytes:
    """`body` with its checksum."""
    return body + zlib.crc32(body).to_bytes(CHECKSUM_BYTES, "little")


def is_sealed(packet: bytes | bytearray) -> bool:
    return zlib.crc32(packet) == _CRC_OF_SEALED


def identity_of(pixels: np.ndarray) -> int:
    """The first 48 bits of the samples' SHA-256."""
    high_byte_first = np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">"))
    digest = hashlib.sha256(high_byte_first.data).digest()
    return int.from_bytes(digest[:IDENTITY_BYTES])


@functools.lru_cache(maxsize=64)  # it is asked for every packet
def identity_of_start(start: bytes) -> str:
    """Twelve hexadecimal digits, for a header whose place is left out."""
    return hashlib.sha256(start).hexdigest()[:12]
