"""The header of packets of version 1, which carry raw pixels. See docs/formats.md."""

from typing import NamedTuple

import numpy as np

from erasure2d.packets.bit_fields import pack_bits, unpack_bits
from erasure2d.packets.checksums import CHECKSUM_BYTES, MAGIC
from erasure2d.pipeline import bitpacking

VERSION = 1
START = MAGIC + bytes([VERSION])
STREAM_BYTES = 25  # the part of the header that is the same in all packets of a picture
HEADER_BYTES = 28  # that part, and the packet's place
MAX_TILE = 2**16 - 1
MAX_PLACES = 2**24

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

    family: int  # this, `bits` and `parameters` name the code: see code_names.py
    interleave: int
    deep: int  # 1 if a sample has 16 bits
    channels: int  # 0 for an array without that axis
    height: int
    width: int
    tile: int
    bits: int
    parameters: int
    identity: int  # the picture's checksum

    @classmethod
    def read(cls, data: bytes) -> "Header":
        number = int.from_bytes(data[len(START) : STREAM_BYTES])
        values = unpack_bits(number, tuple(_WIDTHS.values()))
        return cls(*values)  # _WIDTHS has the fields in the same order

    def to_bytes(self) -> bytes:
        number = pack_bits(self, tuple(_WIDTHS.values()))
        return START + number.to_bytes(STREAM_BYTES - len(START))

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
        tile_bytes = 2 * samples if self.deep else samples
        lanes = bitpacking.lane_count(tile_bytes, self.bits)
        return -(-lanes * self.bits // 8)  # rounded up

    @property
    def packet_bytes(self) -> int:
        return HEADER_BYTES + self.payload_bytes + CHECKSUM_BYTES
