"""Painting on a picture, with mouse or finger."""

from pathlib import Path
from typing import Any

import streamlit as st

from erasure2d.link.painting import are_strokes

_HTML = '<canvas role="img" aria-label="Paint here to lose more packets"></canvas>'
# A finger that moves up or down scrolls the page. One that taps, or starts sideways, paints.
_CSS = "canvas { position: absolute; width: 100%; height: 100%; cursor: crosshair; touch-action: pan-y pinch-zoom; }"
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "paint-canvas"
UNDO, CLEAR = "undo", "clear"  # the keys of two buttons. The canvas sends their presses in line with its strokes.
# Keys of the session state.
_REFUSED = "stroke-refused"
_CONFIRMED = "_last_edit"


def show(radius: int) -> bool:
    """As the overlay of a picture. It edits the setting `paint`.

    Returns whether a stroke has just been refused, for lack of room.
    """
    data = {"radius": radius, "confirmed": st.session_state.get(_CONFIRMED, 0), "buttons": [UNDO, CLEAR]}
    component = st.components.v2.component("paint_canvas", html=_HTML, css=_CSS, js=_JS)
    component(key=_KEY, data=data, on_edits_change=lambda: take_edits(st.session_state[_KEY].get("edits")))
    refused: bool = st.session_state.pop(_REFUSED, False)
    return refused


def take_edits(edits: Any) -> None:
    """Each is a number and a stroke, UNDO or CLEAR. The browser repeats them until they are confirmed."""
    state = st.session_state
    for entry in edits if isinstance(edits, list) else []:
        match entry:
            case [int(number), str(edit)] if number > state.get(_CONFIRMED, 0):
                state[_CONFIRMED] = number
                strokes = _edited(state["paint"], edit)
                if are_strokes(strokes):
                    state["paint"] = strokes
                else:
                    state[_REFUSED] = True


def _edited(strokes: str, edit: str) -> str:
    if edit == CLEAR:
        return ""
    if edit == UNDO:
        without_last_stroke, _, _ = strokes.rpartition("-")
        return without_last_stroke
    return f"{strokes}-{edit}" if strokes else edit
