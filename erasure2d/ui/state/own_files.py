"""A visitor's own files. Each is read once, and is then either in use or refused.

They live in memory alone, and so can be lost. The address bar names the kinds that a scene has, and a new session that
finds them there tells that they are gone.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from erasure2d.ui.serving import internals

IN_LINK = "own"


@dataclass
class Held:
    """What one session has of one kind of file."""

    is_gone: bool = False
    value: Any = None  # what was read from the file in use
    source: str | None = None  # the key of the widget that gave that file
    problem: str | None = None  # why a file was refused, for as long as its widget lists it
    ending: str = ""  # the ending of the widgets' keys
    listed: dict[str, str | None] = field(default_factory=dict)  # each widget's file id or pasted text
    seen: set[str] = field(default_factory=set)  # the ids of all files that have arrived

    def empty_widgets(self) -> None:
        """Only an uploader with a new key forgets its file."""
        self.ending, self.source, self.listed = f"-{secrets.token_hex(4)}", None, {}

    def remove(self) -> None:
        self.value = self.problem = None
        self.empty_widgets()


class Slot(NamedTuple):
    """The place for one kind of file: a picture, a trace or a code."""

    kind: str  # its word in the link
    name: str  # the name of its uploader

    @property
    def held(self) -> Held:
        if (key := f"_own_{self.kind}") not in st.session_state:
            st.session_state[key] = Held()
            if self.kind in st.query_params.get(IN_LINK, "").split("."):
                self._lose()
        return st.session_state[key]

    def key(self, name: str | None = None) -> str:
        """Returns the key of the slot's uploader, or of the widget `name`, which is emptied with it."""
        return (name or self.name) + self.held.ending

    def take(self, read: Callable[[Any, Any], Any], widget: str | None = None) -> Any:
        """Gives anything new in the uploader, or in `widget`, to `read(name, content)`. Returns the value in use.

        No callback does this: reading may wait, and Streamlit also calls back for a file that we have let go of.
        """
        key, held = self.key(widget), self.held
        given: Any = st.session_state.get(key)
        mark = getattr(given, "file_id", given or None)
        if mark == held.listed.get(key):
            return held.value
        if not given:  # The visitor has removed the file, or the widget is no longer drawn.
            held.problem = None
            if held.source == key and key in st.session_state:
                held.value = None
        elif isinstance(given, str):
            self.try_reading(key, read, None, given)
        elif hasattr(given, "getvalue"):
            held.seen.add(given.file_id)
            self.try_reading(key, read, given.name, given.getvalue())
        held.listed[key] = mark
        if hasattr(given, "getvalue"):  # The file is freed last, as a run that is cut short must leave it to the next.
            given.truncate(0)
            internals.remove_upload(given.file_id)
        return held.value

    def try_reading(self, source: str, read: Callable[..., Any], *given: Any) -> None:
        """A file that is refused leaves the one in use in place."""
        try:
            value = read(*given)
        except ValueError as error:
            self.held.problem, self.held.source = str(error), None
        else:
            held = self.held  # This asks Streamlit, which ends the run if a newer one has begun during the reading.
            held.value, held.problem, held.source = value, None, source

    def stop_telling(self) -> None:
        self.held.is_gone = False

    def has_lost(self, file: Any) -> bool:
        """Tells whether the uploader's `file` is one that the browser lists, and that this session never had."""
        if file is None or hasattr(file, "getvalue") or file.file_id in self.held.seen:
            return False
        self._lose()
        return True

    def _lose(self) -> None:
        held = self.held
        if held.source == self.key():  # the file in use was being replaced
            held.value = None
        held.is_gone, held.problem = True, None
        held.empty_widgets()


PICTURE = Slot("picture", "upload")
TRACE = Slot("trace", "trace_upload")
CODE = Slot("code", "code_upload")
SLOTS = (PICTURE, TRACE, CODE)


def are_kinds(text: str) -> bool:
    """Tells whether `text` is a value of `IN_LINK`."""
    return set(text.split(".")) <= {slot.kind for slot in SLOTS}


def for_link(in_use: list[Slot]) -> dict[str, str]:
    """Names the kinds of file in the link. A file that is gone stays named, so that a second reload tells of it too."""
    kinds = [slot.kind for slot in SLOTS if slot in in_use or slot.held.is_gone]
    return {IN_LINK: ".".join(kinds)} if kinds else {}
