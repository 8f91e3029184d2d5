"""Work that is done ahead, in a thread of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor

from erasure2d.ui.serving import ahead, shared_cache, turns
from erasure2d.ui.serving.shared_cache import SMALL
from tests.erasure2d.cli.calls import wait_until


def test_a_result_comes_at_once_or_later_and_is_computed_once():
    key, released, calls = object(), threading.Event(), []

    def work():
        calls.append(released.wait(60))
        return "done"

    assert ahead.ask(key, work, SMALL, 0) is ahead.ask(key, work, SMALL, 0) is None
    released.set()
    assert (ahead.ask(key, work, SMALL, 60), calls) == ("done", [True])


def test_four_askers_of_a_job_that_fails_once_block_nothing(bugs):
    for _ in range(30):
        key, answers = object(), iter(["x", "1", "1", "1", "1"])

        def insist(_, key=key, answers=answers):
            while not (value := ahead.ask(key, lambda: int(next(answers)), SMALL, 60)):
                pass
            return value

        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(insist, range(4))) == [1] * 4
    assert ["invalid literal" in bug for bug in bugs] == [True] * 30
    bugs.clear()
    wait_until(lambda: not ahead._jobs and turns.AHEAD.is_empty)


def test_it_stands_in_a_queue_and_is_dropped_if_nobody_wants_it_by_its_turn(monkeypatch):
    key = object()
    with turns.AHEAD.turn(print):
        assert ahead.ask(key, lambda: "done", SMALL, 0.1) is None
        monkeypatch.setattr(ahead, "_UNWANTED_SECONDS", 0.01)
    wait_until(lambda: key not in ahead._jobs)
    assert shared_cache.peek(key) is None
