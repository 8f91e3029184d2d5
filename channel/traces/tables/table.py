"""Which column of a table is the trace: the one that the user names, the only one, or the one whose name says so."""

import re

import numpy as np

from channel.traces.counters import check_length
from channel.traces.hosts import check_single
from channel.traces.reading import ColumnError
from channel.traces.trace import Trace

from . import values
from .layout import Table
from .values import LOST_NAMES, NUMERIC, SEQUENCE_NAMES, plain

_ROW_NUMBERS = ("No.", "Nr.", "frame.number")  # A display filter of Wireshark leaves gaps in these.
_STREAM = re.compile(
    r"(?:ip|rtp)?(?:dev|device|ssrc|src|source|from|sender|node|sensor|host|target|dst|destination|stream|flow)"
    r"(?:id|eui|name|addr|address|ip)?"
)
_TOTAL = re.compile(r"\n *(?:grand |sub)?(?:total|sum|average|mean):? *\n")
_LOSS = re.compile(rf"\n *(?:{values.LOSS_WORDS}) *\n")


def read(text: str, wanted: str | None) -> Trace:
    table = Table(text)
    names = table.names
    if (len(names) == 1 or (wanted is None and not any(names))) and plain(names[0]) not in SEQUENCE_NAMES:
        # Bare flags may be run together, and too many to be read as cells.
        digits = table.body.encode(errors="replace").translate(None, b" \t\n,;|\"'")
        if digits and not digits.strip(b"01") and (wanted or "1").lower() in ("1", names[0].lower()):
            check_length(len(digits))
            return values.flags_trace(names[0], np.frombuffer(digits, np.uint8) == ord("1"))
    labels = [name if name and names.count(name) == 1 else str(place) for place, name in enumerate(names, 1)]
    chosen = _evident_column(names, labels) if wanted is None else _named_column(labels, wanted)
    column, telling = _scan(table, chosen)
    try:
        if names[chosen] in _ROW_NUMBERS:
            raise ValueError("Wireshark numbers the rows of its list, which tells nothing of lost packets")
        trace = values.column_trace(names[chosen], column, table.line_of)
    except ValueError as error:
        raise _ask(f"in column {labels[chosen]!r}, {error}", labels) if len(names) > 1 else error from None
    if wanted is None and telling:
        raise _ask(f"column {labels[telling[0]]!r} may tell of loss too", labels)
    may_list_all = plain(names[chosen]) in {*SEQUENCE_NAMES} - {*values.ONE_WAY_NAMES} and len(names) > 1
    if wanted is None and may_list_all and not trace.lost.any():
        raise _ask(f"column {labels[chosen]!r} has no gaps, so it may list what was sent", labels)
    if trace.reading and names != [""]:
        trace.reading = trace.reading._replace(column=labels[chosen], columns=tuple(labels))
    return trace


def _ask(cause: str, labels: list[str]) -> ColumnError:
    listed = ", ".join(repr(label[:40]) for label in labels[:20]) + (", ..." if labels[20:] else "")
    return ColumnError(f"{cause}. Name the column to read, one of {listed}", labels)


def _named_column(labels: list[str], wanted: str) -> int:
    places = [str(place + 1) for place in range(len(labels))]
    for choices, name in ((labels, wanted), ([*map(str.lower, labels)], wanted.strip().lower()), (places, wanted)):
        if choices.count(name) == 1:
            return choices.index(name)
    raise _ask(f"the table has no column {wanted[:40]!r}", labels)


def _evident_column(names: list[str], labels: list[str]) -> int:
    outcomes = [i for i, name in enumerate(names) if plain(name) in (*LOST_NAMES, "status", "received")]
    known = outcomes or [i for i, name in enumerate(names) if plain(name) in SEQUENCE_NAMES]
    if len(names) == 1 or len(known) == 1:
        return known[0] if known else 0
    cause = "several columns could each be the trace" + ("" if known else ", and no column is called 'seq' or 'lost'")
    if {*names} & {*_ROW_NUMBERS}:
        cause += ". Wireshark's row numbers tell nothing: decode the stream as RTP, or add a column for its counter"
    raise _ask(cause, labels)


def _scan(table: Table, chosen: int) -> tuple[np.ndarray, list[int]]:
    """The values of a column, and the other columns that tell of loss. Refuses totals and a second stream."""
    parts, telling, first_cells = [], [], []
    streams: dict[int, list[str]] = {i: [] for i, name in enumerate(table.names) if _STREAM.fullmatch(plain(name))}
    for chunk in table.chunks():
        parts.append(values.values_of(chunk[chosen]))
        rows = chunk[parts[-1] != values.EMPTY]
        first_cells += rows[0].iloc[-4:].tolist()
        for index in chunk.columns.drop(chosen):
            words = "\n".join(["", *chunk[index].tolist(), ""]).lower()
            is_counter = plain(table.names[index]) in SEQUENCE_NAMES
            if _LOSS.search(words) or (is_counter and (np.diff(values.values_of(chunk[index])) > 1).any()):
                telling.append(index)
            if _TOTAL.search(words) and _TOTAL.search("\n".join(["", *rows[index], ""]).lower()):
                raise ValueError("the table has a row of totals, which is no packet: remove it")
            if index in streams:
                streams[index] += [cell.strip() for cell in rows[index].unique() if cell.strip(" *-")]
                check_single(streams[index], f"streams in column {table.names[index]!r}")
    if not first_cells:
        raise ValueError(f"the column {table.names[chosen] or chosen + 1!r} is empty")
    if chosen and [bool(NUMERIC.fullmatch(cell.strip())) for cell in first_cells[-4:]] == [True, True, True, False]:
        raise ValueError("the last row lacks the others' time or number, so it looks like a row of totals: remove it")
    return np.concatenate(parts), telling
