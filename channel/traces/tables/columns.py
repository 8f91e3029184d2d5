"""Which column of a table is the trace: the one that the user names, or the only one that can be meant."""

import re
from typing import NamedTuple

import numpy as np

from channel.traces.counters import mostly_rise
from channel.traces.hosts import check_single
from channel.traces.reading import ask_for_column

from .cells import Cell, Row, says_arrived, says_lost, whole_number

LOST = re.compile(r"los[st]|drop|miss|eras|flag", re.IGNORECASE)  # lost   is_dropped   erased
ARRIVED = re.compile(r"rec[ev]|arriv|\bok\b|succe|\brx\b|deliver|alive", re.IGNORECASE)  # received   rx ok
SEQUENCE = re.compile(r"seq|counter|f_?cnt", re.IGNORECASE)  # rtp.seq   Sequence number   fCnt
ROW_NUMBER = re.compile(r"N[or]\.|frame\.number")  # Wireshark's: a display filter leaves gaps in it
# Measurements, which may rise by chance: RTT_ms   hop limit   rx elevation   Timestamp
_MEASURE = re.compile(
    r"time|date|epoch|rtt|laten|delay|jitter|elev|altit|height|dist|temp|rssi|snr|length|size|bytes|batt|volt|speed"
    r"|(?<![a-z])(?:ms|secs?|seconds|hops?|ttl|alt|len|port|row|line)(?![a-z])",
    re.IGNORECASE,
)
# Who sent a packet, or to whom: devEui   device_id   rtp.ssrc   ip.src   Source   sender name
_STREAM = re.compile(
    r"(?:.*[._ ])?(?:dev(?:ice)?|ssrc|src|source|from|sender|node|sensor|host|target|dst|destination|stream|flow)"
    r"[._ ]?(?:id|eui|name|addr(?:ess)?|ip)?",
    re.IGNORECASE,
)
_STATUS = re.compile(r"status|state|result|outcome|error|repl[yi]", re.IGNORECASE)  # Status   replied
_ROUND_TRIP = re.compile(r"rtt|laten|response ?time", re.IGNORECASE)  # some programs write 0 for no reply
_NO_VALUE = {"", "*", "-", "-1", "nan", "na", "n/a", "null", "none"}


class Column(NamedTuple):
    name: str  # from the header; may be empty
    label: str  # what a user calls it: its name, or else its place
    cells: list[Cell]  # one for each row

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.text]

    @property
    def texts(self) -> set[str]:
        return {cell.text for cell in self.cells if cell.text}


def split_columns(names: list[str], body: list[Row]) -> list[Column]:
    columns = []
    for index, name in enumerate(names):
        label = name if name and names.count(name) == 1 else str(index + 1)
        cells = [Cell(row.line, row.cells[index] if index < len(row.cells) else "") for row in body]
        columns.append(Column(name, label, cells))
    return columns


def labels(columns: list[Column]) -> tuple[str, ...]:
    return tuple(column.label for column in columns if column.filled)


def named_column(columns: list[Column], wanted: str) -> Column:
    matches = (
        [column for column in columns if column.label == wanted],
        [column for column in columns if column.label.lower() == wanted.strip().lower()],
        [column for place, column in enumerate(columns, 1) if str(place) == wanted],
    )
    for match in matches:
        if len(match) == 1 and match[0].filled:
            return match[0]
    raise ask_for_column(f"the table has no values in a column {wanted[:40]!r}", labels(columns))


def evident_column(columns: list[Column]) -> Column:
    """The only column that tells of loss: by its name, or else by behaving as a counter with gaps."""
    outcomes = [column for column in columns if _holds_named_flags(column) or _holds_some_lost_outcomes(column)]
    counters = [column for column in columns if _is_named_counter(column)]
    if outcomes:  # a counter beside them must skip nothing, or the rows are not all the packets
        return _only(outcomes + [column for column in counters if _has_gaps(column)], columns)
    chosen = _only(counters, columns) if counters else _unnamed_counter(columns)
    # A full counter beside missing values lists what was sent. So may any counter that has no telling name.
    is_in_doubt = not counters or not _has_gaps(chosen)
    for other in columns:
        if other is not chosen and (any(map(says_lost, other.texts)) or (is_in_doubt and _hints_at_loss(other))):
            cause = f"column {chosen.label!r} counts packets, but column {other.label!r} may tell of loss too"
            raise ask_for_column(cause, labels(columns))
    return chosen


def check_one_stream(columns: list[Column], chosen: Column) -> None:
    lines = {cell.line for cell in chosen.filled}
    for column in columns:
        if column is not chosen and _STREAM.fullmatch(column.name):
            names = (text for line, text in column.cells if line in lines and text.lower() not in _NO_VALUE)
            check_single(names, f"streams in column {column.label!r}")


def holds_outcomes(column: Column) -> bool:
    """Whether each cell is a word such as OK or timeout."""
    return all(says_lost(text) or says_arrived(text) for text in column.texts)


def holds_flags(column: Column) -> bool:
    return {whole_number(text) for text in column.texts} in ({0}, {1}, {0, 1})


def _only(candidates: list[Column], columns: list[Column]) -> Column:
    if len(candidates) > 1:
        listed = " and ".join(repr(column.label[:40]) if column.name else column.label for column in candidates[:5])
        raise ask_for_column(f"the columns {listed} could each be the trace", labels(columns))
    return candidates[0]


def _unnamed_counter(columns: list[Column]) -> Column:
    candidates = [column for column in columns if _may_count_packets(column)]
    if not candidates:
        cause = "no column is called 'seq' or 'lost', or counts packets"
        if any(ROW_NUMBER.fullmatch(column.name) for column in columns):
            cause += ". Wireshark's row numbers do not: decode the stream as RTP, or add a column for its counter"
        raise ask_for_column(cause, labels(columns))
    chosen = _only(candidates, columns)
    if not _has_gaps(chosen):
        raise ask_for_column(f"column {chosen.label!r} has no gaps, so it may only number the rows", labels(columns))
    if not _behaves_as_counter(chosen):
        raise ask_for_column(f"column {chosen.label!r} rises, but not as a counter does", labels(columns))
    return chosen


def _holds_named_flags(column: Column) -> bool:
    return bool(LOST.search(column.name) or ARRIVED.search(column.name)) and holds_flags(column)


def _holds_some_lost_outcomes(column: Column) -> bool:
    is_full = len(column.filled) == len(column.cells)
    return is_full and holds_outcomes(column) and any(map(says_lost, column.texts))


def _is_named_counter(column: Column) -> bool:
    """By its header, or by cells such as "seq 7"."""
    texts = column.texts
    return bool(texts) and (bool(SEQUENCE.search(column.name)) or all(text.startswith("seq") for text in texts))


def _steps(column: Column) -> np.ndarray:
    """From each number to the next, across a wrap at 2^16 or 2^32. Empty unless all cells are whole numbers."""
    numbers = [whole_number(cell.text) for cell in column.filled]
    if None in numbers:
        return np.zeros(0)
    steps = np.diff(np.array(numbers, float))
    for period in (2**32, 2**16):
        is_wrap = (-period < steps) & (steps < -0.9 * period)  # a fall by nearly the whole range
        steps[is_wrap] += period
    return steps


def _has_gaps(column: Column) -> bool:
    counted = np.unique(np.cumsum([0, *_steps(column)]))
    return bool(np.any(np.diff(counted) > 1))


def _may_count_packets(column: Column) -> bool:
    """Whether its numbers mostly rise, and its name does not say that they are something else."""
    if _MEASURE.search(column.name) or ROW_NUMBER.fullmatch(column.name) or holds_flags(column):
        return False
    steps = _steps(column)
    return mostly_rise(steps)


def _behaves_as_counter(column: Column) -> bool:
    """Whether it seldom stands still, and rises by 1 more often than by anything else, or else wraps as counters do."""
    steps = _steps(column)
    sizes, counts = np.unique(steps[steps > 0], return_counts=True)
    first = whole_number(column.filled[0].text) or 0
    last = whole_number(column.filled[-1].text) or 0
    wraps = last < first and steps.min() > 0
    seldom_stands_still = np.mean(steps == 0) < 0.5
    return bool(seldom_stands_still and (sizes[counts.argmax()] == 1 or wraps))


def _hints_at_loss(column: Column) -> bool:
    """Whether some rows lack its value, or it varies and is a status, flags or a count of losses."""
    texts = {cell.text.lower() for cell in column.cells}
    lacks_some = bool(texts & _NO_VALUE) and any(text[:1].isdigit() for text in texts)
    lacks_a_time = bool(_ROUND_TRIP.search(column.name)) and "0" in texts
    is_status = bool(_STATUS.search(column.name)) or any(map(says_arrived, texts))
    is_telling = is_status or lacks_a_time or holds_flags(column) or bool(LOST.search(column.name))
    return lacks_some or (is_telling and len(texts) > 1)
