"""Flags, outcomes or sequence numbers: bare, or as a column of a table."""

import re

import numpy as np

from channel.traces.counters import gaps, lateness, repeat_notes, unwrapped
from channel.traces.reading import Reading, ask_for_column
from channel.traces.trace import Trace

from .cells import FORMS, Cell, Row, first_row_of_data, says_lost, split_rows, whole_number
from .columns import (
    ARRIVED,
    LOST,
    ROW_NUMBER,
    SEQUENCE,
    Column,
    check_one_stream,
    evident_column,
    holds_outcomes,
    labels,
    named_column,
    split_columns,
)
from .doubts import refuse_bare_truths, refuse_requests_and_replies, refuse_row_of_totals, refuse_sum_at_the_end

_DOTTED = re.compile(r"[1-9]\d{0,2}\.\d{3}")  # 65.530
_CALLED_LOST = re.compile(r"(?:\w+[ _])?(?:los[st]|drop|miss)\w*(?: \w+)?", re.IGNORECASE)  # lost   missing seq
_FLAGS = Reading("flags (1 for lost)")
_SHORT_STEPS = range(1, 10)  # by which the numbers of arrived packets usually rise


def read(lines: list[str], wanted: str | None = None) -> Trace:
    """`wanted` names the column."""
    rows = split_rows(lines)
    start = first_row_of_data(rows)
    names = rows[start - 1].cells if start else []
    body = [row for row in rows[start:] if row.cells != names]  # joined files repeat their header
    widths = {len(row.cells) for row in body}
    has_header_row = len(names) > 1 and 1 < max(widths) <= len(names)
    if has_header_row:
        return _read_columns(split_columns(names, body), wanted)
    cells = [Cell(row.line, text) for row in body for text in row.cells if text]
    has_bare_columns = len(body) > 1 and min(widths) > 1
    if has_bare_columns and (wanted is not None or not _is_one_list(cells)):
        return _read_columns(split_columns([""] * max(widths), body), wanted)
    name = " ".join(names)
    is_one_named_column = widths == {1} and _is_header(names) and not _are_flags(cells)
    if wanted is not None or is_one_named_column:
        return _read_columns(split_columns([name], [Row(line, [text]) for line, text in cells]), wanted)
    return _read_cells(name, cells)


def _is_header(names: list[str]) -> bool:
    """Whether the words above a list are its name, such as "rtt (ms)". More of them are a title."""
    return 1 <= len(names) <= 2


def _are_flags(cells: list[Cell]) -> bool:
    return all(not cell.text.strip("01 ") or whole_number(cell.text) in (0, 1) for cell in cells)


def _is_one_list(cells: list[Cell]) -> bool:
    """Whether rows without a header are one list that was broken into lines: all flags, or mostly counting on."""
    if all(not cell.text.strip("01") for cell in cells):
        return True
    values = [whole_number(cell.text) for cell in cells]
    if None in values:
        return False
    steps = np.diff(np.array(values, float))
    return bool(np.isin(steps, _SHORT_STEPS).mean() > 0.75)


def _read_columns(columns: list[Column], wanted: str | None) -> Trace:
    chosen = evident_column(columns) if wanted is None else named_column(columns, wanted)
    refuse_row_of_totals(columns, chosen)
    check_one_stream(columns, chosen)
    try:
        trace = _read_column(chosen)
    except ValueError as error:
        if len(columns) == 1:
            raise
        raise ask_for_column(f"in column {chosen.label!r}, {error}", labels(columns)) from error
    assert trace.reading is not None
    return Trace(trace.lost, reading=trace.reading._replace(column=chosen.label, columns=labels(columns)))


def _read_column(column: Column) -> Trace:
    if ROW_NUMBER.fullmatch(column.name):
        raise ValueError("Wireshark numbers the rows of its list, which tells nothing of lost packets")
    is_flag_for_each_row = holds_outcomes(column) or (_are_flags(column.filled) and not SEQUENCE.search(column.name))
    if is_flag_for_each_row and len(column.filled) < len(column.cells):
        line = next(cell.line for cell in column.cells if not cell.text)
        raise ValueError(f"line {line} does not say whether its packet was lost")
    if holds_outcomes(column):
        return Trace([says_lost(cell.text) for cell in column.cells], reading=Reading("an outcome for each packet"))
    return _read_cells(column.name, column.filled)


def _read_cells(name: str, cells: list[Cell]) -> Trace:
    texts = [cell.text for cell in cells]
    is_called_sequence = SEQUENCE.search(name) is not None
    joined = "".join(texts).replace(" ", "")
    if not is_called_sequence and not joined.strip("01"):
        differ_in_length = len(set(map(len, texts))) > 1
        if not name and differ_in_length and _count_up(texts):
            raise ValueError(
                "the numbers hold only 0 and 1 but count upwards: put 'seq' or 'lost' on a line above them"
            )
        return _flags(name, np.frombuffer(joined.encode(), np.uint8) == ord("1"))
    numbers = [_number(cell) for cell in cells]
    refuse_bare_truths(name, cells)
    if max(numbers) <= 1 and not is_called_sequence:
        return _flags(name, np.array(numbers) == 1)
    if _CALLED_LOST.fullmatch(name):
        raise ValueError(f"the numbers called {name!r} are no flags, and sequence numbers must be those that arrived")
    distinct = len(set(numbers))
    if 2 * distinct < len(numbers) and distinct < 10:  # a few values that keep coming back, as status codes do
        line, text = next((cell for cell, number in zip(cells, numbers, strict=True) if number > 1), cells[0])
        raise ValueError(
            f"line {line} holds {text!r}, which is no flag, yet the numbers repeat too much to be a sequence"
        )
    refuse_sum_at_the_end(cells)
    counted = unwrapped(numbers, [cell.line for cell in cells])
    if not is_called_sequence:
        _check_counting(counted)
    lost = gaps(counted, int(counted.min()), int(counted.max()))
    refuse_requests_and_replies(name, counted, has_gaps=bool(lost.any()))
    return Trace(lost, reading=Reading("sequence numbers", notes=repeat_notes(counted)))


def _number(cell: Cell) -> int:
    number = whole_number(cell.text)
    is_dotted = _DOTTED.fullmatch(cell.text)
    if number is None or is_dotted:
        hint = "is its point a decimal one? Save it without separators" if is_dotted else FORMS
        raise ValueError(f"line {cell.line} holds {cell.text[:40]!r}, which is not a flag or a sequence number; {hint}")
    return number


def _check_counting(counted: np.ndarray) -> None:
    """Refuse what looks like measurements: round-trip times go up and down, and time stamps never rise by 1."""
    often_late = np.count_nonzero(lateness(counted) > 2) > max(1, len(counted) / 4)
    never_by_one = len(counted) > 3 and not np.any(np.diff(np.unique(counted)) == 1)
    if often_late or never_by_one:
        raise ValueError("the numbers do not count up as sequence numbers do. If they are such, call them 'seq'")


def _count_up(texts: list[str]) -> bool:
    """Whether flags in groups could as well be sequence numbers, such as 10, 11 and 100."""
    numbers = [int(text) for text in texts if len(text) < 6 and text.isdigit() and text == str(int(text))]
    return len(numbers) == len(texts) and numbers == sorted(set(numbers))


def _flags(name: str, ones: np.ndarray) -> Trace:
    if ARRIVED.search(name) and not LOST.search(name):
        raise ValueError(
            f"the flags are called {name[:40]!r}, but here 1 means lost: swap 0 and 1, and call them 'lost'"
        )
    return Trace(ones, reading=_FLAGS)
