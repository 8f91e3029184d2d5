"""The ES modules in modules/: those that the page loads once, and those of single components."""

import re
from pathlib import Path
from typing import Any

import streamlit as st

SOURCES = {file.name: file.read_text("utf-8") for file in Path(__file__).with_name("modules").glob("*.js")}
LOADER = SOURCES["loader.js"]
_IMPORT = re.compile(r'^import .*"\./(\w+\.js)";$', re.MULTILINE)


def for_loader(*entries: str) -> dict[str, Any]:
    """The names of these modules, and their texts with those of all that they import."""
    names = list(entries)
    for name in names:  # The list grows while we go through it.
        names += [other for other in _IMPORT.findall(SOURCES[name]) if other not in names]
    return {"entries": entries, "sources": {name: SOURCES[name] for name in names}}


_PAGES_OWN = for_loader(
    "tiled_picture.js", "held_sliders.js", "address.js", "clipboard.js", "focus.js", "uploads.js", "dropping.js"
)


def load() -> None:
    """Loads the page's modules. They come with its own messages, so whoever can see the page gets them."""
    st.components.v2.component("modules", js=LOADER)(key="script", data=_PAGES_OWN)
