"""From a file to a Trace: its text, and which form it has."""

import os
import re
from typing import IO, Any

import charset_normalizer

from .logs import fping, ping, powershell, windows_ping, wireshark
from .tables import table
from .trace import Trace

MAX_FILE_BYTES = 100 * 2**20
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # a terminal's escape codes
_START = 20_000  # characters are enough to tell the form
# These programs do not say which packets one link lost. The probes of mtr --raw go to every router on the way.
_REPORTS = {
    "the raw output of mtr": r"(?m)^[xh] \d+ \S+ *\n+[xhpd] \d+ \S",
    "a report of mtr": r'Loss%[\s,;"]+Snt|Mtr_Version|"mtr": ?\{|<MTR |WinMTR',
    "a report of iperf3 or iperf": r'\[ ID\](?:\[Role\])? Interval|Lost/Total Datagrams|"test_start":',
    "a table of Test-Connection in Windows PowerShell 5": r"IPV4Address\s+IPV6Address\s+Bytes",
}


def load_trace(path_or_file: str | os.PathLike[str] | IO[Any], column: str | int | None = None) -> Trace:
    """Read the losses of a real network from a file.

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
    text = _text(_read(path_or_file))
    start = text[:_START].replace("\xa0", " ")
    if not text or text.isspace():
        raise ValueError("the trace is empty")
    for name, mark in _REPORTS.items():
        if re.search(mark, start):
            raise ValueError(f"this is {name}, which does not say which packets a link lost: record it with ping")
    wanted = None if column is None else str(column)
    for reader in (wireshark, powershell, fping, ping, windows_ping):  # The loosest patterns come last.
        is_packet_list = reader is wireshark and '"Info"' in start  # Its stream may begin late.
        if not reader.MARK.search(text if is_packet_list else start):
            continue
        if wanted is None or (reader is wireshark and wanted.lower() == "info"):
            # A log from a web page may hold no-break spaces. In a table they group digits, and so they stay.
            return reader.read(text.replace("\xa0", " ").split("\n"))
        if reader in (powershell, fping, ping):
            raise ValueError("the trace is a log of pings and no table: name no column")
        break
    return table.read(text, wanted)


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
    decoded = data if isinstance(data, str) else charset_normalizer.from_bytes(data).best()
    # Copying and joining files leaves byte order marks, DOS's end-of-file mark and doubled carriage returns.
    text = _COLOUR.sub("", str(decoded)).replace("\ufeff", "").replace("\x1a", "").rstrip("\0")
    if decoded is None or "\0" in text:
        raise ValueError(
            "the trace is not text. Save a workbook as CSV, unpack an archive, "
            "or export a packet capture's sequence numbers, as with tshark -T fields -e rtp.seq"
        )
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
