"""Your own network: a loss trace, uploaded or pasted."""

import numpy as np
import streamlit as st

from erasure2d.ui.components import elements
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state import own_trace
from erasure2d.ui.state.own_files import TRACE
from erasure2d.ui.state.own_trace import COLUMN, PASTED, START
from erasure2d.ui.state.settings import assign, choice, widget
from erasure2d.wording import counted, percent


def show(scene: Scene) -> None:
    st.markdown(
        "**Your own network.** Record it with `ping -c 1000 example.org > trace.txt` (on Windows, `-n` for `-c`). "
        "Flags, with 1 for lost, the sequence numbers that arrived, and Wireshark's packet list will do too."
    )
    menus.uploader(TRACE, "Upload a loss trace", max_upload_size=100)
    st.text_area("Or paste one", key=TRACE.key(PASTED), height=68)
    held = TRACE.held
    if held.problem:
        elements.show_problem(f"This trace cannot be used: {held.problem}")
    if columns := own_trace.columns():
        st.selectbox("Column to read", **choice(COLUMN, columns))
    if scene.trace is None:
        return
    if held.problem:
        st.caption("The trace from before is still in use:")
    st.markdown(f"In use: {elements.literal(held.value.name)}.")
    st.text(scene.trace.describe())  # this quotes the file, so it must not be read as Markdown
    st.markdown(
        _summary(scene.trace.lost)
        + " It adds to the sliders' losses in the other views too, and repeats if it is too short."
    )
    st.slider("Start in the trace, at packet", 0, max(len(scene.trace.lost) - 1, 1), **widget(START, 0))
    with st.container(horizontal=True):
        alone = {"loss": 0, "burst": 0, "race_loss": 0, "race_rows": 0}
        st.button("Set the sliders' losses to 0", on_click=assign, kwargs=alone)
        st.button("Remove the trace", icon=":material/delete:", on_click=held.remove)


def _summary(lost: np.ndarray) -> str:
    edges = np.flatnonzero(np.diff(lost, prepend=False, append=False))  # each run's start, and then its end
    runs = edges[1::2] - edges[::2]
    text = f"The trace loses {percent(lost.mean())} of its {counted(len(lost), 'packet')}."
    if len(runs) == 1:
        text += f" It has one run of losses, of {counted(runs[0], 'packet')}."
    elif len(runs):
        text += f" Runs of losses: {len(runs):,}, of {runs.mean():.1f} on average, {runs.max():,} at most."
    return text
