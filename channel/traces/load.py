"""From a file to a Trace: its encoding, and which form it has."""

import codecs
import os
from typing import IO, Any

from . import ping, table
from .counters import check_length
from .trace import Trace

MAX_FILE_BYTES = 100 * 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins it
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    (b"\xd4\xc3\xb2\xa1", b"\xa1\xb2\xc3\xd4", b"\x4d\x3c\xb2\xa1", b"\n\r\r\n\x1c", b"\n\r\r\n\0"): (
        "a packet capture; export its sequence numbers, as with tshark -T fields -e rtp.seq"
    ),
    (b"PK\3\4", b"\xd0\xcf\x11\xe0"): "a workbook or an archive; save it as CSV",
    (b"\x1f\x8b",): "compressed; unpack it",
    (b"{\\rtf",): "rich text; save it as plain text",
}


def load_trace(path_or_file: str | os.PathLike[str] | IO[Any]) -> Trace:
    """Read flags (1 for lost), the output of ping, or the sequence numbers that arrived. Raises ValueError.

    >>> import io
    >>> load_trace(io.StringIO("seq\\n7\\n9\\n10")).lost.tolist()
    [False, True, False, False]
    """
    lines = _text(_read(path_or_file)).replace("\ufeff", "").replace("\x1a", "").replace("\r\r\n", "\n").splitlines()
    if not any(line.strip() for line in lines):
        raise ValueError("the trace is empty")
    if ping.is_numbered(lines):
        lost = ping.read_numbered(lines)
    else:
        lost = ping.read_windows(lines) if ping.is_windows(lines) else table.read_table(lines)
    check_length(len(lost))
    return Trace(lost)


def _read(source: Any) -> bytes | str:
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return _read(file)
        except OSError as error:
            raise ValueError(f"cannot read {os.fspath(source)!r}: {error.strerror}") from error
    if not hasattr(source, "read"):
        raise ValueError(f"expected a path or an open file, got {type(source).__name__}")
    data = source.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise ValueError(f"the trace is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


def _text(data: bytes | str) -> str:
    if isinstance(data, str):
        return data
    for starts, kind in _NOT_TEXT.items():
        if data.startswith(starts):
            raise ValueError(f"the trace is {kind}")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if encoding is None and max(even, odd) > min(len(data), 2000) / 8:  # UTF-16 without its mark
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:  # some code page; all that we read of it is ASCII, and no other byte may end a line
        text = data.decode("latin-1").replace("\x85", "?")
    if "\0" in text.rstrip("\0"):
        raise ValueError("the trace is not text")
    return text.rstrip("\0")
