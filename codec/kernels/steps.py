"""Long work goes in steps, and between them a server may pause it or end it."""

import threading
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar

# Work is counted in the bytes that a vector routine would multiply meanwhile. At worst, this is half a second.
STEP_WORK = 500_000_000
TERM_WORK = 200  # of fetching one term of a sum, beside its bytes

# A server sets this. Its function may wait for a long time, or raise a BaseException.
between_steps: ContextVar[Callable[[], None]] = ContextVar("between_steps", default=lambda: None)
_this_thread = threading.local()


def give_way() -> None:
    """Never call this under a lock, or while something that others can see is half updated."""
    start = time.perf_counter()
    between_steps.get()()
    _this_thread.seconds = paused_seconds() + time.perf_counter() - start


def paused_seconds() -> float:
    """How long this thread has given way, so that a measured time can leave that out."""
    return getattr(_this_thread, "seconds", 0.0)


def step_length(work_of_each: int) -> int:
    """How many items make one step."""
    return max(1, STEP_WORK // max(1, work_of_each))


def in_steps(count: int, work_of_each: int) -> Iterator[tuple[int, int]]:
    """The start and the stop of each step through `count` items, giving way before each. There is at least one."""
    length = step_length(work_of_each)
    for start in range(0, max(1, count), length):
        give_way()
        yield start, min(start + length, count)
