"""A lock that allows one receiver in a folder. Two would number and replace each other's files."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

import filelock

from .files import writing

LOCK_NAME = ".erasure2d.lock"


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make the folder, and hold it. The system releases the lock however we end, so a file that stays is harmless."""
    lock = filelock.FileLock(folder / LOCK_NAME)
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with contextlib.suppress(filelock.Timeout):
            lock.acquire(blocking=False)
    if not lock.is_locked:
        raise ValueError(f"another receiver is writing to {str(folder)!r}; end it, or choose another --out")
    try:
        yield
    finally:
        # The file goes while we still hold it, so it is never another's. On Windows it is `release` that removes it.
        with contextlib.suppress(OSError):
            (folder / LOCK_NAME).unlink()
        lock.release()
