"""From a file to a Trace: its encoding, and which form it has."""

import codecs
import os
import re
from typing import IO, Any

from .counters import check_length
from .logs import fping, ping, powershell, windows_ping
from .summaries import refuse_summaries
from .tables import table, wireshark
from .trace import Trace

MAX_FILE_BYTES = 100 * 2**20
_LOG_READERS = (wireshark, powershell, fping, ping, windows_ping)  # the loosest patterns come last
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's escape codes
_SAMPLE_BYTES = 2000  # that are looked at to guess an encoding
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins it
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# How other kinds of file begin, and what to say of each.
_NOT_TEXT = {
    (b"\xd4\xc3\xb2\xa1", b"\xa1\xb2\xc3\xd4", b"\x4d\x3c\xb2\xa1", b"\n\r\r\n\x1c", b"\n\r\r\n\0"): (
        "a packet capture; export its sequence numbers, as with tshark -T fields -e rtp.seq"
    ),
    (b"PK\3\4", b"\xd0\xcf\x11\xe0"): "a workbook or an archive; save it as CSV",
    (b"\x1f\x8b",): "compressed; unpack it",
    (b"{\\rtf",): "rich text; save it as plain text",
}


def load_trace(path_or_file: str | os.PathLike[str] | IO[Any], column: str | int | None = None) -> Trace:
    """Read the losses of a real link from a file.

    Parameters
    ----------
    path_or_file : str, path or open file
        Flags (1 for lost), the sequence numbers that arrived, a table with a column of either, Wireshark's packet
        list, or the output of ping, fping or Test-Connection. The form and the encoding are detected.
    column : str or int, optional
        The column of a table to read: its name, or its place counted from 1.

    Returns
    -------
    Trace
        Its `lost` has a flag for each packet. Its `reading` and `describe()` tell how the file was read.

    Raises
    ------
    ColumnError
        A ValueError, if a table needs a column to be named, or another one. Its `columns` holds the choices.
    ValueError
        If the file cannot be read, contradicts itself or could mean two things. The message gives the cause.

    Examples
    --------
    >>> import io
    >>> load_trace(io.StringIO("seq\\n7\\n9\\n10")).lost.tolist()
    [False, True, False, False]
    >>> load_trace(io.StringIO("row,id\\n1,7\\n2,9"), column="id").describe()
    "Read as sequence numbers, from column 'id': 1 of 3 packets lost."
    """
    text = _COLOUR.sub("", _text(_read(path_or_file)))
    # Copying and joining files leaves byte order marks, DOS's end-of-file mark and doubled carriage returns.
    lines = text.replace("\ufeff", "").replace("\x1a", "").replace("\r\r\n", "\n").splitlines()
    if not any(line.strip() for line in lines):
        raise ValueError("the trace is empty")
    refuse_summaries(text)
    trace = _by_form(lines) if column is None else _by_column(lines, str(column))
    check_length(len(trace.lost))
    return trace


def _by_form(lines: list[str]) -> Trace:
    log = _with_plain_spaces(lines)
    for reader in _LOG_READERS:
        if reader.recognises(log):
            return reader.read(log)
    return table.read(lines)


def _by_column(lines: list[str], column: str) -> Trace:
    log = _with_plain_spaces(lines)
    if column.lower() == "info" and wireshark.recognises(log):
        return wireshark.read(log)
    if any(reader.recognises(log) for reader in (fping, ping, powershell)):
        raise ValueError("the trace is a log of pings and no table: name no column")
    return table.read(lines, column)


def _with_plain_spaces(lines: list[str]) -> list[str]:
    """A log copied from a web page may hold no-break spaces. In a table they group digits, and so they stay."""
    return [line.replace("\xa0", " ") for line in lines]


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
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding, "replace") if encoding else data.decode("utf-8")
    except UnicodeDecodeError:  # some code page; all that we read of it is ASCII, and no other byte may end a line
        text = data.decode("latin-1").replace("\x85", "?")
    if "\0" in text.rstrip("\0"):
        raise ValueError("the trace is not text")
    return text.rstrip("\0")


def _wide_encoding(data: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32, if the data is in either."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 without its mark: every other byte of ASCII text is zero.
    sample = data[:_SAMPLE_BYTES]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) <= len(sample) / 8:
        return None
    return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
