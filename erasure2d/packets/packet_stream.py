"""Finding packets in a stream of bytes as it comes, again after missing or foreign bytes."""

from collections.abc import Iterator
from typing import IO

from erasure2d.pictures.picture import MAX_PIXELS

from .checksums import MAGIC, is_sealed
from .files.header import LARGEST_PACKET, SOURCE_START
from .raw.header import START
from .versions import HEAD_BYTES, newer_version, read_header

CHUNK_BYTES = 1 << 20
_LARGEST_RAW_PACKET = 8 * MAX_PIXELS + 2**12
# A stream full of false headers must not take quadratic time. So many bytes may be summed in vain:
_PATIENCE = 1 << 30  # at the start,
_PATIENCE_PER_BYTE = 16  # and for each byte that is read


class PacketScanner:
    """Counts what it passes over, through any number of streams."""

    def __init__(self) -> None:
        self.damaged = 0  # packets
        self.skipped = 0  # bytes, those of damaged packets included
        self.begins_newer = False  # a stream starts as one of a later format would
        self._buffer = bytearray()
        self._place = 0  # in the buffer; all before it is dealt with
        self._searched = 0  # the buffer's length at the latest search ahead
        self._sound_ahead = 0  # where that search found a sound packet
        self._is_at_start = True
        self._familiar_size = 0  # of the latest sound packet
        self._gap_bytes = 0  # since then
        self._gap_headers = 0  # the places in that gap that began like a packet
        # A damaged header may claim a giant packet. Such claims have a patience of their own to use up.
        self._patience = {"ordinary": _PATIENCE, "giant": _PATIENCE}

    def packets(self, file: IO[bytes]) -> Iterator[bytes]:
        """Yield the packets of a whole stream."""
        while chunk := file.read(CHUNK_BYTES):
            yield from self.add(chunk)
        yield from self.end()

    def add(self, chunk: bytes) -> list[bytes]:
        """The packets that the next bytes of a stream bring."""
        self._drop_used_bytes()
        self._buffer += chunk
        for claims in self._patience:
            self._patience[claims] += _PATIENCE_PER_BYTE * len(chunk)
        if self._is_at_start and len(self._buffer) >= len(START):
            self.begins_newer |= newer_version(bytes(self._buffer[: len(START)])) is not None
            self._is_at_start = False
        return self._scan()

    def pause(self) -> list[bytes]:
        """The stream is silent for now. Gives the packets that a false header was holding up."""
        self._searched = 0
        return self._scan(is_silent=True)

    def end(self) -> list[bytes]:
        """The last packets of a stream. Another stream may follow."""
        packets = self._scan(has_ended=True)
        self._pass_over(len(self._buffer) - self._place)
        self._close_gap()
        self._is_at_start = True
        return packets

    def _scan(self, is_silent: bool = False, has_ended: bool = False) -> list[bytes]:
        packets = []
        while self._find_magic():
            size = self._claimed_size(self._place)
            is_cut = self._place + max(size, HEAD_BYTES) > len(self._buffer)
            if is_cut and not has_ended and not self._is_disproved(size, is_silent):
                break  # until more bytes come
            if self._is_sound(self._place, size):
                packets.append(bytes(self._buffer[self._place : self._place + size]))
                self._place += size
                self._familiar_size = size
                self._close_gap()
            else:
                if self._buffer.startswith((START, SOURCE_START), self._place):
                    self._gap_headers += 1
                self._pass_over(1)
        return packets

    def _find_magic(self) -> bool:
        """Go on to the next place where a packet may begin."""
        found = self._buffer.find(MAGIC, self._place)
        last_bytes = max(self._place, len(self._buffer) - len(MAGIC))  # the next chunk may complete a start in them
        self._pass_over((found if found >= 0 else last_bytes) - self._place)
        return found >= 0

    def _claimed_size(self, place: int) -> int:
        """Return the size that a header at this place claims, or 0 if there is no header."""
        header = read_header(bytes(self._buffer[place : place + HEAD_BYTES]))
        size = header.packet_bytes if header else 0
        return size if size <= _LARGEST_RAW_PACKET else 0

    def _is_sound(self, place: int, size: int) -> bool:
        claims = "ordinary" if size <= LARGEST_PACKET or size == self._familiar_size else "giant"
        if not size or place + size > len(self._buffer) or size > self._patience[claims]:
            return False
        if is_sealed(self._buffer[place : place + size]):
            return True
        self._patience[claims] -= size
        return False

    def _is_disproved(self, size: int, is_silent: bool) -> bool:
        """Whether a sound packet lies within the bytes that the header here claims, and still waits for.

        A file of packets may itself be sent in packets. So a claim is doubted only if its size is
        unfamiliar, and then only if it is giant, the stream is silent, or the inner size is familiar.
        """
        if size in (0, self._familiar_size):
            return False
        if self._sound_ahead > self._place:
            return True
        if self._searched == len(self._buffer):
            return False
        place = max(self._place, self._searched - LARGEST_PACKET)
        self._searched = len(self._buffer)
        while (place := self._buffer.find(MAGIC, place + 1)) >= 0:
            inner = self._claimed_size(place)
            is_telling = size > LARGEST_PACKET or is_silent or inner == self._familiar_size
            if is_telling and self._is_sound(place, inner):
                self._sound_ahead = place
                self._searched = 0
                return True
        return False

    def _pass_over(self, count: int) -> None:
        self._place += count
        self._gap_bytes += count

    def _close_gap(self) -> None:
        """A gap of whole packets held that many, even if their first bytes were hit."""
        self.skipped += self._gap_bytes
        if self._familiar_size and self._gap_bytes % self._familiar_size == 0:
            self.damaged += self._gap_bytes // self._familiar_size
        else:
            self.damaged += self._gap_headers
        self._gap_bytes = 0
        self._gap_headers = 0

    def _drop_used_bytes(self) -> None:
        del self._buffer[: self._place]
        self._searched = max(0, self._searched - self._place)
        self._sound_ahead -= self._place
        self._place = 0
