"""Your own link: a loss trace, uploaded or pasted."""

import io

import numpy as np
import streamlit as st

import channel
from erasure2d.lab.report import percent
from erasure2d.ui import elements
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import assign, widget

_FLAGS, _PROBLEM, _START = "_trace_flags", "_trace_problem", "trace_start"


def current_trace() -> channel.Trace | None:
    """It stays in the session when this view is left."""
    flags = st.session_state.get(_FLAGS)
    return None if flags is None else channel.Trace(flags, st.session_state.get(_START, 0))


def show(scene: Scene) -> None:
    st.markdown(
        "**Your own link.** Record it with `ping -c 1000 example.org > trace.txt` (on Windows, `-n` for `-c`). "
        "Flags, with 1 for lost, and the sequence numbers that arrived will do too."
    )
    left, right = st.columns(2)
    left.file_uploader(
        "Upload a loss trace", key="trace_upload", on_change=_load, args=("trace_upload",), max_upload_size=100
    )
    right.text_area("Or paste one", key="trace_text", on_change=_load, args=("trace_text",), height=68)
    if problem := st.session_state.get(_PROBLEM):
        elements.show_problem(f"This trace cannot be used: {problem}")
    if scene.trace is None:
        return
    st.markdown(
        _summary(scene.trace.lost)
        + " It adds to the sliders' losses in the other views too, and repeats if it is too short."
    )
    st.slider("Start in the trace, at packet", 0, max(len(scene.trace.lost) - 1, 1), **widget(_START))
    with st.container(horizontal=True):
        alone = {"loss": 0, "burst": 0, "race_loss": 0, "race_rows": 0}
        st.button("Set the sliders' losses to 0", on_click=assign, kwargs=alone)
        st.button("Remove the trace", icon=":material/delete:", on_click=assign, kwargs={_FLAGS: None})


def _load(key: str) -> None:
    """A trace that cannot be used leaves the current one in place."""
    given = st.session_state[key]
    assign(**{_PROBLEM: None})
    if given:
        try:
            trace = channel.load_trace(io.StringIO(given) if isinstance(given, str) else io.BytesIO(given.getvalue()))
        except ValueError as error:
            assign(**{_PROBLEM: str(error)})
        else:
            assign(**{_FLAGS: trace.lost, _START: 0})


def _summary(lost: np.ndarray) -> str:
    edges = np.flatnonzero(np.diff(lost, prepend=False, append=False))
    runs = edges[1::2] - edges[::2]
    detail = (
        f". Runs of losses: {len(runs):,}, of {runs.mean():.1f} on average, {runs.max():,} at most" if len(runs) else ""
    )
    return f"The trace loses {percent(lost.mean())} of its {len(lost):,} packets{detail}."
