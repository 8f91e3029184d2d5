"""Work shared by all visitors: one cache of bounded size, and turns for heavy jobs."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np
import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from erasure2d.link.limits import Cost

Value = TypeVar("Value")

CACHE_BYTES = 2**30
CACHE_ENTRIES = 200
LIGHT = Cost(seconds=1, memory=200 * 2**20)  # anything above is heavy
HEAVY = Cost(seconds=float("inf"), memory=float("inf"))

_light_turns = threading.Semaphore(4)
_heavy_turns = threading.Semaphore(1)
_this_thread = threading.local()
_lock = threading.Lock()
_cache: OrderedDict[Hashable, tuple[Any, dict[int, int]]] = OrderedDict()  # each value, and its size by address


def cached(key: Hashable, compute: Callable[[], Value], cost: Cost = LIGHT) -> Value:
    """The value for `key`, computed in its turn if need be.

    A key holds the full digest of any upload behind it, so a visitor can only ever get what their
    own file gives. Values are shared, and must not be changed.
    """
    if entry := _look_up(key):
        return entry[0]
    is_light = cost.seconds <= LIGHT.seconds and cost.memory <= LIGHT.memory
    with _turn(_light_turns if is_light else _heavy_turns):
        if entry := _look_up(key):  # another visitor may have computed it while we waited
            return entry[0]
        value = compute()
        with _lock:
            _cache[key] = (value, dict(_blocks_in(value)))
            while len(_cache) > CACHE_ENTRIES or _is_over_budget():
                _cache.popitem(last=False)
        return value


def peek(key: Hashable) -> Any:
    """The value for `key` if it is there, or else None."""
    entry = _look_up(key)
    return entry[0] if entry else None


def _is_over_budget() -> bool:
    """One very large scene may stretch the budget, or its parts would push each other out."""
    size_by_address: dict[int, int] = {}
    for _, blocks in _cache.values():
        size_by_address.update(blocks)
    sizes = size_by_address.values()
    return sum(sizes) > max(CACHE_BYTES, 3 * max(sizes, default=0))


def _look_up(key: Hashable) -> tuple[Any, dict[int, int]] | None:
    with _lock:
        if key in _cache:
            _cache.move_to_end(key)
        return _cache.get(key)


@contextmanager
def _turn(turns: threading.Semaphore) -> Iterator[None]:
    if getattr(_this_thread, "has_turn", False):  # a job within a job: waiting could deadlock
        yield
        return
    notice = None
    while not turns.acquire(timeout=0.5):
        if get_script_run_ctx(suppress_warning=True):  # drawing also ends a run that a newer one has replaced
            notice = notice or st.empty()
            notice.info("The server is busy with another picture. Yours is waiting its turn.")
    _this_thread.has_turn = True
    try:
        yield
    finally:
        _this_thread.has_turn = False
        turns.release()
    if notice:
        notice.empty()


def _blocks_in(value: Any, depth: int = 3) -> Iterator[tuple[int, int]]:
    """The address and size of each array in a value, so that one shared by several values counts once."""
    if isinstance(value, np.ndarray):
        yield value.ctypes.data, value.nbytes
    elif isinstance(value, bytes):
        yield id(value), len(value)
    elif depth:
        parts = value if isinstance(value, tuple | list) else list(getattr(value, "__dict__", {}).values())
        for part in parts:
            yield from _blocks_in(part, depth - 1)
