"""A visitor's loss trace, and the choice of its column."""

from typing import NamedTuple

import streamlit as st

import channel

from .own_files import TRACE
from .trace_reading import read_trace

# Keys of the session state.
START = "trace_start"
COLUMN = "trace_column"
PASTED = "trace_text"
_TABLE = "_trace_table"  # the latest file, if one of its columns can be chosen


class _Table(NamedTuple):
    name: str | None
    content: str | bytes
    column: str | None  # the one that was read
    columns: tuple[str, ...]


class _InUse(NamedTuple):
    trace: channel.Trace
    name: str  # Sentences call the trace by this name, which holds the visitor's own text.
    table: _Table | None


def taken_in() -> channel.Trace | None:
    state, held = st.session_state, TRACE.held
    table, column, start = state.get(_TABLE), state.get(COLUMN), state.get(START, 0)
    if table and column in table.columns and column != table.column:
        TRACE.try_reading(COLUMN, _read, table.name, table.content, column, table.columns)
    TRACE.take(_read)
    TRACE.take(_read, PASTED)
    if held.source:
        state[START] = start = 0
        held.empty_widgets()  # Otherwise the uploader's ✕ would seem a second way to remove the trace.
    if not held.problem and state.get(_TABLE) is not (table := held.value and held.value.table):
        _offer(table)
    if held.value and (trace := held.value.trace).start != start:
        held.value = held.value._replace(trace=channel.Trace(trace.lost, start, trace.reading))
    return held.value and held.value.trace


def columns() -> tuple[str, ...]:
    return table.columns if (table := st.session_state.get(_TABLE)) else ()


def _read(name: str | None, content: str | bytes, column: str | None = None, known: tuple[str, ...] = ()) -> _InUse:
    try:
        trace = read_trace(content, column)
    except ValueError as error:
        known = error.columns if isinstance(error, channel.ColumnError) else known
        _offer(_Table(name, content, column, known) if known else None)
        raise
    reading = trace.reading
    table = _Table(name, content, reading.column, reading.columns) if reading and reading.columns else None
    return _InUse(trace, f"your trace “{name}”" if name else "your pasted trace", table)


def _offer(table: _Table | None) -> None:
    st.session_state.update({_TABLE: table, COLUMN: table and table.column})
