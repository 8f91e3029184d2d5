"""A visitor's code file."""

import streamlit as st

import codec
from erasure2d.ui.serving import shared_cache

from .own_files import CODE
from .settings import FILE, Settings, assign

INSPECTOR = "inspector"  # the key of the fold in Design that holds the uploader


def taken_in() -> bytes | None:
    """Returns the file in use. A new file becomes the code of the settings, until its visitor removes it."""
    had_one = CODE.held.value is not None
    content = CODE.take(_chosen)
    if not (st.session_state["view"] == "design" and st.session_state.get(INSPECTOR)):
        # The browser empties an uploader that is out of sight, which must not count as removing.
        CODE.held.source = None
    if had_one and content is None:
        stop_using()
    return content


def _chosen(_name: str, content: bytes) -> bytes:
    read(content)
    assign(code=FILE)
    return content


def read(content: bytes) -> codec.Code:
    return shared_cache.cached(("code", content), lambda: codec.code_from_json(content))


def stop_using() -> None:
    if st.session_state["code"] == FILE:
        assign(code=Settings.code)
