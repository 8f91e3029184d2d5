"""Drawing the whole page where Streamlit would draw only a fragment.

A button within a fragment may change a control outside it. And a browser sends all that happens in one moment as one
request, so a click outside a fragment may arrive as a request for that fragment alone.
"""

from typing import Any

import streamlit as st

from .settings import assign

_IS_WANTED = "_redraw_page"  # in the session state


def whole_page(**changes: Any) -> None:
    """Changes settings from a callback, as `assign` does, and has the whole page drawn next."""
    assign(**changes, **{_IS_WANTED: True})


def begin_page() -> None:
    st.session_state[_IS_WANTED] = False


def begin_fragment() -> None:
    """Leaves the fragment for the whole page, if that is wanted."""
    if st.session_state[_IS_WANTED]:
        st.rerun()
