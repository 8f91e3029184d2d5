"""Frames on a picture, which are moved by pointer or keyboard."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from erasure2d.ui.state.settings import passing

_CSS = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_JS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")


class Handle(NamedTuple):
    """Lengths are shares of the picture. A handle touches the left edge at x = 0 and the right at 1; y runs down."""

    label: str
    x: float
    y: float
    width: float
    height: float
    sliders: Mapping[str, str] = {}  # "x" or "y" may name a slider, in percent, that follows a handle held alone.


def show(name: str, handles: Sequence[Handle], on_move: Callable[[list[tuple[float, float]]], None]) -> None:
    """Draws the handles over a picture. `on_move` gets x and y of every handle."""
    key = f"handles-{name}"

    def pass_on(sent: dict[str, Any]) -> None:
        """Checks the places first, as the browser may send anything."""
        try:
            places = np.array(sent.get("moved"), float).reshape(len(handles), 2)
        except (TypeError, ValueError):
            return
        if np.all((places >= 0) & (places <= 1)):
            on_move([(x, y) for x, y in places.tolist()])

    component = st.components.v2.component("handles", html='<div class="area"></div>', css=_CSS, js=_JS)
    component(key=key, data=[handle._asdict() for handle in handles], on_moved_change=passing(key, pass_on))
