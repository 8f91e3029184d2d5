"""A visitor's own files live in memory alone, and so can be lost. That is told, and never passed over.

The address bar names the kinds that a scene has. A new session that finds them there knows that they are gone.
"""

import secrets
from typing import Any, NamedTuple

import streamlit as st

IN_LINK = "own"
# Keys of the session state.
_GONE = "_files_gone"
_ENDINGS = "_uploader_endings"
_SEEN = "_files_seen"


class Slot(NamedTuple):
    kind: str  # in the link
    name: str  # of its uploader

    @property
    def is_gone(self) -> bool:
        return self.kind in st.session_state[_GONE]

    def key(self, name: str | None = None) -> str:
        """Of its uploader, or of another widget that is emptied with it."""
        return (name or self.name) + st.session_state[_ENDINGS].get(self.kind, "")

    def empty(self) -> None:
        """Only an uploader with a new key forgets its file."""
        st.session_state[_ENDINGS][self.kind] = f"-{secrets.token_hex(4)}"

    def stop_telling(self) -> None:
        st.session_state[_GONE].discard(self.kind)

    def has_lost(self, file: Any) -> bool:
        """Whether the uploader's `file` is one that the browser lists, and that this session never had."""
        if hasattr(file, "getvalue"):
            st.session_state[_SEEN].add(file.file_id)
        elif file is not None and file.file_id not in st.session_state[_SEEN]:
            self._lose()
            return True
        return False

    def _lose(self) -> None:
        st.session_state[_GONE].add(self.kind)
        self.empty()


PICTURE = Slot("picture", "upload")
TRACE = Slot("trace", "trace_upload")
CODE = Slot("code", "code_upload")
SLOTS = (PICTURE, TRACE, CODE)


def are_kinds(text: str) -> bool:
    """Whether `text` is a value of `IN_LINK`."""
    return set(text.split(".")) <= {slot.kind for slot in SLOTS}


def read_link() -> None:
    """At the start of a session."""
    if _GONE in st.session_state:
        return
    st.session_state.update({_GONE: set(), _ENDINGS: {}, _SEEN: set()})
    for slot in SLOTS:
        if slot.kind in st.query_params.get(IN_LINK, "").split("."):
            slot._lose()


def for_link(held: list[Slot]) -> dict[str, str]:
    """Those that are gone stay in it until they are replaced or given up, so that a second reload tells of them too."""
    kinds = [slot.kind for slot in SLOTS if slot in held or slot.is_gone]
    return {IN_LINK: ".".join(kinds)} if kinds else {}
