"""The files of a folder that is still being filled, each once it has stopped growing."""

import time
from pathlib import Path

from erasure2d.cli.outputs.console import complain

from .paths import files_named, is_wildcard, why_none

LOOK_SECONDS = 0.25  # between two looks, at least
_QUIET_SECONDS = 2  # for which a file must stay as it is

_State = tuple[int, int]  # a file's size, and the time of its last change


class Watcher:
    """`names` are files, folders and wildcards. A file that changes after it was given is given again."""

    def __init__(self, names: list[Path]) -> None:
        for name in names:
            if not name.exists() and not is_wildcard(name):
                raise ValueError(why_none(name))
        self._names = names
        self._wildcards = {name for name in names if not name.exists()}
        self._changing: dict[Path, tuple[_State, float]] = {}  # and since when each has been in that state
        self._given: dict[Path, _State] = {}
        self._unreadable: set[Path] = set()
        self._next_look = 0.0

    def new_files(self) -> list[Path]:
        now = time.monotonic()
        if now < self._next_look:
            return []
        ready = []
        changing = {}
        for path, state in self._states().items():
            size, _ = state
            if size == 0 or self._given.get(path) == state:
                continue
            earlier_state, since = self._changing.get(path, (None, now))
            if state != earlier_state:
                changing[path] = (state, time.monotonic())
            elif now - since < _QUIET_SECONDS:
                changing[path] = (state, since)
            else:
                self._given[path] = state
                ready.append(path)
        self._changing = changing
        end = time.monotonic()
        self._next_look = end + max(LOOK_SECONDS, 10 * (end - now))  # a huge folder leaves most time for sending
        return ready

    def _states(self) -> dict[Path, _State]:
        states = {}
        for name in self._names:
            for path in self._files_of(name):
                try:
                    facts = path.stat()
                except OSError:  # it has just been renamed
                    continue
                states[path] = (facts.st_size, facts.st_mtime_ns)
        return states

    def _files_of(self, name: Path) -> list[Path]:
        """A card that is taken out is told once, and may come back."""
        try:
            if name not in self._wildcards:
                name.stat()
            files = files_named(name)
        except OSError as error:
            if name not in self._unreadable:
                complain(f"erasure2d: cannot read {str(name)!r}: {error.strerror}. It is still watched.")
            self._unreadable.add(name)
            return []
        self._unreadable.discard(name)
        return files
