"""Reading a file that its writer may change at any moment."""

import contextlib
import stat
import time
from pathlib import Path
from typing import NamedTuple

from erasure2d.packets.files.files import check_file_size
from erasure2d.pictures.picture import MAX_FILE_BYTES

DEFAULT_SETTLE = 2  # seconds for which a file must stay as it is, to count as finished
_MOST_SETTLINGS = 5  # that a file is awaited, where no folder is watched


class State(NamedTuple):
    """Any write changes it. So does a new file with an old one's name, size and time."""

    size: int
    modified: int  # nanoseconds, as its writer has set them
    changed: int  # nanoseconds, as the system has
    number: int  # its inode


def state_of(path: Path) -> State | None:
    """None if it is gone, or is a pipe or a device."""
    with contextlib.suppress(OSError):
        facts = path.stat()
        if stat.S_ISREG(facts.st_mode):
            return State(facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns, facts.st_ino)
    return None


def read_in_state(path: Path, state: State | None) -> bytes | None:
    """None unless the file has that state before and after. Raises OSError or ValueError if it cannot be sent."""
    with path.open("rb") as file:
        if state_of(path) != state:
            return None
        check_file_size(state.size if state else 0)
        content = file.read(MAX_FILE_BYTES + 1)
    check_file_size(len(content))
    return content if state_of(path) == state else None


def read_finished(path: Path, state: State | None) -> tuple[bytes, State | None]:
    """The file in that state, or else in the next one that lasts. Raises as `read_in_state` does."""
    for settlings in range(_MOST_SETTLINGS + 1):
        if settlings:
            state = state_of(path)
            time.sleep(DEFAULT_SETTLE)
        if (content := read_in_state(path, state)) is not None:
            return content, state
    raise ValueError("the file keeps changing, so it may be half written")
