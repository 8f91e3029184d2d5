"""The server's limit, and room for its jobs."""

import gc
import threading
import types
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from erasure2d.cli import main
from erasure2d.ui import server as serving
from erasure2d.ui.serving import memory, memory_limits
from erasure2d.ui.serving.memory import MB, NoRoomError
from tests.erasure2d.ui.script import start

from .own_loop import run_in_own_loop


@pytest.mark.parametrize(("word", "megabytes"), [("1G", 1024), ("1.5g", 1536), ("512MB", 512), ("2Gi", 2048)])
def test_the_limit_that_is_told(word, megabytes, monkeypatch):
    monkeypatch.setenv("ERASURE2D_MEMORY", word)
    assert memory.limit() == megabytes * MB


@pytest.mark.parametrize("word", ["much", "511M", "1024", "-1G"])
def test_an_unusable_limit_is_named_by_the_command_and_the_page(word, monkeypatch, capsys):
    monkeypatch.setenv("ERASURE2D_MEMORY", word)
    monkeypatch.setattr("streamlit.web.cli.main", pytest.fail)
    assert main(["app"]) == 1
    assert f"ERASURE2D_MEMORY must be a size of 512M or more, such as 1G; got '{word}'" in capsys.readouterr().err
    assert "must be a size" in start().error[0].value


@pytest.mark.parametrize(
    ("own", "files", "expected"),
    [
        ("0::/", {"memory.max": "700\n"}, 700),
        ("0::/a/b", {"a/b/memory.max": "max\n", "a/memory.max": "600\n", "other/memory.max": "5"}, 600),
        ("5:cpu:/c\n4:memory:/docker/1", {"memory/memory.limit_in_bytes": "800", "cpu/c/memory.max": "5"}, 800),
        ("4:memory:/", {"memory/memory.limit_in_bytes": "9223372036854771712"}, None),
        ("0::/a", {"a/memory.max": "max", "a/memory.high": "650"}, 650),
        ("4:memory:/", {"memory/memory.stat": "cache 5\nhierarchical_memory_limit 640\nrss 7\n"}, 640),
        ("4:cpuset,memory:/a", {"cpuset,memory/a/memory.limit_in_bytes": "630"}, 630),
        ("4:cpuset,memory:/a", {"memory/a/memory.limit_in_bytes": "620"}, 620),
        (None, {}, None),
    ],
)
def test_else_it_is_the_containers_or_the_machines(own, files, expected, tmp_path, monkeypatch):
    monkeypatch.delenv("ERASURE2D_MEMORY")
    for name, text in (files | ({"own": own} if own else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(memory_limits, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory_limits, "_GROUPS", tmp_path)
    assert memory.limit() == (expected or memory_limits._machine())


@pytest.mark.parametrize(("found", "expected"), [(690, 690), (2000, 1024), (400, 400)])
def test_the_lowest_limit_holds_and_a_small_one_is_told_once(found, expected, monkeypatch, capsys):
    monkeypatch.setenv("ERASURE2D_MEMORY", "1G")
    monkeypatch.setattr(memory_limits, "_machine", lambda: found * MB)
    assert memory.limit() == memory.limit() == expected * MB
    assert capsys.readouterr().err.count(f"may use only {found} MB") == (found < 512)


def test_the_command_takes_a_limit_that_comes_with_streamlits_secrets(monkeypatch, capsys):
    async def listen():
        async with serving.lifespan(None):
            pass

    monkeypatch.setattr("streamlit.get_option", lambda _: True)
    monkeypatch.setenv("ERASURE2D_MEMORY", "600M")
    run_in_own_loop(listen())
    assert memory.limit() == 600 * MB
    monkeypatch.setenv("ERASURE2D_MEMORY", "much")
    memory.limit.cache_clear()  # as in a new process
    run_in_own_loop(listen())
    assert "must be a size" in capsys.readouterr().err


class Server:
    """It may use 1,000 bytes, and has 300 in use beside a store of 200."""

    size, other = 200, 300

    def let_go(self, size):
        self.size -= size

    def room_for(self, size, while_waiting=pytest.fail):
        return memory.room_for(size, self, while_waiting)


@pytest.fixture
def server(monkeypatch):
    server = Server()
    monkeypatch.setattr(memory, "_USABLE", 1000 / memory.limit())
    monkeypatch.setattr(memory, "AT_REST", 200)
    monkeypatch.setattr(memory, "_promises", {})
    monkeypatch.setattr(memory, "used", lambda: server.size + server.other)
    return server


def elsewhere(server, size, **options):
    def job():
        with server.room_for(size, **options):
            return server.size

    return ThreadPoolExecutor(1).submit(job)


@pytest.mark.parametrize(("size", "left"), [(500, 200), (550, 150), (700, 0)])
def test_the_store_gives_up_just_what_a_job_lacks(server, size, left):
    assert elsewhere(server, size).result(30) == left


def test_free_memory_goes_back_to_the_system_before_the_store_gives_up_anything(server, monkeypatch):
    monkeypatch.setattr(memory, "_trim", lambda: setattr(server, "other", 200))
    assert elsewhere(server, 600).result(30) == 200


def test_a_job_that_can_never_fit_is_refused_at_once_and_costs_the_others_nothing(server):
    with server.room_for(100), pytest.raises(NoRoomError, match="too little memory"):
        elsewhere(server, 701).result(30)
    assert server.size == 200


def test_a_job_waits_for_another_to_end(server):
    waits = threading.Event()
    with server.room_for(400):
        second = elsewhere(server, 400, while_waiting=waits.set)
        assert waits.wait(30)
        assert not second.done()
    assert second.result(30) == 200


def test_it_sleeps_while_it_waits(server, monkeypatch):
    monkeypatch.setattr(memory, "_LONGEST_WAIT", 0.1)
    looks = []
    with server.room_for(400), pytest.raises(NoRoomError):
        elsewhere(server, 400, while_waiting=lambda: looks.append(1)).result(30)
    assert len(looks) <= 1


def test_but_not_for_ever(server, monkeypatch):
    monkeypatch.setattr(memory, "_LONGEST_WAIT", 0)
    with server.room_for(400), pytest.raises(NoRoomError):
        elsewhere(server, 400).result(30)


def test_what_a_job_has_taken_is_not_counted_twice(server):
    with server.room_for(400):
        server.other += 390
        assert elsewhere(server, 100).result(30) == 200
        assert elsewhere(server, 150).result(30) == 150


def test_a_part_may_need_more_than_its_job_and_the_job_keeps_its_room(server):
    with server.room_for(450):
        with server.room_for(10):
            assert elsewhere(server, 60).result(30) == 190
        with server.room_for(510):
            assert server.size == 190
        assert elsewhere(server, 70).result(30) == 180


@pytest.mark.parametrize(
    ("size", "may_fit_later", "words"), [(750, True, "at the moment"), (801, False, "at any time")]
)
def test_a_refusal_tells_whether_waiting_could_help(server, size, may_fit_later, words):
    with pytest.raises(NoRoomError, match=words) as refusal:
        elsewhere(server, size).result(30)
    assert refusal.value.may_fit_later is may_fit_later


def leave_garbage(server, size):
    """It counts as in use until it is collected."""
    garbage = Server()
    garbage.itself = garbage
    weakref.finalize(garbage, lambda: setattr(server, "other", server.other - size))


@pytest.fixture
def _no_automatic_collection():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.usefixtures("_no_automatic_collection")
@pytest.mark.parametrize(("size", "absent_left"), [(710, 3), (740, 1), (780, 3), (801, 3)])
def test_garbage_goes_before_a_refusal_and_then_as_many_absent_visitors_as_needed(
    server, monkeypatch, size, absent_left
):
    absent = [20, 20, 20]

    def let_go_of_absent(lacking):
        ThreadPoolExecutor(1).submit(memory._set_promise, 0, None).result(5)  # no lock is held meanwhile
        if sum(absent) < lacking:
            return False
        leave_garbage(server, absent.pop())
        return True

    monkeypatch.setattr(memory, "let_go_of_absent", let_go_of_absent)
    leave_garbage(server, 10)
    is_refused = isinstance(elsewhere(server, size).exception(30), NoRoomError)
    assert (is_refused, len(absent)) == (size > 770, absent_left)


def test_tidying_gives_free_memory_back_to_the_system(monkeypatch):
    trimmed = []
    monkeypatch.setattr(memory, "_gnu_c_library", lambda: types.SimpleNamespace(malloc_trim=trimmed.append))
    memory.tidy()
    assert trimmed[:1] == [0]
