"""Painting on a picture, with mouse or finger."""

from pathlib import Path

import streamlit as st

from erasure2d.link.painting import are_strokes

_HTML = '<canvas role="img" aria-label="Paint here to lose more packets"></canvas>'
# A finger that moves up or down scrolls the page. One that taps, or starts sideways, paints.
_CSS = "canvas { position: absolute; width: 100%; height: 100%; cursor: crosshair; touch-action: pan-y pinch-zoom; }"
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "paint-canvas"
_REFUSED = "stroke-refused"


def show(strokes: str, radius: int) -> bool:
    """As the overlay of a picture. A finished stroke is added to the setting `paint`.

    Returns whether a stroke has just been refused, for lack of room.
    """
    refused: bool = st.session_state.pop(_REFUSED, False)
    component = st.components.v2.component("paint_canvas", html=_HTML, css=_CSS, js=_JS)
    component(
        key=_KEY, data={"strokes": strokes, "radius": radius, "refused": refused}, on_strokes_change=_keep_strokes
    )
    return refused


def _keep_strokes() -> None:
    strokes = st.session_state[_KEY].get("strokes")
    if isinstance(strokes, str) and are_strokes(strokes):
        st.session_state.paint = strokes
    elif strokes:
        st.session_state[_REFUSED] = True
