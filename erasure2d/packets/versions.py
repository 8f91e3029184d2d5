"""What can be read from a packet of any version."""

from .checksums import MAGIC, identity_of_start, is_sealed
from .files.header import PLACE_BITS, SOURCE_HEADER_BYTES, SOURCE_START, SOURCE_VERSION, SourceHeader
from .files.repair import COMPONENTS_PER_ROUND
from .raw.header import HEADER_BYTES, START, STREAM_BYTES, Header

HEAD_BYTES = STREAM_BYTES  # enough of any packet to read its header; every packet is longer


def read_header(packet: bytes) -> Header | SourceHeader | None:
    """Read a packet's first HEAD_BYTES, or return None if no packet that we know begins so."""
    header: Header | SourceHeader
    if len(packet) < HEAD_BYTES:
        return None
    if packet.startswith(START):
        header = Header.read(packet)
    elif packet.startswith(SOURCE_START):
        header = SourceHeader.read(packet)
    else:
        return None
    return header if header.is_possible else None


def claimed_identity(packet: bytes) -> str:
    """Name the picture to which a packet says it belongs, by a digest of its header with the place left out."""
    if packet.startswith(SOURCE_START) and len(packet) >= HEAD_BYTES:
        start = packet[:11] + bytes([packet[11] & 0xF0, 0, 0, 0, 0])  # the place begins in the middle of a byte
    else:
        start = packet[:STREAM_BYTES]
    return identity_of_start(start)


def whole_header(packet: bytes) -> bytes:
    """Return the header with its place, so that no other packet of the picture has the same."""
    return packet[: SOURCE_HEADER_BYTES if packet.startswith(SOURCE_START) else HEADER_BYTES]


def is_sound(packet: bytes) -> bool:
    """Whether it has a header that we know, and its checksum. Bytes after its end are ignored."""
    header = read_header(packet)
    return header is not None and len(packet) >= header.packet_bytes and is_sealed(packet[: header.packet_bytes])


def round_of(packet: bytes) -> int:
    """Tell the round in which our sender made a sound packet. Raw pixels have only round 0."""
    header = read_header(packet)
    if not isinstance(header, SourceHeader):
        return 0
    place = int.from_bytes(packet[:SOURCE_HEADER_BYTES]) % 2**PLACE_BITS
    component = place // header.grid.cells
    return max(0, component - 1) // COMPONENTS_PER_ROUND


def newer_version(packet: bytes) -> int | None:
    """The version, if these bytes begin as a packet of a later format would."""
    if packet.startswith(MAGIC) and len(packet) > len(MAGIC) and packet[len(MAGIC)] > SOURCE_VERSION:
        return packet[len(MAGIC)]
    return None
