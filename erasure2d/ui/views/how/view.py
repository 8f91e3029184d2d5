"""How it works: a code small enough to follow by hand, what the real one sends, and its decoder at work."""

import streamlit as st

from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, widget

from . import lesson, sent, watch

_TITLES = {"lesson": "A small code, by hand", "sent": "What is sent", "watch": "Watch it decode"}
_PARTS = {"lesson": lesson.show, "sent": sent.show, "watch": watch.show}


def show(scene: Scene) -> None:
    st.radio(
        "Part",
        ALLOWED["part"],
        format_func=_TITLES.__getitem__,
        **widget("part"),
        horizontal=True,
        label_visibility="collapsed",
    )
    _PARTS[scene.settings.part](scene)
