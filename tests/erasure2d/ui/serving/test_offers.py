"""The route of pictures, downloads and tracks, without a server."""

import asyncio
import threading

import pytest
from starlette.requests import Request

from erasure2d.pipeline.limits import Cost
from erasure2d.ui.serving import offers, shared_cache, turns, visitors
from erasure2d.ui.serving.media import address_of
from erasure2d.ui.serving.shared_cache import SMALL
from tests.erasure2d.ui.script import pictures, start

from .own_loop import run_in_own_loop

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.fixture(autouse=True)
def _no_offers(monkeypatch):
    monkeypatch.setattr(offers, "_offers", {})


def offer(visitor, **makers):
    with visitors.working_for(visitor):
        offers.register(offers.Offer(name, make, SMALL) for name, make in makers.items())


def get(name, hangs_up_when=lambda: False):
    async def receive():
        while not hangs_up_when():
            await asyncio.sleep(0.01)
        return {"type": "http.disconnect"}

    return run_in_own_loop(offers.answer(Request({"type": "http", "path_params": {"name": name}}, receive)))


def test_a_file_is_made_once_when_it_is_asked_for_and_may_be_kept():
    calls = []
    offer("a", one=lambda: calls.append(1) or b"first")
    assert calls == []
    answers = [get("one"), get("one")]
    assert ([answer.body for answer in answers], calls) == ([b"first"] * 2, [1])
    assert "immutable" in answers[0].headers["Cache-Control"]
    assert shared_cache._cache.size >= len(b"first")
    shared_cache.forget("a")
    assert shared_cache._cache.size == 0


def test_only_what_a_page_offers_now_is_made():
    offer("a", one=lambda: b"1")
    offer("b", two=lambda: b"2")
    offer("a", three=lambda: b"3")
    assert [get(name).status_code for name in ("one", "two", "three", "four")] == [404, 200, 200, 404]
    offers.forget("b")
    with turns.TRACKS.turn(print):  # a 404 waits for no turn, and nor does a file that is ready
        assert (get("two").status_code, get("two").headers["Cache-Control"]) == (404, "no-store")
        assert get("three").body == b"3"


def test_it_waits_for_its_turn_and_leaves_the_queue_if_the_browser_hangs_up():
    offer("a", one=lambda: pytest.fail("nobody wants it"))
    with turns.TRACKS.turn(print):
        assert get("one", hangs_up_when=lambda: len(turns.TRACKS._line) == 2).status_code == 503
    assert turns.TRACKS.is_empty


def test_work_that_has_begun_ends_when_the_browser_hangs_up():
    has_begun = threading.Event()

    def endless():
        has_begun.set()
        while True:
            turns.end_if_unwanted()

    offer("a", one=endless)
    assert get("one", hangs_up_when=has_begun.is_set).status_code == 503


def test_a_file_that_memory_cannot_hold_is_refused():
    offers.register([offers.Offer("huge", lambda: pytest.fail("it does not fit"), Cost(1, 2**50))])
    assert get("huge").status_code == 503


def shown(visitor, *arguments, **options):
    with visitors.working_for(visitor):
        return address_of(*arguments, **options).removeprefix("files/")


def test_a_picture_is_served_until_it_is_replaced_or_the_last_of_its_visitors_is_gone():
    alike = [bytes(200_000) + letter + bytes(2_000_000) for letter in (b"a", b"b")]
    old, new, shared = shown("a", alike[0], "left"), shown("a", alike[1], "left"), shown("b", alike[1], "right")
    assert (get(old).status_code, get(new).body, shared) == (404, alike[1], new)
    assert (get(new).headers["Content-Type"], get(new).headers["Content-Encoding"]) == ("image/png", "identity")
    for visitor, status in [("a", 200), ("b", 404)]:
        offers.forget(visitor)
        assert get(new).status_code == status


def test_knowing_a_picture_does_not_give_its_address(monkeypatch):
    name = shown("a", b"a picture", "left")
    monkeypatch.setattr(offers, "_SECRET", b"another")
    assert shown("a", b"a picture", "left") != name


def test_a_download_outlasts_the_pages_runs_until_it_is_withdrawn():
    name = shown("a", b"1,2", "token", "text/csv", is_download=True)
    with visitors.working_for("a"):
        for _ in range(3):
            offers.withdraw_undrawn()
    assert (get(name).body, get(name).headers.get("Content-Encoding")) == (b"1,2", None)
    offers.withdraw("token")
    assert get(name).status_code == 404


def test_a_page_keeps_only_the_pictures_that_it_shows():
    page = start()
    names = [pictures(page)[0]["source"]]
    names.append(pictures(page.selectbox(key="sample").set_value("cat").run())[0]["source"])
    assert [get(name.removeprefix("files/")).status_code for name in names] == [404, 200]
