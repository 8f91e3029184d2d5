"""The modules that the page loads once: for its address bar, its pictures and its sliders."""

from pathlib import Path

import streamlit as st

_SOURCES = {file.name: file.read_text("utf-8") for file in sorted(Path(__file__).with_name("modules").glob("*.js"))}
_LOADER = _SOURCES.pop("loader.js")


def load() -> None:
    """They come with the page's own messages, so whoever can see the page gets them."""
    data = {"sources": _SOURCES, "entries": ["tiled_picture.js", "held_sliders.js", "address.js"]}
    st.components.v2.component("modules", js=_LOADER)(key="script", data=data)
