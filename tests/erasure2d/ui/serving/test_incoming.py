"""Uploads on their way in, on a server of 700 MB whose memory is as full as the test says."""

import asyncio
import contextlib
import threading
import types

import pytest
from starlette.exceptions import HTTPException
from starlette.requests import Request

from erasure2d.ui.serving import incoming, memory
from erasure2d.ui.serving.memory import MB

from .own_loop import run_in_own_loop

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.fixture(autouse=True)
def server(monkeypatch):
    server = types.SimpleNamespace(used=300 * MB, most=0)
    monkeypatch.setenv("ERASURE2D_MEMORY", "700M")
    monkeypatch.setattr(memory, "used", lambda: server.used)
    monkeypatch.setattr(memory, "tidy", lambda: None)
    return server


async def upload(server, size, announced, stalls_after=None):
    """Sizes are in MB. Returns the status, and how much was read."""
    read = 0

    async def receive():
        nonlocal read
        if read == stalls_after:
            await asyncio.Event().wait()
        await asyncio.sleep(0)  # The other uploads go on meanwhile.
        read += 1
        server.used += MB
        server.most = max(server.most, server.used)
        return {"type": "http.request", "body": bytes(MB), "more_body": read < size}

    async def app(scope, receive, _):
        async for _ in Request(scope, receive).stream():
            pass

    headers = [(b"content-length", b"%d" % (announced * MB + 200))] if announced else []
    try:
        await incoming.within_memory(app)({"type": "http", "method": "PUT", "headers": headers}, receive, None)
    except HTTPException as refusal:
        server.used -= read * MB
        return refusal.status_code, read
    return 204, read


@pytest.mark.parametrize(
    ("size", "announced", "outcome"),
    [(35, 35, (204, 35)), (35, None, (204, 35)), (36, 36, (413, 0)), (36, None, (413, 36)), (180, 1, (413, 36))],
)
def test_no_more_than_the_largest_file_is_read(server, size, announced, outcome):
    assert run_in_own_loop(upload(server, size, announced)) == outcome


def test_a_file_without_room_is_refused_unread_and_a_smaller_one_is_taken(server):
    server.used = 560 * MB
    assert [run_in_own_loop(upload(server, size, size)) for size in (32, 3)] == [(503, 0), (204, 3)]


def test_of_too_many_at_once_most_of_those_that_fit_arrive_and_leave_room_for_work(server):
    async def all_at_once():
        return await asyncio.gather(*(upload(server, 32, 32) for _ in range(20)))

    assert run_in_own_loop(all_at_once()).count((204, 32)) >= 6
    assert server.most <= 600 * MB


def test_of_two_that_run_out_of_room_together_one_arrives(server, monkeypatch):
    both, room_for = threading.Barrier(2, timeout=60), memory.room_for

    @contextlib.contextmanager
    def refused_together(*arguments):
        try:
            with room_for(*arguments):
                yield
        except memory.NoRoomError:
            both.wait()
            raise

    async def side_by_side():
        return await asyncio.gather(upload(server, 32, 32), upload(server, 32, 32))

    monkeypatch.setattr(memory, "room_for", refused_together)
    server.used += memory.free() - incoming.LEAST_ROOM - 42.5 * MB
    assert sorted(status for status, _ in run_in_own_loop(side_by_side())) == [204, 503]


def test_stalled_uploads_hold_up_nobody(server):
    async def beside_stalled_ones():
        stalled = [asyncio.create_task(upload(server, 32, 32, stalls_after=1)) for _ in range(50)]
        while server.used < 350 * MB:
            await asyncio.sleep(0.01)
        return await upload(server, 32, 32), any(task.done() for task in stalled)

    assert run_in_own_loop(beside_stalled_ones()) == ((204, 32), False)


def test_a_stalled_upload_is_given_up(server, monkeypatch):
    monkeypatch.setattr(incoming, "_LONGEST_SILENCE", 0.01)
    assert run_in_own_loop(upload(server, 32, 32, stalls_after=2)) == (408, 2)
