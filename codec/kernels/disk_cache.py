"""Numba's cache of machine code, made to survive files that a crash or a full disk has left empty or cut short."""

import contextlib
import threading
from collections.abc import Iterator
from typing import Any

from numba.core import caching, dispatcher

_lock = threading.RLock()


class _ForgivingCache(caching.FunctionCache):
    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling raises all kinds
            with contextlib.suppress(OSError):
                self.flush()  # so that what is compiled next can be saved
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(signature, compiled)


@contextlib.contextmanager
def forgiving_caches() -> Iterator[None]:
    """Functions that are given `cache=True` meanwhile compile again where their files are unreadable."""
    with _lock:
        usual, dispatcher.FunctionCache = dispatcher.FunctionCache, _ForgivingCache
        try:
            yield
        finally:
            dispatcher.FunctionCache = usual
