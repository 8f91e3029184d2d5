"""Knows which visitors are connected, and for which of them a thread works."""

import contextlib
import threading
from collections.abc import Iterator

import streamlit as st

from . import internals

_MOST_WITHOUT_A_CROWD = 3  # One person may well have the page open so many times.

_present: set[str] = set()
_this_thread = threading.local()


def current() -> str | None:
    """Returns the visitor for whom this thread works, if there is one."""
    return internals.session_id() or getattr(_this_thread, "visitor", None)


@contextlib.contextmanager
def working_for(visitor: str | None, has_hung_up: threading.Event | None = None) -> Iterator[None]:
    """Names the visitor of a thread that draws no page. `has_hung_up` is set when their browser drops its request."""
    _this_thread.visitor, _this_thread.has_hung_up = visitor, has_hung_up
    try:
        yield
    finally:
        _this_thread.visitor = _this_thread.has_hung_up = None


def has_hung_up() -> bool:
    """Tells whether the browser has dropped the request for which this thread works."""
    event = getattr(_this_thread, "has_hung_up", None)
    return event is not None and event.is_set()


@st.cache_resource(scope="session", on_release=_present.discard, show_spinner=False)
def greet() -> str:
    """Counts the current visitor as present until their browser disconnects."""
    visitor = current() or ""
    _present.add(visitor)
    return visitor


def are_a_crowd() -> bool:
    return len(_present) > _MOST_WITHOUT_A_CROWD
