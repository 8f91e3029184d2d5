"""Ends the sessions of visitors who are gone. Streamlit itself does so only when another visitor leaves."""

import logging
import sys
import threading
import time
from dataclasses import dataclass

import streamlit as st

from . import internals, memory, offers, shared_cache, visitors

_LOOK_EVERY = 3  # seconds, as are the next three
_SHORT_ABSENCE = 45  # Visitors who have left or have no file are kept so long. The link holds their settings.
_DOWNLOAD_KEPT = 45  # A browser needs a download only until it has begun to fetch it.
_PATIENCE = 2  # Streamlit gets so long to end a session.
_MOST_ABSENT = 120  # Streamlit itself would drop the absent visitors beyond 128.
_ENOUGH_DESCRIPTORS = 10_240  # the most that macOS allows
_DESCRIPTORS_FOR_EACH = 12  # An absent visitor holds 3 descriptors, and all absent ones may hold a quarter.


@dataclass
class _Visitor:
    session: internals.Session
    file_bytes: int  # the memory that this visitor's own files take
    absent_since: float | None = None

    @property
    def may_return_for_files(self) -> bool:
        return self.file_bytes > 0 and not internals.has_said_goodbye(self.session)


_visitors: dict[str, _Visitor] = {}
_downloads: dict[str, float] = {}  # by their tokens: when each is dropped
_someone_came = threading.Event()


def note_visitor(files: list[object]) -> None:
    """Every run of the page calls this, with what was read from its visitor's own files."""
    name, session = visitors.current(), internals.this_session()
    if name and session:
        if name not in _visitors:
            _someone_came.set()
        _visitors[name] = _Visitor(session, sum(block.size for block in memory.blocks_in(*files)))


def drop_download_later(token: str) -> None:
    _downloads[token] = time.monotonic() + _DOWNLOAD_KEPT


def is_download_kept(token: str) -> bool:
    return token in _downloads


def start_tending() -> None:
    internals.note_goodbyes()
    memory.let_go_of_absent = _make_room
    threading.Thread(target=_tend, args=(_most_absent(),), name="tending", daemon=True).start()


def _most_absent() -> int:
    """Raises the limit on open files as far as it can, and returns how many absent visitors that allows."""
    if sys.platform == "win32":
        return _MOST_ABSENT
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return _MOST_ABSENT
    allowed = _ENOUGH_DESCRIPTORS if hard == resource.RLIM_INFINITY else min(hard, _ENOUGH_DESCRIPTORS)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, allowed), hard))
    return min(_MOST_ABSENT, max(soft, allowed) // _DESCRIPTORS_FOR_EACH)


def _tend(most_absent: int) -> None:
    is_untidy = False
    while True:
        was_called = _someone_came.wait(_LOOK_EVERY)
        _someone_came.clear()
        try:
            is_untidy |= sweep(most_absent)
            if is_untidy and not was_called:  # Tidying holds up everyone, so it waits until nobody is arriving.
                memory.tidy()
                is_untidy = False
        except Exception:  # This thread must outlive any one fault.
            logging.getLogger(__name__).exception("A bug in erasure2d, in letting go of visitors")


def sweep(most_absent: int) -> bool:
    """Ends the sessions and the downloads whose time is up. Returns whether there were any."""
    now = time.monotonic()
    longest = st.get_option("server.disconnectedSessionTTL")
    absent = _absent()
    has_freed = False
    for place, (name, visitor) in enumerate(absent):
        allowed = longest if visitor.may_return_for_files else min(longest, _SHORT_ABSENCE)
        if now - (visitor.absent_since or now) >= allowed or len(absent) - place > most_absent:
            has_freed |= _end(name, visitor)
    for token, until in list(_downloads.items()):
        if now >= until:
            del _downloads[token]
            offers.withdraw(token)
            has_freed = True
    return has_freed


def _absent() -> list[tuple[str, _Visitor]]:
    """Lists the visitors who are not connected. Those who have the least to lose come first."""
    absent = []
    for name, visitor in list(_visitors.items()):
        if internals.is_connected(visitor.session):
            visitor.absent_since = None
        else:
            visitor.absent_since = visitor.absent_since or time.monotonic()
            absent.append((name, visitor))
    return sorted(absent, key=lambda entry: (entry[1].may_return_for_files, entry[1].absent_since))


def _make_room(lacking: float) -> bool:
    """Ends the sessions whose files take the `lacking` bytes. If all of them together take less, it ends none."""
    absent = _absent()
    spare = sum(visitor.file_bytes for _, visitor in absent) - lacking
    if spare < 0:
        return False
    has_ended = False
    for name, visitor in reversed(absent):  # Those who have the most to lose are spared first.
        if visitor.file_bytes <= spare:
            spare -= visitor.file_bytes
        else:
            has_ended |= _end(name, visitor)
    return has_ended


def _end(name: str, visitor: _Visitor) -> bool:
    if not internals.end_session(visitor.session, _PATIENCE):
        return False
    _visitors.pop(name, None)
    offers.forget(name)
    shared_cache.forget(name)
    return True
