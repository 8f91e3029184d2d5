"""Writes that may fail for a while, as on a full disk or while a viewer holds the file."""

import time
from collections.abc import Callable
from typing import NamedTuple

from .console import complain
from .files import WriteError

_RETRY_SECONDS = 1
_MOST_BYTES = 256 * 2**20  # Waiting writes may hold this much together. The latest stays, whatever its size.


class _Waiting(NamedTuple):
    write: Callable[[], None]
    size: int


class Retries:
    """Holds failed writes, and tries them again. Only the first failure of each picture is reported.

    A write is known by its picture's identity and a word for what it does.
    """

    def __init__(self, on_giving_up: Callable[[str, str], None]) -> None:
        self.failed: set[str] = set()  # A write has failed for each of these pictures.
        self._on_giving_up = on_giving_up
        self._waiting: dict[tuple[str, str], _Waiting] = {}
        self._next_at = 0.0

    def attempt(self, identity: str, what: str, write: Callable[[], None], size: int = 0) -> None:
        """Write now, and again later if that raises WriteError. This replaces a waiting write of the same kind."""
        self.cancel(identity, what)
        try:
            write()
        except WriteError as error:
            if identity not in self.failed:
                self.failed.add(identity)
                complain(f"erasure2d: {error}")
            self._waiting[identity, what] = _Waiting(write, size)
            self._make_room()

    def cancel(self, identity: str, what: str) -> None:
        self._waiting.pop((identity, what), None)

    def is_waiting(self, identity: str, what: str) -> bool:
        return (identity, what) in self._waiting

    def count_waiting(self, what: str) -> int:
        return sum(its_what == what for _, its_what in self._waiting)

    def try_again(self, at_once: bool = False) -> None:
        """Try the waiting writes again, if that is due. Call this often."""
        start = time.monotonic()
        if start < self._next_at and not at_once:
            return
        for identity, what in list(self._waiting):
            if waiting := self._waiting.get((identity, what)):  # An earlier write may have cancelled this one.
                self.attempt(identity, what, *waiting)
        end = time.monotonic()
        self._next_at = end + max(_RETRY_SECONDS, 4 * (end - start))  # most time stays for new packets

    def _make_room(self) -> None:
        held = sum(waiting.size for waiting in self._waiting.values())
        for identity, what in list(self._waiting)[:-1]:
            if held <= _MOST_BYTES:
                break
            if size := self._waiting[identity, what].size:
                held -= size
                self.cancel(identity, what)
                self._on_giving_up(identity, what)
