"""How functions become compiled kernels.

Kernels release the GIL, never use ``parallel=True`` (which can abort a threaded server) and
allocate nothing: callers hand them every buffer. So they need no reference counting, and the
same source also runs as plain Python on object arrays, for fields too large for tables.
"""

import contextlib
import functools
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from .bigfield import BigField
from .digests import FOLDER_DIGEST, kernel_digest
from .disk_cache import before_compiling, forgiving_caches, remove_files_but

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"_nrt": False, "error_model": "numpy"}  # no reference counting, and no test for division by zero
HELPER_OPTIONS = {**OPTIONS, "forceinline": True}  # a real call would copy every array's descriptor

_dispatchers: list[Any] = []
_this_thread = threading.local()


def helper(function: Function) -> Function:
    """Mark a plain function that kernels may call."""
    return cast(Function, register_jitable(**HELPER_OPTIONS)(function))


def compiled(function: Function) -> Function:
    """Compile on first use. `cache_kernels` keeps the machine code for later processes."""
    if numba.config.DISABLE_JIT:
        return cast(Function, _refuse)
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    dispatcher.compile = _timed(dispatcher.compile)
    _dispatchers.append(dispatcher)
    return cast(Function, dispatcher)


def compiled_routine(function: Callable[..., None], arguments: int, name: str) -> Any:
    """Compile now, as a C function of that many int64."""
    if numba.config.DISABLE_JIT:
        _refuse()
    signature = numba.void(*[numba.int64] * arguments)
    function.__qualname__ = f"{name}_{FOLDER_DIGEST}"
    try:
        with forgiving_caches():
            return _timed(numba.cfunc(signature, cache=True, **OPTIONS))(function)
    except RuntimeError:  # no cache folder is writable
        return _timed(numba.cfunc(signature, **OPTIONS))(function)


def cache_kernels() -> None:
    """Give each kernel its files on disk. Call this once, when all kernels and their helpers are defined."""
    digests = {FOLDER_DIGEST}
    for dispatcher in _dispatchers:
        digest = kernel_digest(dispatcher.py_func)
        digests.add(digest)
        dispatcher.py_func.__qualname__ += f"_{digest}"
        with contextlib.suppress(RuntimeError), forgiving_caches():  # it is raised if no cache folder is writable
            dispatcher.enable_caching()
    before_compiling.append(lambda: remove_files_but(digests, _cache_folders()))


def _cache_folders() -> set[str]:
    """Numba has one for each folder of source."""
    folders = {dispatcher.stats.cache_path for dispatcher in _dispatchers}
    with contextlib.suppress(RuntimeError):
        # The routines do not tell theirs, but it is that of any function in this folder.
        folders.add(numba.njit(cache=True)(_refuse).stats.cache_path)
    return folders - {None}


def _timed(function: Function) -> Function:
    """The function, with its time added to `compile_seconds`."""

    def run(*arguments: Any) -> Any:
        start = time.perf_counter()
        before = compile_seconds()
        try:
            return function(*arguments)
        finally:
            _this_thread.seconds = before + time.perf_counter() - start

    return cast(Function, run)


def compile_seconds() -> float:
    """How long this thread has spent on compiling and loading kernels, so that a measured time can leave that out."""
    return getattr(_this_thread, "seconds", 0.0)


def _refuse(*_: Any) -> None:
    raise OSError("NUMBA_DISABLE_JIT is set, but the kernels hold vector instructions and must be compiled: unset it")


def kernel(function: Function) -> Function:
    """Like `compiled`, but run as plain Python when the first argument is a `BigField`."""
    fast = compiled(function)

    @functools.wraps(function)
    def run(arithmetic: Any, *arguments: Any) -> Any:
        chosen = function if isinstance(arithmetic, BigField) else fast
        return chosen(arithmetic, *arguments)

    return cast(Function, run)


def must_compile() -> bool:
    """Whether some kernel is neither loaded nor on disk."""

    def on_disk(dispatcher: Any) -> bool:
        folder = dispatcher.stats.cache_path
        return bool(folder) and any(Path(folder).glob(f"*.{dispatcher.py_func.__qualname__}-*.nbi"))

    return not all(dispatcher.signatures or on_disk(dispatcher) for dispatcher in _dispatchers)
