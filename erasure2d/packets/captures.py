"""Packets that were framed, re-encoded or cut short on the way. We undo none of that, but can often name it."""

import codecs
import io
import re

from .files.header import SMALLEST_PACKET, SourceHeader
from .packet_stream import PacketScanner
from .versions import read_header

_FIRST_LOOK, _LAST_LOOK = 2**11, 2**18  # bytes from the start of a stream
_KISS_END = b"\xc0"
# How the three bytes that begin a packet look afterwards.
_HEXADECIMAL = re.compile(r"e2\W*(0?x)?d2\W*(0?x)?0[12]|d2e2 \w\w0[12]", re.IGNORECASE)  # hexdump swaps each pair
_BASE64 = re.compile(r"4tI[BC]")
_AS_TEXT = re.compile(r"([^\x00-\x7f]|\?\?)[\x01\x02]")


class CaptureCheck:
    """Looks at the start of each stream, again whenever it has twice as much of it."""

    def __init__(self) -> None:
        self.cause: str | None = None  # the first that was found
        self._start = bytearray()
        self._next_look = _FIRST_LOOK

    def add(self, chunk: bytes) -> None:
        """An empty chunk ends a stream."""
        self._start += chunk[: _LAST_LOOK - len(self._start)]
        if not self.cause and (not chunk or len(self._start) >= self._next_look):
            self.cause = likely_cause(bytes(self._start))
            self._next_look = 2 * len(self._start)
        if not chunk:
            self._start.clear()
            self._next_look = _FIRST_LOOK


class CutCheck:
    """Looks at datagrams that were of no use. One short one may be an accident, but two that are cut alike are not."""

    def __init__(self) -> None:
        self.cause: str | None = None  # the first that was found, with the remedy
        self._last_cut = (0, 0)  # the bytes that came, and those that were sent

    def add(self, datagram: bytes) -> None:
        header = None if self.cause else read_header(datagram)
        if header is None or len(datagram) >= header.packet_bytes:
            return
        size = len(datagram)
        if (size, header.packet_bytes) == self._last_cut:
            remedy = f"send with --packet-size {size}"
            if size < SMALLEST_PACKET:
                remedy = f"even the least --packet-size, {SMALLEST_PACKET}, is more"
            elif not isinstance(header, SourceHeader):
                remedy = f"send a smaller --tile, or with --packet-size {size} and not --raw"
            self.cause = f"they arrive cut to {size:,} of their {header.packet_bytes:,} bytes; {remedy}"
        self._last_cut = (size, header.packet_bytes)


def likely_cause(start: bytes) -> str | None:
    """What was done to a stream that begins so, and the remedy. None if it looks like plain packets, or like none."""
    sound = _sound_packets(start)
    without_kiss_escapes = start.replace(b"\xdb\xdc", _KISS_END).replace(b"\xdb\xdd", b"\xdb")
    if _KISS_END in start and _sound_packets(without_kiss_escapes) > sound:
        return "it seems to be in KISS frames, whose escapes spoil packets: take the framing off first"
    if sound:
        return None
    text = _text_of(start)
    if _AS_TEXT.search(text):
        return (
            "it seems to have been re-encoded as text, as PowerShell before 7.4 does with | and >: "
            "write it again with --out, or use cmd"
        )
    if _HEXADECIMAL.search(text):
        return "it seems to be packets in hexadecimal: turn them into bytes first"
    if _BASE64.search(text):
        return "it seems to be packets in base64: turn them into bytes first"
    return None


def _sound_packets(data: bytes) -> int:
    return sum(1 for _ in PacketScanner().packets(io.BytesIO(data)))


def _text_of(data: bytes) -> str:
    """Decode the bytes, or return an empty text if they are none."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16", errors="replace")
    try:
        return codecs.getincrementaldecoder("utf-8")().decode(data)  # its last character may be cut
    except UnicodeDecodeError:
        return ""
