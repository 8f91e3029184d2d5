"""Work shared by all visitors. Each result is computed once, in its turn and if memory allows, and kept for a while."""

import contextlib
import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple, TypeVar

from erasure2d.pipeline.limits import Cost

from . import memory, turns, visitors
from .memory import MB

Value = TypeVar("Value")

CACHE_BYTES = 512 * MB  # The cache also stays within a quarter of the server's memory.
CACHE_ENTRIES = 1000
_BULKY = 2 * MB  # An entry is bulky if one of its arrays is larger than this.
_BULKY_KEPT = 40
SMALL = Cost(seconds=0, memory=20 * MB)


class _Entry(NamedTuple):
    value: Any
    blocks: set[memory.Block]
    users: set[str | None]  # the visitors who have asked for it


class _Cache:
    """Drops the entry that has been unused for longest. Keys count as values do, and a shared array counts once.

    Bulky entries go first, except for the latest few, so that a class's codewords do not push out its small results.
    """

    def __init__(self) -> None:
        self.size = 0  # bytes
        self._lock = threading.Lock()
        self._entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._bulky: OrderedDict[Hashable, None] = OrderedDict()  # the keys of the bulky entries, in the same order
        self._holders: Counter[memory.Block] = Counter()  # how many entries hold each block

    def look_up(self, key: Hashable) -> _Entry | None:
        with self._lock:
            if entry := self._entries.get(key):
                self._entries.move_to_end(key)
                entry.users.add(visitors.current())
                if key in self._bulky:
                    self._bulky.move_to_end(key)
            return entry

    def keep(self, key: Hashable, value: Any) -> None:
        blocks = memory.blocks_in(key, value)
        with self._lock:
            if key in self._entries:
                return
            self._entries[key] = _Entry(value, blocks, {visitors.current()})
            if any(block.size > _BULKY for block in blocks):
                self._bulky[key] = None
            self.size += sum(block.size for block in blocks if block not in self._holders)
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
            for key, entry in list(self._entries.items()):
                entry.users.discard(visitor)
                if not entry.users:
                    self._drop(key)

    def _is_over_budget(self) -> bool:
        """One very large scene may stretch the budget, or its parts would push each other out."""
        budget = min(CACHE_BYTES, memory.limit() / 4)
        return self.size > budget and self.size > 3 * max(block.size for block in self._holders)

    def _drop_oldest(self) -> None:
        first_to_go = self._bulky if len(self._bulky) > _BULKY_KEPT else self._entries
        self._drop(next(iter(first_to_go)))

    def _drop(self, key: Hashable) -> None:
        self._bulky.pop(key, None)
        for block in self._entries.pop(key).blocks:
            self._holders[block] -= 1
            if not self._holders[block]:
                del self._holders[block]
                self.size -= block.size


_cache = _Cache()
_under_way: dict[Hashable, threading.Event] = {}  # Each event is set when the computing of its key has ended.


def cached(key: Hashable, compute: Callable[[], Value], cost: Cost = SMALL, queue: turns.Queue | None = None) -> Value:
    """Returns the value for `key`. If it is missing, one thread computes it as a job of `working`, and others wait.

    If that thread's visitor leaves midway, one of the others takes over. Values are shared, and must not be changed.
    A key holds the full digest of any upload behind it, so a visitor can only ever get what their own file gives.
    """
    while not (entry := _cache.look_up(key)):
        if ended := _under_way.get(key):
            turns.wait_for(ended)
            continue
        with working(cost, queue):
            # The key is claimed only now, so that nobody waits for a thread that still stands in a slow queue.
            if _under_way.setdefault(key, ended := threading.Event()) is ended:
                try:
                    value = entry.value if (entry := _cache.look_up(key)) else compute()
                    if not entry:
                        _cache.keep(key, value)
                    return value
                finally:
                    _under_way.pop(key).set()
    return entry.value


def peek(key: Hashable) -> Any:
    """Returns the value for `key` if the cache has it, or else None."""
    entry = _cache.look_up(key)
    return entry.value if entry else None


def keep(key: Hashable, value: Any) -> None:
    _cache.keep(key, value)


def forget(visitor: str) -> None:
    """Drops what nobody but this visitor has used."""
    _cache.forget(visitor)


@contextlib.contextmanager
def working(cost: Cost, queue: turns.Queue | None = None) -> Iterator[None]:
    """Runs a job after waiting for its turn and for memory. Raises NoRoomError if the memory cannot be found."""
    with (
        turns.job(queue or turns.queue_for(cost), is_small=cost.memory <= SMALL.memory) as turn,
        memory.room_for(cost.memory, _cache, turn.wait_for_memory),
    ):
        turn.resume()  # The job may have given up its turn while it waited for memory.
        yield
