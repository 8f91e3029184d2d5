"""Values that a callback has given to controls, and that the browser may not know yet.

Every request carries the values of all controls. The page asks for tracks by itself, perhaps just after a click.
That request still has the values from before the click, and would undo it.
"""

from typing import Any, NamedTuple

import streamlit as st

_CHANGES = "_overruled"  # in the session state


class _Change(NamedTuple):
    before: Any
    after: Any


def note(values: dict[str, Any]) -> None:
    """Before they are assigned."""
    state = st.session_state
    changes = state.setdefault(_CHANGES, {})
    for key, value in values.items():
        is_control = key in state and not key.startswith("_")
        if is_control and state[key] != value:
            changes[key] = _Change(state[key], value)


def forget_those_moved() -> None:
    """Before drawing. What the visitor has moved since is theirs, even if they have moved it back."""
    state = st.session_state
    changes = state.get(_CHANGES, {})
    state[_CHANGES] = {key: change for key, change in changes.items() if state.get(key) == change.after}


def take_those_undone() -> dict[str, Any]:
    """The assigned values that this request has set back. All are forgotten, as the next request will know them."""
    state = st.session_state
    changes = state.pop(_CHANGES, {})
    return {key: change.after for key, change in changes.items() if state.get(key) == change.before}
