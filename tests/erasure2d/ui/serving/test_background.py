"""Jobs that go on while the page answers."""

import threading
import time
import types

import pytest

from erasure2d.ui.serving import background
from erasure2d.ui.serving.background import Lane
from tests.erasure2d.cli.calls import wait_until


def test_a_result_comes_at_once_or_later_and_is_computed_once():
    lane, waiting, key, released, calls = Lane(), [], object(), threading.Event(), []

    def work(_):
        calls.append(released.wait(60))
        return "done"

    assert lane.ask(key, work, 0, waiting) is lane.ask(key, work, 0, waiting) is None
    released.set()
    wait_until(waiting[0].has_ended)
    assert (lane.ask(key, work, 0, []), calls) == ("done", [True])
    assert lane.ask(object(), lambda _: 0, 60, []) == 0


def test_an_error_is_raised_where_the_result_is_asked_for_and_is_not_kept():
    lane, key = Lane(), object()
    with pytest.raises(ValueError, match="invalid literal"):
        lane.ask(key, lambda _: int("x"), 60, [])
    assert lane.ask(key, lambda _: 1, 60, []) == 1


def test_a_newer_job_goes_first_and_one_that_nobody_wants_ends(monkeypatch):
    lane, waiting = Lane(), []

    def endless(pause):
        while True:
            pause()
            time.sleep(0.001)

    lane.ask(object(), endless, 0, waiting)
    assert lane.ask(object(), lambda _: "first", 60, []) == "first"
    assert not waiting[0].has_ended()
    monkeypatch.setattr(background, "_UNWANTED_SECONDS", 0.01)
    assert waiting[0].ended.wait(60)
    assert (waiting[0].value, waiting[0].error) == (None, None)


def test_visitors_take_turns_however_often_one_of_them_asks(monkeypatch):
    lane, steps, waiting, started = Lane(), [], [], threading.Event()

    def ask(visitor):
        def work(pause):
            started.wait(60)
            for _ in range(5):
                pause()
                steps.append(visitor)
            return "done"

        monkeypatch.setattr(background.visitors, "current", lambda: visitor)
        lane.ask(object(), work, 0, waiting)

    for visitor in ("early", "eager", "eager", "eager"):
        ask(visitor)
    assert lane.others_waiting() == 1
    started.set()
    wait_until(lambda: all([job.has_ended() for job in waiting]))  # noqa: C419 (each must be asked about)
    assert steps[:12].count("early") == 5
    assert "eager" in steps[:5]


def test_asking_whether_a_job_has_ended_keeps_it_going(monkeypatch):
    clock = types.SimpleNamespace(now=0.0, perf_counter=time.perf_counter, monotonic=lambda: clock.now)
    monkeypatch.setattr(background, "time", clock)
    waiting, released = [], threading.Event()

    def work(pause):
        released.wait(60)
        pause()
        return "done"

    Lane().ask(object(), work, 0, waiting)
    for clock.now in (4, 8, 12):
        assert not waiting[0].has_ended()
    released.set()
    assert waiting[0].ended.wait(60)
    assert waiting[0].value == "done"
