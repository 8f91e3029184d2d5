"""Queues for the processor. Each kind of work has its own, so that quick work never stands behind slow work."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec

from . import internals, visitors

_UNTOLD_SECONDS = 0.5  # a shorter wait is not worth a notice
_TOLD_AS_OFTEN = 10  # places in the line. Those further back are told less often, or notices would fill the time.


class Queue:
    """First come, first served, so many at a time."""

    def __init__(self, at_a_time: int, work: str) -> None:
        self._at_a_time = at_a_time
        self._work = work  # what the server is doing meanwhile
        self._lock = threading.Lock()
        self._line: list[threading.Event] = []  # the first are at work

    @contextmanager
    def turn(self, tell: Callable[[str], None]) -> Iterator[None]:
        """`tell` is given the cause of a wait, now and then. It may raise to leave the queue."""
        called = threading.Event()
        try:
            with self._lock:
                self._line.append(called)
                self._call_the_first()
            ahead = 0
            while not called.wait(_UNTOLD_SECONDS * (1 + ahead // _TOLD_AS_OFTEN)):
                with self._lock:
                    ahead = self._line.index(called)
                tell(f"The server is {self._work} for others. Yours follows, with {ahead} ahead of it.")
            yield
        finally:
            with self._lock:
                self._line.remove(called)
                self._call_the_first()

    @property
    def is_empty(self) -> bool:
        return not self._line

    def _call_the_first(self) -> None:
        for called in self._line[: self._at_a_time]:
            called.set()


READING = Queue(2, "reading uploads")
LIGHT = Queue(4, "repairing pictures")
HEAVY = Queue(1, "working on large pictures")
CURVES = Queue(1, "measuring curves")
VERDICTS = Queue(1, "judging schemes")
TRACKS = Queue(1, "preparing sliders")
LONG = Queue(1, "doing long calculations")  # for work that has used up its turn in another queue


def are_idle() -> bool:
    return all(queue.is_empty for queue in (READING, LIGHT, HEAVY, CURVES, VERDICTS, LONG))


def seconds_worked() -> float:
    """A clock for this thread, on which neither other visitors' work nor compiling counts."""
    return time.thread_time() - codec.compile_seconds()


class UnwantedError(BaseException):
    """Nobody waits for the work any more. It is no Exception, so that nothing takes it for a fault."""


def end_if_unwanted() -> None:
    """Streamlit ends a run at its next look at the session's state, if its visitor has left or used a control."""
    if internals.session_id():
        _ = "any key" in st.session_state
    elif visitors.has_hung_up():
        raise UnwantedError


class Notice:
    """Says on the page what its visitor is waiting for, and ends a wait that is of no use any more."""

    def __init__(self) -> None:
        self._place: DeltaGenerator | None = None

    def tell(self, cause: str) -> None:
        end_if_unwanted()
        if internals.session_id():
            self._place = self._place or st.empty()
            self._place.info(cause, icon=":material/hourglass_empty:")

    def clear(self) -> None:
        if self._place:
            self._place.empty()
