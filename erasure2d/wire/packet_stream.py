"""Finding packets in a stream of bytes, again after missing or foreign bytes."""

from collections.abc import Iterator
from typing import IO

from erasure2d.pictures.picture import MAX_PIXELS

from .header import MAGIC, START, is_sealed
from .source_header import SOURCE_START
from .versions import HEAD_BYTES, newer_version, read_header

_CHUNK = 1 << 20
_LARGEST_PACKET = 8 * MAX_PIXELS + 2**12
_PATIENCE = 1 << 30  # bytes that may be summed in vain, beyond a multiple of those read


class PacketScanner:
    """Counts what it passes over, through any number of streams."""

    def __init__(self) -> None:
        self.damaged = 0  # packets
        self.skipped = 0  # bytes, those of damaged packets included
        self.begins_newer = False  # a stream starts as one of a later format would
        self._size = 0  # of the latest sound packet

    def packets(self, file: IO[bytes]) -> Iterator[bytes]:
        buffer, place = bytearray(), 0
        gap = starts = 0  # since the latest sound packet: the bytes, and the places that began like a packet
        patience = _PATIENCE

        def holds(count: int) -> bool:
            """Read on until `count` bytes from `place` are at hand, or the stream ends."""
            nonlocal place, patience
            while len(buffer) - place < count and (chunk := file.read(_CHUNK)):
                del buffer[:place]
                buffer.extend(chunk)
                place, patience = 0, patience + 16 * len(chunk)
            return len(buffer) - place >= count

        self.begins_newer |= holds(len(START)) and bool(newer_version(bytes(buffer[: len(START)])))
        while holds(len(START)):
            found = buffer.find(MAGIC, place)
            if found != place:
                onward = found if found >= 0 else len(buffer) - len(START) + 1
                gap, place = gap + onward - place, onward
                continue
            size = _claimed_size(bytes(buffer[place : place + HEAD_BYTES])) if holds(HEAD_BYTES) else 0
            if size and holds(size):
                if is_sealed(packet := bytes(buffer[place : place + size])):
                    self._size = size
                    self._count(gap, starts)
                    gap, starts, place = 0, 0, place + size
                    yield packet
                    continue
                if (patience := patience - size) < 0:
                    raise ValueError("the input is full of headers that no packet follows")
            gap, starts, place = gap + 1, starts + buffer.startswith((START, SOURCE_START), place), place + 1
        self._count(gap + len(buffer) - place, starts)

    def _count(self, gap: int, starts: int) -> None:
        """A gap of whole packets held that many, even if their first bytes were hit."""
        self.skipped += gap
        self.damaged += gap // self._size if self._size and gap % self._size == 0 else starts


def _claimed_size(start: bytes) -> int:
    """0 if no packet begins so."""
    header = read_header(start)
    return header.packet_bytes if header and header.packet_bytes <= _LARGEST_PACKET else 0
