"""The header of packets of version 2, which carry a source: a file, or a picture in layers. See docs/formats.md."""

import hashlib
import math
from typing import NamedTuple

import numpy as np

from codec import SourceGrid
from erasure2d.packets.bit_fields import pack_bits, unpack_bits
from erasure2d.packets.checksums import CHECKSUM_BYTES, MAGIC

SOURCE_VERSION = 2
SOURCE_START = MAGIC + bytes([SOURCE_VERSION])
SOURCE_HEADER_BYTES = 16
FILE, LAYERED = 0, 1  # the kinds of source
SMALLEST_PACKET, LARGEST_PACKET = 48, 65_000
PLACE_BITS = 36  # the header's last; all bits before them are the same in all packets of a source
MAX_SOURCE_PACKETS = 2**18
MAX_SOURCE_BYTES = 2**28

_WIDTHS = (16, 2, 18, 32)  # packet_bytes, kind, packets - 1, identity
_MOST_COLUMNS = 64  # so that decoding takes time in proportion to the packets


class SourceHeader(NamedTuple):
    """What all packets of one source say alike."""

    packet_bytes: int
    kind: int
    packets: int  # that the source fills
    identity: int  # the source's checksum

    @classmethod
    def read(cls, data: bytes) -> "SourceHeader":
        fields = int.from_bytes(data[len(SOURCE_START) : SOURCE_HEADER_BYTES]) >> PLACE_BITS
        packet_bytes, kind, last_packet, identity = unpack_bits(fields, _WIDTHS)
        return cls(packet_bytes, kind, last_packet + 1, identity)

    def to_bytes(self, place: int = 0) -> bytes:
        fields = pack_bits((self.packet_bytes, self.kind, self.packets - 1, self.identity), _WIDTHS)
        return SOURCE_START + (fields << PLACE_BITS | place).to_bytes(SOURCE_HEADER_BYTES - len(SOURCE_START))

    @property
    def is_possible(self) -> bool:
        return SMALLEST_PACKET <= self.packet_bytes <= LARGEST_PACKET

    @property
    def payload_bytes(self) -> int:
        return payload_bytes(self.packet_bytes)

    @property
    def grid(self) -> SourceGrid:
        return grid_of(self.kind, self.packets)


def payload_bytes(packet_bytes: int) -> int:
    return packet_bytes - SOURCE_HEADER_BYTES - CHECKSUM_BYTES


def grid_of(kind: int, packets: int) -> SourceGrid:
    """A file gets a square grid. Layers end with rows, so their grid is narrower."""
    side = math.isqrt(packets - 1) + 1  # the square root, rounded up
    columns = side if kind == FILE else -(-side // 2)
    return SourceGrid(packets, min(columns, _MOST_COLUMNS))


def source_identity(source: np.ndarray) -> int:
    """The first 32 bits of the SHA-256 of uint8 (packets, payload bytes)."""
    return int.from_bytes(hashlib.sha256(source.data).digest()[:4])
