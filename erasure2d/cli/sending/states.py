"""Reading a file that its writer may change at any moment."""

import contextlib
import stat
import time
from pathlib import Path
from typing import NamedTuple

from erasure2d.packets.files.files import check_file_size
from erasure2d.pictures.picture import MAX_FILE_BYTES

DEFAULT_SETTLE = 2  # A file counts as finished once it has stayed unchanged for so many seconds.
_MOST_SETTLINGS = 5  # Without --watch, we wait so many times for a changing file to settle.


class State(NamedTuple):
    """A file's fingerprint. Any write changes it, and so does a new file with the old one's name, size and time."""

    size: int
    modified: int  # The file's writer can set this time, in nanoseconds.
    changed: int  # Only the system sets this time.
    number: int  # This is the file's inode.


def state_of(path: Path) -> State | None:
    """Return a file's state, or None if the path is gone or is a pipe or a device."""
    with contextlib.suppress(OSError):
        facts = path.stat()
        if stat.S_ISREG(facts.st_mode):
            return State(facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns, facts.st_ino)
    return None


def read_in_state(path: Path, state: State | None) -> bytes | None:
    """Read a file, or return None unless it has `state` both before and after.

    Raises OSError if the file cannot be read, and ValueError if it is too large.
    """
    with path.open("rb") as file:
        if state_of(path) != state:
            return None
        check_file_size(state.size if state else 0)
        content = file.read(MAX_FILE_BYTES + 1)
    check_file_size(len(content))
    return content if state_of(path) == state else None


def read_finished(path: Path, state: State | None) -> tuple[bytes, State | None]:
    """Read a file in `state`, or else in the next state that lasts. Returns the content and that state."""
    for settlings in range(_MOST_SETTLINGS + 1):
        if settlings:
            state = state_of(path)
            time.sleep(DEFAULT_SETTLE)
        if (content := read_in_state(path, state)) is not None:
            return content, state
    raise ValueError("the file keeps changing, so it may be half written")
