"""Numba's cache of machine code, made to survive files that a crash or a full disk has left empty or cut short.

That takes Numba's internals. If a later Numba has moved them, its plain cache is used.
"""

import contextlib
import importlib
import re
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

_lock = threading.RLock()
before_compiling: list[Callable[[], None]] = []  # each is called once, when something is first missing from the cache


class _Forgiving:
    """Goes in front of Numba's FunctionCache."""

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        try:
            loaded = super().load_overload(*arguments, **options)  # type: ignore[misc]
        except Exception:  # unpickling raises all kinds
            with contextlib.suppress(OSError, AttributeError):
                self.flush()  # type: ignore[attr-defined]  # so that what is compiled next can be saved
            loaded = None
        while loaded is None and before_compiling:
            announce = before_compiling.pop()
            announce()
        return loaded

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(*arguments, **options)  # type: ignore[misc]


@contextlib.contextmanager
def forgiving_caches() -> Iterator[None]:
    """Functions that are given `cache=True` meanwhile compile again where their files are unreadable."""
    with _lock, contextlib.ExitStack() as undo:
        for module in _modules_that_make_caches():
            usual = module.FunctionCache
            if not issubclass(usual, _Forgiving):  # it is, if we are called from within
                module.FunctionCache = type("ForgivingCache", (_Forgiving, usual), {})
                undo.callback(setattr, module, "FunctionCache", usual)
        yield


def remove_files_but(digests: set[str], folders: set[str]) -> None:
    """Remove this Python's machine code of other digests. A process that still wants a file compiles it again."""
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    for folder in folders:
        # The order puts data before its index, so that no new index can point at old data.
        for path in sorted(Path(folder).glob(f"*.{python}*.nb[ci]")):
            digest = re.search(r"_([0-9a-f]{12})-\d+\.py", path.name)
            if digest and digest[1] not in digests:
                with contextlib.suppress(OSError):  # another process was faster, or holds it open on Windows
                    path.unlink()


def _modules_that_make_caches() -> Iterator[Any]:
    """Those that are still where we know them."""
    for name in ("numba.core.dispatcher", "numba.core.ccallback"):
        try:
            module = importlib.import_module(name)
        except ImportError:
            continue
        if isinstance(getattr(module, "FunctionCache", None), type):
            yield module
