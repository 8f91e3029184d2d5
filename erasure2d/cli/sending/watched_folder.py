"""Watching a folder that is still being filled. Each file is offered once it has stopped changing."""

import hashlib
import os
import time
from dataclasses import dataclass
from pathlib import Path

from erasure2d.cli.outputs.console import complain

from .paths import Listing, cannot_read, is_wildcard
from .states import State, read_in_state, state_of

_LOOK_SECONDS = 0.25  # We wait this long between two looks, or less if files settle sooner.
_LOOKS_PER_SETTLING = 4
_RESTLESS_SETTLINGS, _RESTLESS_SECONDS = 3, 5  # A file that keeps changing for longer than both is reported.


@dataclass(slots=True)
class _Watched:
    state: State | None = None  # This is None while the file is gone.
    since: float = 0  # The file has had its state since this time.
    changing_since: float | None = None  # This is None once the file has settled.
    sent: tuple[int, bytes] | None = None  # This is the time and the digest of what was last read.
    is_told_restless: bool = False
    is_told_overtaken: bool = False


class Watcher:
    """Watches the files, folders and wildcards in `names`. A file that changes after its turn gets another."""

    def __init__(self, names: list[Path], settle: float, recursive: bool = False, only_new: bool = False) -> None:
        for name in names:
            if not name.exists() and not is_wildcard(name):
                raise ValueError(Listing(name).why_none())
        self.look_seconds = min(_LOOK_SECONDS, settle / _LOOKS_PER_SETTLING)
        self._names = names
        self._settle = settle
        self._recursive = recursive
        self._wildcards = {name for name in names if not name.exists()}
        self._files: dict[Path, _Watched] = {}
        self._ready: dict[Path, State] = {}  # Settled files wait here in order, each with its state.
        self._unreadable: set[Path] = set()
        self._told_only_folders: set[Path] = set()
        self._next_look = 0.0
        if only_new:
            self._files = {path: _Watched(state_of(path)) for path in self._list()}

    def look(self) -> None:
        """Check the files for changes, if a check is due. Call this often."""
        start = time.monotonic()
        if start < self._next_look:
            return
        present = self._list()
        for path in present:
            self._notice(path, state_of(path))
        for path in self._files.keys() - set(present):
            if self._unreadable.isdisjoint((path, *path.parents)):  # a card that is taken out may come back
                self._notice(path, None)
        end = time.monotonic()
        # Even with a huge folder, most time is left for sending.
        self._next_look = end + max(self.look_seconds, 10 * (end - start))

    def take(self) -> tuple[Path, State] | None:
        """Remove and return the next settled file with its state, or None if no file is ready."""
        path = next(iter(self._ready), None)
        return None if path is None else (path, self._ready.pop(path))

    def read(self, path: Path, state: State) -> bytes | None:
        """Read a file that `take` gave. Returns None if it has changed since, or was already sent as it is now.

        Raises OSError if the file cannot be read, and ValueError if it is too large.
        """
        file = self._files.get(path) or _Watched()
        try:
            content = read_in_state(path, state)
        except FileNotFoundError:
            self._files.pop(path, None)  # If the file comes back, it counts as new.
            if self._is_on_a_card_that_is_out(path):
                return None
            raise
        if content is None:
            self._tell_overtaken(path, file)
            return None
        file.is_told_overtaken = False
        earlier, file.sent = file.sent, (state.modified, hashlib.sha256(content).digest())
        # The two are equal if, say, only its permissions have changed.
        return None if file.sent == earlier else content

    def _is_on_a_card_that_is_out(self, path: Path) -> bool:
        """Tell whether the file's whole watched folder is gone. `_list` reports that once for all its files."""
        return any(name in path.parents and not os.path.exists(name) for name in self._names)

    def _notice(self, path: Path, state: State | None) -> None:
        now = time.monotonic()
        file = self._files.setdefault(path, _Watched(since=now, changing_since=now))
        if state != file.state:
            file.state, file.since = state, now
            if file.changing_since is None:
                file.changing_since = now
            elif state and now - file.changing_since > max(_RESTLESS_SETTLINGS * self._settle, _RESTLESS_SECONDS):
                self._tell_restless(path, file)
        elif file.changing_since is not None and now - file.since >= self._settle:
            file.changing_since = None
            if state is None:
                del self._files[path]
            elif state.size:
                if path in self._ready:
                    self._tell_overtaken(path, file)
                self._ready[path] = state

    def _tell_restless(self, path: Path, file: _Watched) -> None:
        if not file.is_told_restless:
            complain(
                f"erasure2d: {path} keeps changing, and is not sent until it has stayed as it is for "
                f"{self._settle:g} s. If it is replaced more often than that, give a shorter --settle."
            )
        file.is_told_restless = True

    def _tell_overtaken(self, path: Path, file: _Watched) -> None:
        if not file.is_told_overtaken:
            complain(f"erasure2d: {path} has changed while it waited for its turn. Only its newest state is sent.")
        file.is_told_overtaken = True

    def _list(self) -> list[Path]:
        """List the watched files. A folder that cannot be read, or holds only folders, is reported once."""
        files = []
        unreadable: dict[Path, str] = {}
        for name in self._names:
            try:
                if name not in self._wildcards:
                    name.stat()
            except OSError as error:
                unreadable[name] = error.strerror or str(error)
                continue
            listing = Listing(name, self._recursive)
            files += listing.files
            unreadable |= listing.unreadable
            if listing.holds_only_folders and name not in self._told_only_folders:
                self._told_only_folders.add(name)
                complain(f"erasure2d: {str(name)!r} holds only folders. To watch them too, give --recursive.")
        for path, cause in unreadable.items():
            if path not in self._unreadable:
                complain(f"erasure2d: {cannot_read(path, cause)}. It is still watched.")
        self._unreadable = set(unreadable)
        return files
