"""Telling the versions of packets apart."""

from .checksums import MAGIC
from .pixels.header import START, STREAM_BYTES, Header
from .sources.header import SOURCE_START, SOURCE_VERSION, SourceHeader

HEAD_BYTES = STREAM_BYTES  # enough of any packet to read its header; every packet is longer


def read_header(packet: bytes) -> Header | SourceHeader | None:
    """From a packet's first HEAD_BYTES. None if no packet that we know begins so."""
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


def stream_key(packet: bytes) -> bytes:
    """The part of the header that is the same in all packets of one picture."""
    if packet.startswith(SOURCE_START) and len(packet) >= HEAD_BYTES:
        return packet[:11] + bytes([packet[11] >> 4])  # the place begins in the middle of that byte
    return packet[:STREAM_BYTES]


def newer_version(packet: bytes) -> int | None:
    """The version, if these bytes begin as a packet of a later format would."""
    if packet.startswith(MAGIC) and len(packet) > len(MAGIC) and packet[len(MAGIC)] > SOURCE_VERSION:
        return packet[len(MAGIC)]
    return None
