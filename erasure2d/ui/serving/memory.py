"""The server's memory: its limit, and room for each job before it starts.

What is in use is measured, so the cache, the uploads and all that Streamlit holds count alike. A job says what it
will take, with any process that it starts.
"""

import contextlib
import ctypes
import functools
import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np
import psutil

from . import memory_limits

MB = 2**20
AT_REST = 300 * MB  # about what the server takes without visitors
_USABLE = 0.92  # This share of the limit is given out. The rest is for what no job announces.
_LONGEST_WAIT = 30  # seconds
_DEEPEST = 5  # `blocks_in` looks through so many levels of objects within objects.
_COLLECTIONS = (tuple, list, set, frozenset)


class NoRoomError(ValueError):
    """`may_fit_later` is False for a job that the server could not hold even without visitors."""

    def __init__(self, needed: float, free: float) -> None:
        self.may_fit_later = needed <= for_work()
        if self.may_fit_later:
            when, room = "at the moment", f"{max(free, 0) / MB:,.0f} of the server's {limit() / MB:,.0f} MB are free"
        else:
            when, room = (
                "at any time",
                f"at most {for_work() / MB:,.0f} of the server's {limit() / MB:,.0f} MB are for work",
            )
        super().__init__(
            f"the server has too little memory for it {when}: it needs about {needed / MB:,.0f} MB, and {room}"
        )


class Store(Protocol):
    """Memory that can be given up."""

    size: int

    def let_go(self, size: float) -> None: ...


class Block(NamedTuple):
    """A piece of memory. Values that share an array have equal blocks for it."""

    address: object
    size: int


def blocks_in(*values: Any) -> set[Block]:
    """Finds the memory that the values hold: a block for each array or bytes object, and one for all the rest."""
    blocks, rest, seen = set[Block](), 0, set[int]()
    level = list(values)
    for _ in range(_DEEPEST):
        unseen = {id(value): value for value in level if id(value) not in seen}
        seen.update(unseen)
        level = []
        for value in unseen.values():
            if isinstance(value, np.ndarray):
                blocks.add(Block(value.ctypes.data, value.nbytes))
            elif isinstance(value, bytes):
                blocks.add(Block(id(value), len(value)))
            elif isinstance(value, dict):
                rest += sys.getsizeof(value)
                level += [*value, *value.values()]
            elif not callable(value):  # Classes and functions belong to the program.
                rest += sys.getsizeof(value)
                level += value if isinstance(value, _COLLECTIONS) else getattr(value, "__dict__", {}).values()
    return {*blocks, Block(object(), rest)}


let_go_of_absent: Callable[[float], bool] = lambda _: False  # noqa: E731
"""The server sets this. It ends absent visitors' sessions if that frees so many bytes, and tells whether it did."""


@functools.cache
def limit() -> int:
    """Returns the limit in bytes, and warns once if it is small. Raises ValueError if ERASURE2D_MEMORY is unusable."""
    size = memory_limits.lowest()
    if size < memory_limits.LEAST:
        print(
            f"erasure2d: this server may use only {size // MB} MB of memory, and the page needs "
            f"{memory_limits.LEAST // MB} MB. It may refuse work, or be stopped by the system.",
            file=sys.stderr,
        )
    return size


def used() -> int:
    return psutil.Process().memory_info().rss


def for_work() -> float:
    """Returns the bytes that the limit leaves for all visitors together."""
    return max(0, _USABLE * limit() - AT_REST)


@dataclass(eq=False)
class _Promise:
    size: float
    used_before: float


_changed = threading.Condition()
_promises: dict[int, _Promise] = {}  # by thread


@contextlib.contextmanager
def room_for(size: float, store: Store, while_waiting: Callable[[], None]) -> Iterator[None]:
    """Makes room from `store`, or waits for other jobs to end, or lets go of garbage and of absent visitors.

    Raises NoRoomError if none of that helps.
    """
    thread = threading.get_ident()
    outer = _promises.get(thread)
    if outer and size <= outer.size:  # This job is a part of a larger one, which has its room.
        yield
        return
    _set_promise(thread, None)  # A thread that waits holds no promise, or two might wait for each other.
    try:
        _wait_for_promise(thread, size, store, while_waiting)
        yield
    finally:
        _set_promise(thread, outer)


def _set_promise(thread: int, promise: _Promise | None) -> None:
    with _changed:
        if promise:
            _promises[thread] = promise
        elif _promises.pop(thread, None):
            _changed.notify_all()


def _wait_for_promise(thread: int, size: float, store: Store, while_waiting: Callable[[], None]) -> None:
    deadline = time.monotonic() + _LONGEST_WAIT
    is_tidied = False
    while True:
        with _changed:
            if _try_to_promise(thread, size, store):
                return
            free_at_best = free() + store.size + sum(promise.size for promise in _promises.values())
            is_waiting = size <= free_at_best and time.monotonic() < deadline
            if is_waiting:
                _changed.wait(0.5)
        if is_waiting:
            while_waiting()
        elif not is_tidied or (size <= for_work() and let_go_of_absent(size - free() - store.size)):
            tidy()
            is_tidied = True
        else:
            raise NoRoomError(size, free() + store.size)


def _try_to_promise(thread: int, size: float, store: Store) -> bool:
    with _changed:
        if size > free():
            _give_back(store, 0)
        while 0 < (lacking := size - free()) <= store.size:
            _give_back(store, lacking)
        if lacking <= 0:
            _promises[thread] = _Promise(size, used())
        return lacking <= 0


def free() -> float:
    """Returns the bytes that will still be free when the running jobs have taken all that they were promised.

    What the largest job has taken so far is both in use and promised, and is counted only once.
    """
    expected: float = used()
    if promises := list(_promises.values()):
        largest, *others = sorted(promises, key=lambda promise: promise.size, reverse=True)
        expected = max(expected, largest.used_before + largest.size) + sum(promise.size for promise in others)
    return _USABLE * limit() - expected


def _give_back(store: Store, size: float) -> None:
    """Drops `size` bytes of the store, and gives all memory that is free back to the system."""
    before = used()
    store.let_go(size)
    _trim()
    freed = min(max(0, before - used()), size)
    for promise in _promises.values():
        promise.used_before -= freed


def tidy() -> None:
    """Collects garbage, and gives all that is free back to the system."""
    gc.collect()
    _trim()


def _trim() -> None:
    if library := _gnu_c_library():
        library.malloc_trim(0)


def share_free_memory_between_threads() -> None:
    """Makes the GNU C library use one heap. It would keep one for every few threads, each at its largest size ever."""
    if library := _gnu_c_library():
        library.mallopt(-8, 1)  # M_ARENA_MAX
        # The heaps that exist already would each keep up to 64 MB at their end, which `malloc_trim` leaves alone.
        library.mallopt(-1, 8 * MB)  # M_TRIM_THRESHOLD
        library.mallopt(-3, 32 * MB)  # M_MMAP_THRESHOLD, which no longer rises by itself after that


@functools.cache
def _gnu_c_library() -> ctypes.CDLL | None:
    library = ctypes.CDLL(None) if sys.platform == "linux" else None
    return library if hasattr(library, "malloc_trim") else None
