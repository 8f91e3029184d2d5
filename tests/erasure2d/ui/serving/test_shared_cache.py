"""The cache and the turns that all visitors share."""

import contextlib
import threading
import types
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import codec
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import memory, shared_cache, turns, visitors
from erasure2d.ui.state import uploads
from erasure2d.ui.state.settings import Settings
from tests.erasure2d.cli.calls import wait_until
from tests.erasure2d.ui.script import start
from tests.reference import PICTURES


def test_a_new_loss_neither_reads_nor_encodes_again(monkeypatch):
    page = start("cmyk.jpg")
    assert "CMYK" in page.info[0].value
    before = page.success[0].value
    monkeypatch.setattr(uploads, "load_picture", pytest.fail)
    monkeypatch.setattr(EncodedPicture, "__init__", pytest.fail)
    assert page.slider(key="loss").set_value(17).run().success[0].value != before


@pytest.mark.usefixtures("empty_cache")
def test_the_cache_is_bounded_and_counts_a_shared_array_once(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    for index in range(30):
        pixels = shared_cache.cached(index, lambda: np.zeros(3000, np.uint8))
    shared_cache.keep("again", (pixels, pixels))
    assert [index for index in range(30) if shared_cache.peek(index) is not None] == [27, 28, 29]
    assert shared_cache._cache.size == pytest.approx(9000, abs=300)
    shared_cache._cache.let_go(4000)
    assert (shared_cache._cache.size, shared_cache.peek(28)) == (pytest.approx(3000, abs=300), None)


@pytest.mark.usefixtures("empty_cache")
def test_bulky_values_do_not_push_out_small_ones(monkeypatch):
    for name, value in {"CACHE_BYTES": 10_000, "_BULKY": 100, "_BULKY_KEPT": 2}.items():
        monkeypatch.setattr(shared_cache, name, value)
    shared_cache.keep("small", np.zeros(100, np.uint8))
    for index in range(30):
        shared_cache.keep(index, np.zeros(3000, np.uint8))
    assert [key for key in ("small", *range(30)) if shared_cache.peek(key) is not None] == ["small", 27, 28, 29]
    shared_cache.peek(27)
    shared_cache.keep(30, np.zeros(3000, np.uint8))
    assert [key for key in range(31) if shared_cache.peek(key) is not None] == [27, 29, 30]


@pytest.mark.usefixtures("empty_cache")
def test_a_small_server_has_a_small_cache(monkeypatch):
    monkeypatch.setattr(memory, "limit", lambda: 40_000)
    for index in range(30):
        shared_cache.keep(index, np.zeros(1000, np.uint8))
    assert shared_cache._cache.size == pytest.approx(9500, abs=500)


@pytest.mark.usefixtures("empty_cache")
def test_a_scene_larger_than_the_cache_is_still_computed_once(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    encoded, real = [], EncodedPicture.__init__
    monkeypatch.setattr(EncodedPicture, "__init__", lambda *arguments: encoded.append(real(*arguments)))
    page = start(code="1/3", field=4)
    assert page.slider(key="loss").set_value(6).run().success
    assert len(encoded) == 1


@pytest.mark.parametrize("heavy", [Cost(2, 0), Cost(0, 201 * 2**20)])
def test_heavy_jobs_take_turns(heavy):
    inside, overlaps = threading.Lock(), []

    def job():
        overlaps.append(not inside.acquire(blocking=False))
        threading.Event().wait(0.02)
        inside.release()
        return shared_cache.cached(object(), lambda: 1, heavy)  # a job within a job must not wait for itself

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda _: shared_cache.cached(object(), job, heavy), range(6))) == [1] * 6
    assert overlaps == [False] * 6


@pytest.mark.parametrize("first_leaves", [False, True])
@pytest.mark.parametrize("is_within_a_job", [False, True])
def test_visitors_who_ask_at_once_share_the_work_however_long_it_takes(first_leaves, is_within_a_job, monkeypatch):
    monkeypatch.setattr(turns, "_UNTOLD_SECONDS", 0.01)
    monkeypatch.setattr(turns, "_SHORT_TURN", 0)
    monkeypatch.setattr(turns, "_LONGEST_TURN", -1)
    key, calls, waiting = object(), [], set()
    monkeypatch.setattr(turns.Turn, "tell", lambda _, cause: "same" in cause and waiting.add(threading.get_ident()))

    def job():
        calls.append(1)
        wait_until(lambda: len(waiting) >= 3)
        codec.give_way()  # It needs a new turn, which those who wait for it must not hold.
        if first_leaves and len(calls) == 1:
            raise turns.UnwantedError
        return "result"

    def ask():
        with shared_cache.working(shared_cache.SMALL, turns.LONG) if is_within_a_job else contextlib.nullcontext():
            return shared_cache.cached(key, job)

    with ThreadPoolExecutor(4) as pool:
        asked = [pool.submit(ask) for _ in range(4)]
    assert [each.result() for each in asked if not each.exception()] == ["result"] * (4 - first_leaves)
    assert (len(calls), turns.are_idle()) == (1 + first_leaves, True)


def test_long_work_that_lacks_memory_leaves_its_turn_to_the_job_that_holds_it(monkeypatch):
    monkeypatch.setattr(turns, "LONG", turns.Queue(1, "testing"))
    monkeypatch.setattr(turns, "_SHORT_TURN", 0)
    monkeypatch.setattr(turns, "_LONGEST_TURN", -1)
    most = Cost(0, 0.6 * memory.limit())

    def second():
        with shared_cache.working(most, turns.LONG):
            return "done"

    with ThreadPoolExecutor(1) as pool, shared_cache.working(most, turns.LONG):
        other = pool.submit(second)
        wait_until(lambda: len(turns.LONG._line) == 2)
        codec.give_way()
        assert not other.done()
    assert other.result(20) == "done"


def test_a_queued_upload_holds_up_no_other_visitor():
    def visitor(name):
        return Scene(Settings(), uploads.Upload(name, f"queued {name}", (PICTURES / name).read_bytes()), None)

    assert visitor("one_row.png").layout  # this one is read already
    with ThreadPoolExecutor(2) as pool, turns.READING.turn(print):
        queued = pool.submit(lambda: visitor("one_bit.png").layout)
        threading.Event().wait(0.2)
        assert pool.submit(lambda: visitor("one_row.png").result).result(timeout=30).restored.shape[0] == 1
        assert not queued.done()


def test_a_queue_serves_in_order_and_says_what_it_is_busy_with(monkeypatch):
    monkeypatch.setattr(turns, "_UNTOLD_SECONDS", 0.01)
    queue, told, served = turns.Queue(1, "reading uploads"), {}, []

    def visit(number):
        with queue.turn(lambda cause: told.setdefault(number, cause)):
            served.append(number)

    with ThreadPoolExecutor(5) as pool, queue.turn(pytest.fail):
        with pytest.raises(ValueError, match="invalid literal"), queue.turn(int):  # one who leaves gives up the place
            pass
        for number in range(5):
            pool.submit(visit, number)
            wait_until(lambda number=number: number in told)
    assert served == [0, 1, 2, 3, 4]
    assert told[2] == "The server is reading uploads for others. Yours follows, with 3 ahead of it."


def test_a_visitor_sees_why_they_wait_until_their_turn_comes(monkeypatch):
    shown, queue = [], turns.Queue(1, "testing")
    notice = types.SimpleNamespace(info=lambda cause, icon: shown.append(cause), empty=shown.clear)
    monkeypatch.setattr(turns.internals, "session_id", lambda: "a visitor")
    monkeypatch.setattr(turns, "st", types.SimpleNamespace(empty=lambda: notice, session_state={}))
    with ThreadPoolExecutor(1) as pool, queue.turn(pytest.fail):
        job = pool.submit(shared_cache.cached, object(), lambda: list(shown), queue=queue)
        wait_until(lambda: shown or job.done())
        assert "testing" in shown[0]
    assert job.result() == []


def test_a_threads_second_job_stands_in_line_as_its_first_did():
    queue = turns.Queue(1, "testing")
    for _ in range(2):
        with shared_cache.working(shared_cache.SMALL, queue):
            assert len(queue._line) == 1


def test_long_work_takes_turns_step_by_step_and_is_kept_only_whole(monkeypatch):
    monkeypatch.setattr(turns, "_SHORT_TURN", 0)
    monkeypatch.setattr(turns, "LONG", turns.Queue(1, "testing"))
    steps, keys = [], {"a": object(), "b": object()}

    def visit(name):
        def work():
            for _ in range(3):
                steps.append(name)
                wait_until(lambda: len(turns.LONG._line) == 2 or len(steps) == 6)
                with shared_cache.working(shared_cache.SMALL):
                    codec.give_way()  # Within a step, the turn goes on.
            return name

        return shared_cache.cached(keys[name], work, queue=turns.LONG)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(visit, "ab")) == ["a", "b"]
    assert "".join(steps) in ("ababab", "bababa")
    assert shared_cache.cached(keys["a"], pytest.fail) == "a"
    with pytest.raises(ValueError, match="invalid literal"):
        shared_cache.cached("broken off", lambda: int("x"), queue=turns.LONG)
    assert (shared_cache.peek("broken off"), turns.LONG.is_empty) == (None, True)


@pytest.mark.parametrize(("seconds", "has_moved"), [(0.99, False), (1.01, True)])
def test_long_work_leaves_its_queue_to_those_behind_it(seconds, has_moved, monkeypatch):
    clock = [5.0]
    monkeypatch.setattr(turns, "_SHORT_TURN", 0)
    monkeypatch.setattr(turns, "seconds_worked", lambda: clock[0])
    with shared_cache.working(shared_cache.SMALL, turns.HEAVY):
        clock[0] += seconds
        codec.give_way()
        assert (turns.HEAVY.is_empty, turns.LONG.is_empty, turns.are_idle()) == (has_moved, not has_moved, False)
    codec.give_way()  # which does nothing out here
    assert turns.are_idle()


def test_the_inspectors_search_ends_once_nobody_waits_for_it(monkeypatch):
    monkeypatch.setattr(turns, "_SHORT_TURN", 0)
    code = codec.code_from_text("1, (1+z1)^63 (1+z2)^63, (1+z1+z2)^63", 8)
    has_left = threading.Event()
    has_left.set()
    with visitors.working_for("a", has_left), pytest.raises(turns.UnwantedError):
        shared_cache.cached(object(), lambda: codec.guarantees(code))
    assert turns.are_idle()


@pytest.mark.usefixtures("empty_cache")
@pytest.mark.parametrize(
    "held",
    [bytes(50_000), "x" * 50_000, {"a": [np.zeros(50_000, np.uint8)]}, {"x" * 50_000: 1}, {"x" * 50_000}, 2**375_000],
    ids=lambda held: type(held).__name__,
)
def test_all_that_a_value_or_a_key_holds_counts(held):
    shared_cache.keep("value", held)
    assert shared_cache._cache.size == pytest.approx(50_000, abs=1000)
    shared_cache.keep(("code", bytes(5000)), 1)
    assert shared_cache._cache.size == pytest.approx(55_000, abs=1000)


def test_compiling_does_not_count_as_work(monkeypatch):
    monkeypatch.setattr(turns.time, "thread_time", lambda: 10)
    monkeypatch.setattr(codec, "compile_seconds", lambda: 7)
    assert turns.seconds_worked() == 3
