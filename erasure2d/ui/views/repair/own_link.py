"""Your own link: a loss trace, uploaded or pasted."""

from typing import NamedTuple

import numpy as np
import streamlit as st

import channel
from erasure2d.ui.components import elements
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import internals
from erasure2d.ui.state.own_files import TRACE
from erasure2d.ui.state.settings import assign, widget
from erasure2d.ui.state.trace_reading import read_trace
from erasure2d.wording import counted, percent

# Keys of the session state.
_TRACE = "_trace"
_PROBLEM = "_trace_problem"
START = "trace_start"
_NAME = "_trace_name"
_GIVEN_NAME = "_trace_given"  # of the latest file, which may have been refused
_TABLE = "_trace_table"
_COLUMN = "trace_column"


class _Table(NamedTuple):
    """The latest file, kept while one of its columns can be chosen."""

    content: str | bytes
    columns: tuple[str, ...]


def current_trace() -> channel.Trace | None:
    """It stays in the session when its fold is closed."""
    trace = st.session_state.get(_TRACE)
    return None if trace is None else channel.Trace(trace.lost, st.session_state.get(START, 0), trace.reading)


def trace_name() -> str:
    """For a sentence. It holds the visitor's own text."""
    return st.session_state.get(_NAME, "your trace")


def show(scene: Scene) -> None:
    st.markdown(
        "**Your own link.** Record it with `ping -c 1000 example.org > trace.txt` (on Windows, `-n` for `-c`). "
        "Flags, with 1 for lost, the sequence numbers that arrived, and Wireshark's packet list will do too."
    )
    left, right = st.columns(2)
    with left:
        menus.uploader(TRACE, "Upload a loss trace", on_change=_load, args=(TRACE.key(),), max_upload_size=100)
    text_key = TRACE.key("trace_text")
    right.text_area("Or paste one", key=text_key, on_change=_load, args=(text_key,), height=68)
    if problem := st.session_state.get(_PROBLEM):
        elements.show_problem(f"This trace cannot be used: {problem}")
    if table := st.session_state.get(_TABLE):
        st.selectbox("Column to read", table.columns, index=None, on_change=_choose_column, **widget(_COLUMN))
    if scene.trace is None:
        return
    if problem:
        st.caption("The trace from before is still in use:")
    st.markdown(f"In use: {elements.literal(trace_name())}.")
    st.text(scene.trace.describe())  # not Markdown: it quotes the file
    st.markdown(
        _summary(scene.trace.lost)
        + " It adds to the sliders' losses in the other views too, and repeats if it is too short."
    )
    st.slider("Start in the trace, at packet", 0, max(len(scene.trace.lost) - 1, 1), **widget(START))
    with st.container(horizontal=True):
        alone = {"loss": 0, "burst": 0, "race_loss": 0, "race_rows": 0}
        st.button("Set the sliders' losses to 0", on_click=assign, kwargs=alone)
        st.button("Remove the trace", icon=":material/delete:", on_click=_remove)


def _remove() -> None:
    assign(**{_TRACE: None, _TABLE: None, _PROBLEM: None})
    TRACE.empty()


def _load(key: str) -> None:
    state = st.session_state
    given = state[key]
    assign(**{_PROBLEM: None, _TABLE: None, _COLUMN: None})
    if isinstance(given, str) and given:
        state[_GIVEN_NAME] = "your pasted trace"
        _read(given, column=None)
    elif hasattr(given, "getvalue"):
        state[_GIVEN_NAME] = f"your trace “{given.name}”"
        _read(given.getvalue(), column=None)
        internals.remove_upload(given.file_id)


def _choose_column() -> None:
    if table := st.session_state.get(_TABLE):
        _read(table.content, st.session_state[_COLUMN])


def _read(content: str | bytes, column: str | None) -> None:
    """A trace that cannot be used leaves the current one in place."""
    state = st.session_state
    # This stays only if a move of the visitor's ends the run while the trace waits for its turn.
    state[_PROBLEM] = "a change on the page came before it was read. Please give it again"
    try:
        trace = read_trace(content, column)
    except channel.ColumnError as error:
        state[_PROBLEM] = str(error)
        state[_TABLE] = _Table(content, error.columns)
    except ValueError as error:
        state[_PROBLEM] = str(error)
    else:
        state[_PROBLEM] = None
        state[_TRACE] = trace
        state[_NAME] = state[_GIVEN_NAME]
        state[START] = 0
        TRACE.empty()  # or its ✕ would seem a second way to remove the trace
        if trace.reading and trace.reading.columns:
            state[_TABLE] = _Table(content, trace.reading.columns)
            state[_COLUMN] = trace.reading.column


def _summary(lost: np.ndarray) -> str:
    edges = np.flatnonzero(np.diff(lost, prepend=False, append=False))  # each run's start, and then its end
    runs = edges[1::2] - edges[::2]
    text = f"The trace loses {percent(lost.mean())} of its {counted(len(lost), 'packet')}."
    if len(runs) == 1:
        text += f" It has one run of losses, of {counted(runs[0], 'packet')}."
    elif len(runs):
        text += f" Runs of losses: {len(runs):,}, of {runs.mean():.1f} on average, {runs.max():,} at most."
    return text
