"""Work that nobody waits for. A thread does it, and takes its turn as any visitor would."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Hashable

from erasure2d.link.limits import Cost

from . import shared_cache, turns, visitors
from .memory import NoRoomError
from .shared_cache import Value

_UNWANTED_SECONDS = 6  # after which a job that has not begun, and that nobody has asked for again, is dropped


class _Job:
    def __init__(self) -> None:
        self.asked_at = time.monotonic()
        self.ended = threading.Event()


class _UnwantedError(Exception):
    pass


_lock = threading.Lock()
_jobs: dict[Hashable, _Job] = {}  # only a job's own thread removes it


def ask(key: Hashable, compute: Callable[[], Value], cost: Cost, patience: float) -> Value | None:
    """The value for `key` in the shared cache, if it is there within `patience` seconds. Else ask again later."""
    if shared_cache.peek(key) is None:
        with _lock:
            if key not in _jobs:
                _jobs[key] = _Job()
                arguments = (key, compute, cost, visitors.current())
                threading.Thread(target=_run, args=arguments, name="ahead", daemon=True).start()
            job = _jobs[key]
            job.asked_at = time.monotonic()
        job.ended.wait(max(patience, 0))
    return shared_cache.peek(key)


def _run(key: Hashable, compute: Callable[[], Value], cost: Cost, visitor: str | None) -> None:
    def if_still_wanted() -> Value:
        if time.monotonic() - _jobs[key].asked_at > _UNWANTED_SECONDS:
            raise _UnwantedError
        return compute()

    try:
        with visitors.working_for(visitor), contextlib.suppress(_UnwantedError, NoRoomError):
            shared_cache.cached(key, if_still_wanted, cost, turns.AHEAD)
    except Exception:
        logging.getLogger(__name__).exception("A bug in erasure2d, in work that was done ahead")
    finally:
        with _lock:
            _jobs.pop(key).ended.set()
