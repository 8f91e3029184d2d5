"""A picture to paint on, with mouse or finger."""

from pathlib import Path

import streamlit as st

from erasure2d.link.painting import are_strokes
from erasure2d.pictures.png import data_url

_HTML = '<div><img alt="The damaged picture: paint on it to lose more"><canvas></canvas></div>'
_CSS = """
div { position: relative; width: fit-content; }
img { display: block; max-width: 100%; max-height: 52vh; }
canvas { position: absolute; inset: 0; width: 100%; height: 100%; cursor: crosshair; touch-action: none; }
"""
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_KEY = "paint-canvas"


def paint_on(png: bytes, strokes: str, radius: int) -> None:
    """Draw the canvas. A finished stroke is added to the setting `paint`."""
    component = st.components.v2.component("paint_canvas", html=_HTML, css=_CSS, js=_JS)
    data = {"picture": data_url(png), "strokes": strokes, "radius": radius}
    component(key=_KEY, data=data, on_strokes_change=_keep_strokes)


def _keep_strokes() -> None:
    strokes = st.session_state[_KEY].get("strokes")
    if isinstance(strokes, str) and are_strokes(strokes):
        st.session_state.paint = strokes
    elif strokes:
        st.toast("There is no room for more strokes. Undo some, or use a larger brush.")
