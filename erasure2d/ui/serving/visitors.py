"""Who is here."""

import streamlit as st

from erasure2d.ui import internals

_MOST_WITHOUT_A_CROWD = 3  # one person may well have the page open so many times

_present: set[str] = set()


def current() -> str | None:
    """The visitor for whom this thread draws the page. None in any other thread."""
    return internals.session_id()


@st.cache_resource(scope="session", on_release=_present.discard, show_spinner=False)
def greet() -> str:
    """The current visitor counts until their browser disconnects."""
    visitor = current() or ""
    _present.add(visitor)
    return visitor


def are_a_crowd() -> bool:
    return len(_present) > _MOST_WITHOUT_A_CROWD
