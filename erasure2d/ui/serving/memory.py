"""The server's memory: its limit, and room for each job before it starts.

What is in use is measured, so the cache, the uploads and all that Streamlit holds count alike. A job says what it
will take, with any process that it starts.
"""

import contextlib
import ctypes
import functools
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import psutil

from erasure2d.amounts import read_amount

MB = 2**20
AT_REST = 300 * MB  # about what the server takes without visitors
_LEAST_LIMIT = 512 * MB
_USABLE = 0.92  # of the limit. The rest is for what nobody announces, such as an upload on its way in.
_LONGEST_WAIT = 30  # seconds
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


class NoRoomError(ValueError):
    may_fit_later = True

    def __init__(self, needed: float, free: float) -> None:
        super().__init__(
            f"the server has too little memory for it: it needs about {needed / MB:,.0f} MB, and "
            f"{max(free, 0) / MB:,.0f} of the server's {limit() / MB:,.0f} MB are free"
        )


class Store(Protocol):
    """Memory that can be given up."""

    size: int

    def let_go(self, size: float) -> None: ...


@functools.cache
def limit() -> int:
    """In bytes. Raises ValueError if ERASURE2D_MEMORY is unusable."""
    word = os.environ.get("ERASURE2D_MEMORY")
    if not word:
        return min([psutil.virtual_memory().total, *_container_limits()])
    amount = read_amount(word.upper(), 1024, units=("", "B", "I", "IB"))
    if amount is None or amount < _LEAST_LIMIT:
        raise ValueError(f"ERASURE2D_MEMORY must be a size of 512M or more, such as 1G; got {word!r}")
    return int(amount)


def _container_limits() -> Iterator[int]:
    """Those of Linux's control groups, version 1 or 2: of our own group, and of each group above it."""
    for line in _text_of(_OWN_GROUPS).splitlines():
        _, controllers, name = line.split(":", 2)
        if controllers in ("", "memory"):
            group = Path(name.lstrip("/"))
            for folder in (group, *group.parents):
                file = "memory.limit_in_bytes" if controllers else "memory.max"
                text = _text_of(_GROUPS / controllers / folder / file).strip()
                if text.isdigit():  # or "max"
                    yield int(text)


def _text_of(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""


def used() -> int:
    return psutil.Process().memory_info().rss


def for_work() -> float:
    """What the limit leaves for all visitors together."""
    return _USABLE * limit() - AT_REST


@dataclass(eq=False)
class _Promise:
    size: float
    used_before: float


_changed = threading.Condition()
_promises: dict[int, _Promise] = {}  # by thread


@contextlib.contextmanager
def room_for(size: float, store: Store, while_waiting: Callable[[], None]) -> Iterator[None]:
    """Makes room from `store`, or waits for other jobs to end. Raises NoRoomError if neither would help."""
    thread = threading.get_ident()
    outer = _promises.get(thread)
    if outer and size <= outer.size:  # a part of a larger job
        yield
        return
    _set_promise(thread, None)  # one who waits holds nothing, or two might wait for each other
    try:
        deadline = time.monotonic() + _LONGEST_WAIT
        while not _try_to_promise(thread, size, store, may_wait=time.monotonic() < deadline):
            while_waiting()
        yield
    finally:
        _set_promise(thread, outer)


def _set_promise(thread: int, promise: _Promise | None) -> None:
    with _changed:
        if promise:
            _promises[thread] = promise
        elif _promises.pop(thread, None):
            _changed.notify_all()


def _try_to_promise(thread: int, size: float, store: Store, may_wait: bool) -> bool:
    with _changed:
        if size > _free():
            _give_back(store, 0)
        while 0 < (lacking := size - _free()) <= store.size:
            _give_back(store, lacking)
        if lacking <= 0:
            _promises[thread] = _Promise(size, used())
            return True
        free_at_best = _free() + store.size + sum(promise.size for promise in _promises.values())
        if size > free_at_best or not may_wait:
            raise NoRoomError(size, free_at_best if may_wait else _free())
        _changed.wait(0.5)
        return False


def _free() -> float:
    """Once the running jobs have taken all that they may. What the largest has taken so far is not counted twice."""
    expected: float = used()
    if _promises:
        largest, *others = sorted(_promises.values(), key=lambda promise: promise.size, reverse=True)
        expected = max(expected, largest.used_before + largest.size) + sum(promise.size for promise in others)
    return _USABLE * limit() - expected


def _give_back(store: Store, size: float) -> None:
    """So much of the store goes back to the system, with all else that is free."""
    before = used()
    store.let_go(size)
    if library := _gnu_c_library():
        library.malloc_trim(0)
    freed = min(max(0, before - used()), size)
    for promise in _promises.values():
        promise.used_before -= freed


def share_free_memory_between_threads() -> None:
    """The GNU C library would keep a heap for every few threads, each as large as it has ever been."""
    if library := _gnu_c_library():
        library.mallopt(-8, 1)  # M_ARENA_MAX


@functools.cache
def _gnu_c_library() -> ctypes.CDLL | None:
    library = ctypes.CDLL(None) if sys.platform == "linux" else None
    return library if hasattr(library, "malloc_trim") else None


let_go_of_absent: Callable[[], bool] = lambda: False  # noqa: E731


def tidy() -> None:
    pass
