"""A visitor's code file. One that cannot be used leaves the current code in place."""

from typing import Any, NamedTuple

import streamlit as st

import codec
from erasure2d.ui.serving import shared_cache

from .settings import FILE, OWN, Settings, assign

_HELD = "_code_file"  # in the session state


class Held(NamedTuple):
    content: bytes | None = None
    problem: str | None = None  # with the latest file
    unread: bytes | None = None


def held() -> Held:
    """Reads what has been given since the last run. That may have to wait, which a callback must not."""
    found = st.session_state.get(_HELD, Held())
    if found.unread is not None:
        try:
            read(found.unread)
        except ValueError as error:
            found = Held(found.content, problem=str(error))
        else:
            found = Held(found.unread)
            assign(code=FILE, example=OWN)
        st.session_state[_HELD] = found
    return found


def read(content: bytes) -> codec.Code:
    return shared_cache.cached(("code", content), lambda: codec.code_from_json(content))


def give(file: Any) -> None:
    """For the uploader's callback. Its ✕ gives None."""
    before = st.session_state.get(_HELD, Held())
    if hasattr(file, "getvalue"):
        st.session_state[_HELD] = Held(before.content, unread=file.getvalue())
    elif before.problem:
        st.session_state[_HELD] = Held(before.content)
    elif file is None:
        remove()


def remove() -> None:
    st.session_state[_HELD] = Held()
    if st.session_state["code"] == FILE:
        assign(code=Settings.code)
