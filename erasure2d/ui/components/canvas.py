"""Painting on a picture, with mouse or finger."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import streamlit as st

from erasure2d.pipeline.painting import are_strokes
from erasure2d.ui.state.settings import assign, passing

_HTML = '<canvas role="img" aria-label="Paint here to lose more packets"></canvas>'
# A finger that moves up or down scrolls the page. One that taps, or starts sideways, paints.
_CSS = "canvas { position: absolute; width: 100%; height: 100%; cursor: crosshair; touch-action: pan-y pinch-zoom; }"
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "paint-canvas"
UNDO, CLEAR = "undo", "clear"  # the keys of two buttons. The canvas sends their presses in line with its strokes.
# Keys of the session state.
_REFUSED = "stroke-refused"
_CONFIRMED = "_last_edit"


def show(strokes: str, radius: int) -> bool:
    """Draws the canvas over a picture. It edits the setting `paint`.

    The browser's wish is a state and no event. So it comes again with every request, and none can be lost.
    Returns whether a stroke has just been refused, for lack of room.
    """
    confirmed = st.session_state.get(_CONFIRMED, 0)
    data = {"strokes": strokes, "radius": radius, "confirmed": confirmed, "buttons": [UNDO, CLEAR]}
    component = st.components.v2.component("paint_canvas", html=_HTML, css=_CSS, js=_JS)
    sent = component(key=_KEY, data=data, on_wish_change=passing(_KEY, take_wish))
    if take_wish(sent):  # A restarted server calls no callback.
        st.rerun()
    refused: bool = st.session_state.pop(_REFUSED, False)
    return refused


def take_wish(sent: Mapping[str, Any]) -> bool:
    """A wish is a rising number, and all the strokes that there should be. Returns whether it was new."""
    match sent.get("wish"):
        case [int(number), str(strokes)] if number > st.session_state.get(_CONFIRMED, 0):
            outcome = {"paint": strokes} if are_strokes(strokes) else {_REFUSED: True}
            assign(**outcome, **{_CONFIRMED: number})
            return True
    return False
