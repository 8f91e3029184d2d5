"""Work that goes on while the page answers. Its results go to the shared cache."""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

from . import shared_cache, visitors
from .shared_cache import Value

_UNWANTED_SECONDS = 5  # after which a job that nobody has asked about is given up

Pause = Callable[[], None]  # a job calls it between its steps. It lets other jobs go first, or ends an unwanted one.


class Job:
    def __init__(self) -> None:
        self.began_at = self.asked_at = self.wanted_at = time.monotonic()
        self.visitor = visitors.current()
        self.ended = threading.Event()
        self.value: Any = None
        self.error: Exception | None = None

    def has_ended(self) -> bool:
        """Asking keeps it going."""
        self.wanted_at = time.monotonic()
        return self.ended.is_set()


class _UnwantedError(Exception):
    pass


class Lane:
    """Runs one job at a time. At each pause the visitors take turns, each with the job that they asked for last."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._jobs: dict[Hashable, Job] = {}  # that are waiting or running, or whose error nobody has seen
        self._running: Job | None = None
        self._served_at: dict[str | None, float] = {}  # by visitor

    def others_waiting(self) -> int:
        """The other visitors with whom the current one takes turns."""
        with self._changed:
            return len({job.visitor for job in self._unfinished()} - {visitors.current()})

    def ask(self, key: Hashable, work: Callable[[Pause], Value], patience: float, waiting: list[Job]) -> Value | None:
        """The result, if it is there within `patience` seconds of the job's start. Else the job is added to `waiting`.

        Raises what `work` has raised.
        """
        if (value := shared_cache.peek(key)) is not None:
            return value
        with self._changed:
            job = self._jobs.get(key) or self._start(key, work)
            job.asked_at = job.wanted_at = time.monotonic()
        job.ended.wait(max(0, job.began_at + patience - time.monotonic()))
        if job.error:
            with self._changed:
                self._jobs.pop(key, None)
            raise job.error
        if job.value is None:
            waiting.append(job)
        return job.value

    def _start(self, key: Hashable, work: Callable[[Pause], Value]) -> Job:
        self._jobs = {key: job for key, job in self._jobs.items() if not (job.error and _is_unwanted(job))}
        job = self._jobs[key] = Job()
        self._served_at.setdefault(job.visitor, time.perf_counter())
        threading.Thread(target=self._run, args=(key, job, work), name="background", daemon=True).start()
        return job

    def _run(self, key: Hashable, job: Job, work: Callable[[Pause], Value]) -> None:
        try:
            self._wait_for_turn(job)
            with shared_cache.having_a_turn():
                value = work(lambda: self._wait_for_turn(job))
            shared_cache.keep(key, value)
            job.value = value
        except _UnwantedError:
            pass
        except Exception as error:  # it is raised where the result is asked for
            job.error = error
        with self._changed:
            if not job.error:
                del self._jobs[key]
            if self._running is job:
                self._running = None
            job.ended.set()
            if all(other.visitor != job.visitor for other in self._unfinished()):
                self._served_at.pop(job.visitor, None)
            self._changed.notify_all()

    def _wait_for_turn(self, job: Job) -> None:
        with self._changed:
            if self._running is job:
                self._running = None
                self._changed.notify_all()
            while not _is_unwanted(job):
                if self._running is None and job is min(self._unfinished(), key=self._place_in_line):
                    self._running = job
                    self._served_at[job.visitor] = time.perf_counter()
                    return
                self._changed.wait(_UNWANTED_SECONDS)
        raise _UnwantedError

    def _unfinished(self) -> list[Job]:
        return [job for job in self._jobs.values() if not job.ended.is_set()]

    def _place_in_line(self, job: Job) -> tuple[float, float]:
        return self._served_at[job.visitor], -job.asked_at


def _is_unwanted(job: Job) -> bool:
    return time.monotonic() - job.wanted_at > _UNWANTED_SECONDS


compressing = Lane()
decoding = Lane()  # apart, as one large picture takes seconds to compress and cannot pause
foreseeing = Lane()  # the tracks of sliders
measuring = Lane()  # for what may follow by itself


class Extras:
    """Asks for what may follow by itself. None of it starts while `waiting` holds more urgent jobs."""

    def __init__(self, waiting: list[Job]) -> None:
        self._waiting = waiting
        self._may_start = not waiting

    def ask(self, key: Hashable, work: Callable[[Pause], Value], deadline: float) -> Value | None:
        """It is awaited until `deadline`, of `time.monotonic`."""
        if not self._may_start:
            return shared_cache.peek(key)
        return measuring.ask(key, work, deadline - time.monotonic(), self._waiting)
