"""A visitor's loss trace. One that cannot be used leaves the current one in place."""

from typing import Any, NamedTuple

import streamlit as st

import channel
from erasure2d.ui.serving import internals

from .own_files import TRACE
from .trace_reading import read_trace

# Keys of the session state.
START = "trace_start"
COLUMN = "trace_column"
_HELD = "_trace"


class _Given(NamedTuple):
    content: str | bytes
    name: str
    column: str | None = None  # the one that was chosen
    columns: tuple[str, ...] = ()  # of these


class Held(NamedTuple):
    trace: channel.Trace | None = None
    name: str = "your trace"  # for a sentence. It holds the visitor's own text.
    problem: str | None = None  # with the latest file
    columns: tuple[str, ...] = ()  # of the latest file, if one can be chosen
    table: _Given | None = None  # that file
    unread: _Given | None = None


def held() -> Held:
    """Reads what has been given since the last run. That may have to wait, which a callback must not."""
    state = st.session_state
    found = state.get(_HELD, Held())
    if found.unread:
        found = _after_reading(found.unread, Held(found.trace, found.name))
    trace, start = found.trace, state.get(START, 0)
    if trace and trace.start != start:
        found = found._replace(trace=channel.Trace(trace.lost, start, trace.reading))
    state[_HELD] = found
    return found


def _after_reading(given: _Given, before: Held) -> Held:
    state = st.session_state
    try:
        trace = read_trace(given.content, given.column)
    except channel.ColumnError as error:
        state[COLUMN] = given.column
        return before._replace(problem=str(error), columns=error.columns, table=given)
    except ValueError as error:
        return before._replace(problem=str(error), columns=given.columns, table=given if given.columns else None)
    state[START] = 0
    TRACE.empty()  # or its ✕ would seem a second way to remove the trace
    if trace.reading and trace.reading.columns:
        state[COLUMN] = trace.reading.column
        return Held(trace, given.name, columns=trace.reading.columns, table=given)
    return Held(trace, given.name)


def give(value: Any) -> None:
    """For callbacks: the value of the uploader, or of the box for pasting."""
    before = st.session_state.get(_HELD, Held())
    given = None
    if isinstance(value, str) and value:
        given = _Given(value, "your pasted trace")
    elif hasattr(value, "getvalue"):
        given = _Given(value.getvalue(), f"your trace “{value.name}”")
        internals.remove_upload(value.file_id)
    st.session_state[_HELD] = Held(before.trace, before.name, unread=given)


def choose_column(column: str) -> None:
    before = st.session_state.get(_HELD, Held())
    if before.table:
        st.session_state[_HELD] = before._replace(unread=before.table._replace(column=column, columns=before.columns))


def remove() -> None:
    st.session_state[_HELD] = Held()
    TRACE.empty()
