"""Work shared by all visitors. Each result is computed once, in its turn and if memory allows, and kept for a while."""

import contextlib
import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

import numpy as np

import codec
from erasure2d.pipeline.limits import Cost

from . import memory, turns, visitors
from .memory import MB

Value = TypeVar("Value")
Pause = Callable[[], None]  # it lets others have a turn, or ends a run that a newer one has replaced

CACHE_BYTES = 512 * MB  # at most, and at most a quarter of the server's memory
CACHE_ENTRIES = 1000
_BULKY = 2 * MB  # of one array
_BULKY_KEPT = 40
_TURN_SECONDS = 0.1  # about as long as a trial of a sweep
_LONGEST_TURN = 1  # seconds of the processor
_LOOK_EVERY = 0.1  # seconds. Looking at every step would slow a move down.
SMALL = Cost(seconds=0, memory=20 * MB)
_LIGHT = Cost(seconds=1, memory=200 * MB)  # anything above is heavy


class _Cache:
    """It lets go of what has been unused for longest. Keys count as values do, and a shared array once.

    Bulky values go first, but for the latest few. Else a class's codewords would push out all its small results.
    """

    def __init__(self) -> None:
        self.size = 0  # bytes
        self._lock = threading.Lock()
        self._entries: OrderedDict[Hashable, tuple[Any, set[tuple[int, int]]]] = OrderedDict()  # with their blocks
        self._bulky: OrderedDict[Hashable, None] = OrderedDict()  # the keys of those that are, in the same order
        self._users: dict[Hashable, set[str | None]] = {}  # of each entry
        self._holders: Counter[tuple[int, int]] = Counter()  # of each block

    def look_up(self, key: Hashable) -> tuple[Any, Any] | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                self._users[key].add(visitors.current())
            if key in self._bulky:
                self._bulky.move_to_end(key)
            return self._entries.get(key)

    def keep(self, key: Hashable, value: Any) -> None:
        blocks = {*_blocks_in(key), *_blocks_in(value)}
        with self._lock:
            if key in self._entries:
                return
            self._entries[key] = (value, blocks)
            self._users[key] = {visitors.current()}
            if any(size > _BULKY for _, size in blocks):
                self._bulky[key] = None
            self.size += sum(size for address, size in blocks if not self._holders[address, size])
            self._holders.update(blocks)
            while len(self._entries) > CACHE_ENTRIES or self._is_over_budget():
                self._drop_oldest()

    def let_go(self, size: float) -> None:
        with self._lock:
            goal = max(0, self.size - size)
            while self.size > goal:
                self._drop_oldest()

    def forget(self, visitor: str) -> None:
        with self._lock:
            for key, users in list(self._users.items()):
                users.discard(visitor)
                if not users:
                    self._drop(key)

    def _is_over_budget(self) -> bool:
        """One very large scene may stretch the budget, or its parts would push each other out."""
        budget = min(CACHE_BYTES, memory.limit() / 4)
        return self.size > budget and self.size > 3 * max(size for _, size in self._holders)

    def _drop_oldest(self) -> None:
        first_to_go = self._bulky if len(self._bulky) > _BULKY_KEPT else self._entries
        self._drop(next(iter(first_to_go)))

    def _drop(self, key: Hashable) -> None:
        _, blocks = self._entries.pop(key)
        del self._users[key]
        self._bulky.pop(key, None)
        for address, size in blocks:
            self._holders[address, size] -= 1
            if not self._holders[address, size]:
                del self._holders[address, size]
                self.size -= size


_cache = _Cache()
_this_thread = threading.local()
_under_way: dict[Hashable, threading.Event] = {}  # set when its computing has ended


def cached(key: Hashable, compute: Callable[[], Value], cost: Cost = SMALL, queue: turns.Queue | None = None) -> Value:
    """The value for `key`, computed if need be, as in `working`.

    A key holds the full digest of any upload behind it, so a visitor can only ever get what their
    own file gives. Values are shared, and must not be changed.
    """
    if entry := _cache.look_up(key):
        return entry[0]
    with working(cost, queue), _one_at_a_time(key):
        if entry := _cache.look_up(key):  # another visitor may have computed it while we waited
            return entry[0]
        value = compute()
        _cache.keep(key, value)
        return value


def in_steps(key: Hashable, compute: Callable[[Pause], Value], queue: turns.Queue | None = None) -> Value:
    """As `cached`, for long work that calls `pause` between its steps. It takes turns in `queue`, or with curves."""
    if entry := _cache.look_up(key):
        return entry[0]
    with contextlib.ExitStack() as turn:
        turn_ends_at = 0.0

        def pause() -> None:
            nonlocal turn_ends_at
            turns.end_if_unwanted()
            if time.monotonic() >= turn_ends_at:
                turn.close()
                turn.enter_context(working(SMALL, queue or turns.CURVES))
                turn_ends_at = time.monotonic() + _TURN_SECONDS

        pause()
        value = compute(pause)
    _cache.keep(key, value)
    return value


def peek(key: Hashable) -> Any:
    """The value for `key` if it is there, or else None."""
    entry = _cache.look_up(key)
    return entry[0] if entry else None


def keep(key: Hashable, value: Any) -> None:
    _cache.keep(key, value)


def forget(visitor: str) -> None:
    """Drops what nobody but this visitor has used."""
    _cache.forget(visitor)


@contextlib.contextmanager
def working(cost: Cost, queue: turns.Queue | None = None) -> Iterator[None]:
    """Waits for a turn in `queue`, or in the one that suits the cost, and for memory. Raises NoRoomError."""
    is_light = cost.seconds <= _LIGHT.seconds and cost.memory <= _LIGHT.memory
    queue = queue or (turns.LIGHT if is_light else turns.HEAVY)
    notice = turns.Notice()
    lack = "The server's memory is in use for other pictures. Yours follows as soon as there is room."
    with contextlib.ExitStack() as held:
        if not getattr(_this_thread, "has_turn", False):  # for a job within a job, waiting could deadlock
            held.enter_context(_turn(queue, notice))
        held.enter_context(memory.room_for(cost.memory, _cache, lambda: notice.tell(lack)))
        notice.clear()
        yield


@contextlib.contextmanager
def _turn(queue: turns.Queue, notice: turns.Notice) -> Iterator[None]:
    """Between its steps, work ends if nobody waits for it. If it is long, it leaves `queue` to those behind it."""
    with contextlib.ExitStack() as turn:
        turn.enter_context(queue.turn(notice.tell))
        ends_at, looks_at = turns.seconds_worked() + _LONGEST_TURN, 0.0

        def between_steps() -> None:
            nonlocal ends_at, looks_at
            if time.monotonic() < looks_at:
                return
            looks_at = time.monotonic() + _LOOK_EVERY
            turns.end_if_unwanted()
            if turns.seconds_worked() > ends_at:
                turn.close()
                turn.enter_context(turns.LONG.turn(notice.tell))
                notice.clear()
                ends_at = turns.seconds_worked() + _LONGEST_TURN

        before = codec.between_steps.set(between_steps)
        _this_thread.has_turn = True
        try:
            yield
        finally:
            _this_thread.has_turn = False
            codec.between_steps.reset(before)


@contextlib.contextmanager
def _one_at_a_time(key: Hashable) -> Iterator[None]:
    """Lets another thread finish the same work first, unless that takes long."""
    ended = threading.Event()
    if (first := _under_way.setdefault(key, ended)) is not ended:
        first.wait(_LIGHT.seconds)
    try:
        yield
    finally:
        _under_way.pop(key, None)
        ended.set()


def _blocks_in(value: Any, depth: int = 4) -> Iterator[tuple[int, int]]:
    """The address and size of each array in a value."""
    if isinstance(value, np.ndarray):
        yield value.ctypes.data, value.nbytes
    elif isinstance(value, bytes):
        yield id(value), len(value)
    elif depth:
        parts = value if isinstance(value, tuple | list) else list(getattr(value, "__dict__", {}).values())
        for part in parts:
            yield from _blocks_in(part, depth - 1)
