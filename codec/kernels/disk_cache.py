"""Numba's cache of machine code, made to survive files that a crash or a full disk has left empty or cut short."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any

from numba.core import caching, ccallback, dispatcher

_lock = threading.RLock()
before_compiling: list[Callable[[], None]] = []  # each is called once, when something is first missing from the cache


class _ForgivingCache(caching.FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            loaded = super().load_overload(signature, context)
        except Exception:  # unpickling raises all kinds
            with contextlib.suppress(OSError):
                self.flush()  # so that what is compiled next can be saved
            loaded = None
        while loaded is None and before_compiling:
            announce = before_compiling.pop()
            announce()
        return loaded

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, compiled)


@contextlib.contextmanager
def forgiving_caches() -> Iterator[None]:
    """Functions that are given `cache=True` meanwhile compile again where their files are unreadable."""
    with _lock:
        usual = dispatcher.FunctionCache
        dispatcher.FunctionCache = ccallback.FunctionCache = _ForgivingCache
        try:
            yield
        finally:
            dispatcher.FunctionCache = ccallback.FunctionCache = usual
