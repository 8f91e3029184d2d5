"""How functions become compiled kernels.

Kernels release the GIL, never use ``parallel=True`` (which can abort a threaded server) and
allocate nothing: callers hand them every buffer. So they need no reference counting, and the
same source also runs as plain Python on object arrays, for fields too large for tables.
"""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from .bigfield import BigField
from .disk_cache import forgiving_caches

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy"}
HELPER_OPTIONS = {**OPTIONS, "forceinline": True}  # a real call would copy every array's descriptor

# Numba notices a change only in the file of the kernel itself, not in the files of its helpers.
# The digest goes into the cache's file names, so that no upgrade can run stale machine code.
_SOURCES = sorted(Path(__file__).parents[1].rglob("*.py"))  # all of codec, at any depth
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SOURCES)).hexdigest()[:12]
_dispatchers: list[Any] = []


def helper(function: Function) -> Function:
    """Mark a plain function that kernels may call."""
    return cast(Function, register_jitable(**HELPER_OPTIONS)(function))


def compiled(function: Function) -> Function:
    """Compile on first use, and cache on disk where any cache folder is writable."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _refuse)
    function.__qualname__ += f"_{_DIGEST}"
    try:
        with forgiving_caches():
            dispatcher = numba.njit(cache=True, nogil=True, **OPTIONS)(function)
    except RuntimeError:
        dispatcher = numba.njit(nogil=True, **OPTIONS)(function)
    _dispatchers.append(dispatcher)
    return cast(Function, dispatcher)


def _refuse(*_: Any) -> None:
    raise OSError("NUMBA_DISABLE_JIT is set, but the kernels hold vector instructions and must be compiled: unset it")


def kernel(function: Function) -> Function:
    """Like `compiled`, but run as plain Python when the first argument is a `BigField`."""
    fast = compiled(function)

    @functools.wraps(function)
    def run(arithmetic: Any, *arguments: Any) -> Any:
        return (function if isinstance(arithmetic, BigField) else fast)(arithmetic, *arguments)

    return cast(Function, run)


def must_compile() -> bool:
    """Whether some kernel is neither loaded nor on disk."""

    def on_disk(dispatcher: Any) -> bool:
        folder = dispatcher.stats.cache_path
        return bool(folder) and any(Path(folder).glob(f"*.{dispatcher.py_func.__qualname__}-*.nbi"))

    return not all(dispatcher.signatures or on_disk(dispatcher) for dispatcher in _dispatchers)
