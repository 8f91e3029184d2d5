"""Jobs in several threads, which pause and end whenever their caller does."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from typing import TypeVar

import codec

Result = TypeVar("Result")

_STEP_SECONDS = 0.2


def run_together(jobs: Iterable[Callable[[], Result]], threads: int) -> list[Result]:
    """Run the jobs, and return their results in order. Only the caller's thread runs its `codec.between_steps`."""
    may_go_on = threading.Event()
    has_ended = threading.Event()

    def follow_the_caller() -> None:
        may_go_on.wait()
        if has_ended.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(threads, initializer=codec.between_steps.set, initargs=(follow_the_caller,))
    try:
        futures = [pool.submit(job) for job in jobs]
        while True:
            codec.give_way()
            may_go_on.set()
            if not wait(futures, _STEP_SECONDS).not_done:
                return [future.result() for future in futures]
            may_go_on.clear()
    finally:
        has_ended.set()
        may_go_on.set()
        pool.shutdown(cancel_futures=True)
