"""The bytes around a packet's payload. docs/formats.md describes them."""

import hashlib
import zlib
from typing import NamedTuple

import numpy as np

from erasure2d.link import bitpacking

MAGIC, VERSION = b"\xe2\xd2", 1
START = MAGIC + bytes([VERSION])
STREAM_BYTES, HEADER_BYTES, CHECKSUM_BYTES = 25, 28, 4  # the first 25 are the same in all packets of a picture
MAX_TILE, MAX_PLACES = 2**16 - 1, 2**24

# The bits of each field, most significant first, after the magic and the version.
_WIDTHS = {
    "family": 3,
    "interleave": 1,
    "deep": 1,
    "channels": 3,
    "height": 28,
    "width": 28,
    "tile": 16,
    "bits": 14,
    "parameters": 34,
    "identity": 48,
}


class Header(NamedTuple):
    """What all packets of one picture say alike."""

    family: int  # with `bits` and `parameters`, the code: see code_names.py
    interleave: int
    deep: int  # 16 bits a sample
    channels: int  # 0 for an array without that axis
    height: int
    width: int
    tile: int
    bits: int
    parameters: int
    identity: int  # the picture's checksum

    @classmethod
    def read(cls, data: bytes) -> "Header":
        return cls(*unpack_bits(int.from_bytes(data[len(START) : STREAM_BYTES]), tuple(_WIDTHS.values())))

    def to_bytes(self) -> bytes:
        return START + pack_bits(self, tuple(_WIDTHS.values())).to_bytes(STREAM_BYTES - len(START))

    @property
    def is_possible(self) -> bool:
        return self.channels <= 4 and min(self.height, self.width, self.tile, self.bits) > 0

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.height, self.width, self.channels) if self.channels else (self.height, self.width)

    @property
    def dtype(self) -> np.dtype:
        return np.dtype(np.uint16 if self.deep else np.uint8)

    @property
    def payload_bytes(self) -> int:
        samples = min(self.tile, self.height) * min(self.tile, self.width) * max(self.channels, 1)
        return -(-bitpacking.lane_count(samples << self.deep, self.bits) * self.bits // 8)

    @property
    def packet_bytes(self) -> int:
        return HEADER_BYTES + self.payload_bytes + CHECKSUM_BYTES


def pack_bits(values: tuple[int, ...], widths: tuple[int, ...]) -> int:
    number = 0
    for value, width in zip(values, widths, strict=True):
        number = number << width | value
    return number


def unpack_bits(number: int, widths: tuple[int, ...]) -> list[int]:
    return [number >> sum(widths[index + 1 :]) & (1 << width) - 1 for index, width in enumerate(widths)]


def sealed(body: bytes) -> bytes:
    """`body` with its checksum."""
    return body + zlib.crc32(body).to_bytes(CHECKSUM_BYTES, "little")


def is_sealed(packet: bytes | bytearray) -> bool:
    return zlib.crc32(packet) == 0x2144DF1C  # that of any bytes followed by their own CRC-32


def identity_of(pixels: np.ndarray) -> int:
    """The first 48 bits of the samples' SHA-256."""
    return int.from_bytes(
        hashlib.sha256(np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">")).data).digest()[:6]
    )
