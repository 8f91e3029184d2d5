"""The cache and the turns that all visitors share."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from erasure2d.link.transmission import EncodedPicture
from erasure2d.ui import scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.settings import Settings
from tests.erasure2d.ui.script import start
from tests.reference import PICTURES


def test_a_new_loss_neither_reads_nor_encodes_again(monkeypatch):
    page = start("cmyk.jpg")
    assert "CMYK" in page.info[0].value
    before = page.success[0].value
    monkeypatch.setattr(scene, "load_picture", pytest.fail)
    monkeypatch.setattr(EncodedPicture, "__init__", pytest.fail)
    assert page.slider(key="loss").set_value(17).run().success[0].value != before


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    shared_cache._cache.clear()
    for index in range(30):
        shared_cache.cached(("bounded", index), lambda: np.zeros(3000, np.uint8))
    assert list(shared_cache._cache) == [("bounded", index) for index in (27, 28, 29)]


def test_a_scene_larger_than_the_cache_is_still_computed_once(monkeypatch):
    monkeypatch.setattr(shared_cache, "CACHE_BYTES", 10_000)
    shared_cache._cache.clear()
    encoded, real = [], EncodedPicture.__init__
    monkeypatch.setattr(EncodedPicture, "__init__", lambda *arguments: encoded.append(real(*arguments)))
    page = start(code="1/3", field=4)
    assert page.slider(key="loss").set_value(6).run().success
    assert len(encoded) == 1


def test_heavy_jobs_take_turns():
    inside, overlaps = threading.Lock(), []

    def job():
        overlaps.append(not inside.acquire(blocking=False))
        threading.Event().wait(0.02)
        inside.release()
        return shared_cache.cached(
            object(), lambda: 1, shared_cache.HEAVY
        )  # a job within a job must not wait for itself

    with ThreadPoolExecutor(6) as pool:
        assert (
            list(pool.map(lambda index: shared_cache.cached(("turns", index), job, shared_cache.HEAVY), range(6)))
            == [1] * 6
        )
    assert overlaps == [False] * 6


def test_a_queued_upload_holds_up_no_other_visitor():
    def visitor(name):
        return scene.Scene(Settings(), scene.Upload(name, f"queued {name}", (PICTURES / name).read_bytes()), None)

    assert visitor("one_row.png").upload_problem is None  # this one is read already
    with ThreadPoolExecutor(2) as pool, shared_cache._heavy_turns:
        queued = pool.submit(lambda: visitor("one_bit.png").layout)
        threading.Event().wait(0.2)
        assert pool.submit(lambda: visitor("one_row.png").layout).result(timeout=30).shape[0] == 1
        assert not queued.done()
