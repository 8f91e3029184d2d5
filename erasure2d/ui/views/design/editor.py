"""The grid of taps, with the memory, the entry that is shown, and the shapes to start from."""

from contextlib import suppress
from functools import partial

import numpy as np
import streamlit as st

from erasure2d.pipeline.taps import repair_components
from erasure2d.ui.components import elements
from erasure2d.ui.components.grids import symbol_grid
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import passing

from . import history, taps

_MEMORIES = ("Memory down", "Memory across")
_MOST_MEMORY = 16  # A larger grid is too fine to click. A typed code may have more.


def show(scene: Scene) -> None:
    code = scene.code
    st.caption("**Taps** *click to set: a repair packet sums the tiles that far up and left*")
    with st.container(key="taps", horizontal=True, gap="xsmall"):
        grid, beside = st.container(), st.container(key="beside-taps", gap="xsmall", width=132)
    with beside:
        for axis in range(2):
            _memory(scene, axis)
        entry = _entry(scene)
    with grid:
        shown = taps.of_entry(code, entry)
        symbol_grid.show_taps(shown, f"{entry} of {code.coefficients.shape}", partial(_change_entry, scene, entry))


def _change_entry(scene: Scene, entry: taps.Entry, wanted: np.ndarray) -> None:
    history.change(scene, taps.with_entry(scene.code, entry, wanted))


def starts(scene: Scene) -> None:
    """Draw the shapes. Without a click on one, the taps are those of the code in the bar."""

    def start_from(shape: str) -> None:
        with suppress(*elements.REFUSALS):  # The view says why there is no code.
            history.change(scene, taps.in_shape(scene.code, shape))

    st.caption("Start from", width="content")
    for shape in taps.SHAPES:
        st.button(shape, on_click=partial(start_from, shape))


def _memory(scene: Scene, axis: int) -> None:
    key = f"memory-{axis}"
    now = st.session_state[key] = scene.code.coefficients.shape[axis] - 1

    def resize(memory: int) -> None:
        if memory != now:  # A late request may report the value that is shown as a change.
            history.change(scene, taps.with_memory(scene.code, axis, memory))

    st.number_input(_MEMORIES[axis], 0, max(_MOST_MEMORY, now), now, key=key, on_change=passing(key, resize))


def _entry(scene: Scene) -> taps.Entry:
    code = scene.code
    entries = [(row, column) for row in repair_components(code) for column in range(code.k)]
    if len(entries) == 1:
        return entries[0]
    return st.selectbox(
        "Entry of G",
        entries,
        format_func=lambda entry: f"({entry[0] + 1}, {entry[1] + 1})",
        key="entry",
        help="Entry (p, t) has the taps with which packet p of a cell sums tile t of other cells.",
    )
