"""Turns at the processor. Jobs stand in a few queues, so that quick work never waits behind slow work."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec
from erasure2d.pipeline.limits import Cost

from . import internals, visitors
from .memory import MB

_UNTOLD_SECONDS = 0.5  # A shorter wait is not worth a notice.
_TOLD_AS_OFTEN = 10  # Every so many places further back, visitors are told less often, or notices would fill the time.
_LONGEST_TURN = 1  # seconds of the processor
_SHORT_TURN = 0.1  # seconds. A job also looks this often whether it is still wanted.
_LIGHT = Cost(seconds=1, memory=200 * MB)  # A job that costs more is heavy.


class Queue:
    """Serves jobs in the order of their coming, and `at_a_time` of them at once."""

    def __init__(self, at_a_time: int, work: str) -> None:
        self._at_a_time = at_a_time
        self._work = work  # what the server is doing meanwhile
        self._lock = threading.Lock()
        self._line: list[threading.Event] = []  # The first in the line are at work.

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


READING = Queue(1, "reading uploads")  # Two at a time would end no sooner, and starve the sliders.
LIGHT = Queue(4, "repairing pictures")
HEAVY = Queue(1, "working on large pictures")
TRACKS = Queue(1, "preparing sliders")
LONG = Queue(2, "doing long calculations")  # for curves, verdicts and any job that has used up its turn elsewhere


def queue_for(cost: Cost) -> Queue:
    return LIGHT if cost.seconds <= _LIGHT.seconds and cost.memory <= _LIGHT.memory else HEAVY


def are_idle() -> bool:
    return all(queue.is_empty for queue in (READING, LIGHT, HEAVY, LONG))


def seconds_worked() -> float:
    """Reads a clock for this thread, on which neither other visitors' work nor compiling counts."""
    return time.thread_time() - codec.compile_seconds()


class UnwantedError(BaseException):
    """Nobody waits for the work any more. It is no Exception, so that nothing takes it for a fault."""


def end_if_unwanted() -> None:
    """Streamlit ends a run at its next look at the session's state, if its visitor has left or used a control."""
    if internals.session_id():
        _ = "any key" in st.session_state
    elif visitors.has_hung_up():
        raise UnwantedError


class Turn:
    """One thread's place in a queue. While the thread waits, its visitor's page says what for."""

    def __init__(self, queue: Queue) -> None:
        self.queue = queue
        self.may_pause_often = False  # A job that is paused keeps its memory, so this is only for small ones.
        self._place: ExitStack | None = None
        self._notice: DeltaGenerator | None = None
        self._worked_before = self._looks_at = 0.0

    def resume(self) -> None:
        """Waits for a place at the head of the queue, unless the thread has one."""
        if not self._place:
            self._place = ExitStack()
            self._place.enter_context(self.queue.turn(self.tell))
            self._worked_before, self._looks_at = seconds_worked(), time.monotonic() + _SHORT_TURN
        self.clear_notice()

    def leave(self) -> None:
        if self._place:
            self._place.close()
            self._place = None

    def between_steps(self) -> None:
        """Ends the job if nobody waits for it. If its turn is over, it goes to the back of the queue for long work."""
        if time.monotonic() < self._looks_at:
            return
        self._looks_at = time.monotonic() + _SHORT_TURN
        end_if_unwanted()
        if self.may_pause_often or seconds_worked() - self._worked_before > _LONGEST_TURN:
            self.leave()
            self.queue = LONG
            self.resume()

    def wait_for_memory(self) -> None:
        if self.queue is LONG:  # The jobs that hold the memory may be paused behind this one.
            self.leave()
        self.tell("The server's memory is in use for other pictures. Yours follows as soon as there is room.")

    def tell(self, cause: str) -> None:
        end_if_unwanted()
        if internals.session_id():
            self._notice = self._notice or st.empty()
            self._notice.info(cause, icon=":material/hourglass_empty:")

    def clear_notice(self) -> None:
        if self._notice:
            self._notice.empty()
            self._notice = None


_own_turn: ContextVar[Turn | None] = ContextVar("own_turn", default=None)


@contextmanager
def job(queue: Queue, is_small: bool) -> Iterator[Turn]:
    """Holds a turn in `queue`. A job within another job is a step of that one, and shares its turn."""
    with ExitStack() as at_the_end:
        if turn := _own_turn.get():
            codec.give_way()
            at_the_end.callback(setattr, turn, "may_pause_often", turn.may_pause_often)
            turn.may_pause_often = False
        else:
            turn = Turn(queue)
            turn.may_pause_often = is_small and queue is LONG
            at_the_end.callback(turn.leave)
            at_the_end.callback(_own_turn.reset, _own_turn.set(turn))
            at_the_end.callback(codec.between_steps.reset, codec.between_steps.set(turn.between_steps))
        turn.resume()
        yield turn


def wait_for(ended: threading.Event) -> None:
    """Waits for another thread's job. If that takes long, this thread gives up its turn, which the other may need."""
    turn = _own_turn.get() or Turn(LIGHT)
    while not ended.wait(_UNTOLD_SECONDS):
        turn.leave()
        turn.tell("The server is working out the same result for another visitor. Yours follows with it.")
    if _own_turn.get():
        turn.resume()
    else:
        turn.clear_notice()
