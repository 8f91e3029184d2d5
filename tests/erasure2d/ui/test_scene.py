"""From settings to a scene, whatever the shared cache holds."""

import gc
import weakref

import numpy as np
import pytest

import codec
from channel import RandomLoss, Trace
from erasure2d import sample_picture, transmit
from erasure2d.ui.scene.codes import SOURCES
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import visitors
from erasure2d.ui.state.settings import ALLOWED, Settings
from erasure2d.ui.state.uploads import look_at
from erasure2d.ui.views.compare.race import race_scene


def test_a_new_draw_is_not_served_the_last_one():
    for seed in (1, 2):
        scene = Scene(Settings(sample="cat", loss=30, burst=0, seed=seed), None, None)
        assert scene.result.packets_lost == transmit(sample_picture("cat"), RandomLoss(0.3), seed=seed).packets_lost


@pytest.mark.parametrize("interleave", [False, True])
def test_the_race_follows_its_own_controls(interleave):
    chosen = Settings(race_loss=7, race_rows=2, race_interleave=interleave, interleave=not interleave)
    own = race_scene(Scene(chosen, None, None))
    assert (own.layout.interleave, own.models[0].rate, own.burst.rows) == (interleave, 0.07, 2)


def test_beside_a_refused_upload_each_sample_is_still_itself():
    refused = look_at("words.png", b"words")
    for name in ("astronaut", "chart"):
        assert (Scene(Settings(sample=name), refused, None).result.restored == sample_picture(name)).all()


@pytest.mark.usefixtures("empty_cache")
@pytest.mark.parametrize("method", ["auto", "paper"])
def test_a_crowd_shares_plans_and_each_picture_is_still_decoded_by_itself(method, monkeypatch):
    plans, plan = [], codec.Schedule.of
    monkeypatch.setattr(visitors, "are_a_crowd", lambda: True)
    monkeypatch.setattr(codec.Schedule, "of", lambda *given: plans.append(given) or plan(*given))
    for sample, loss in (("astronaut", 40), ("chart", 40), ("chart", 56)):
        result = Scene(Settings(sample=sample, loss=loss, burst=0, method=method), None, None).result
        expected = transmit(sample_picture(sample), RandomLoss(loss / 100), method=method)
        assert (result.restored == expected.restored).all()
        assert (result.picture_packets, result.exact) == (expected.picture_packets, expected.exact)
        assert 0 < result.decode_seconds < 60
    assert len(plans) == 2


def test_every_code_that_a_link_can_name_has_a_source():
    assert tuple(SOURCES) == ALLOWED["code"]


@pytest.mark.usefixtures("empty_cache")
def test_no_key_holds_a_trace():
    trace = Trace(np.arange(3_000_000) % 50 == 0)
    is_alive = weakref.ref(trace)
    assert Scene(Settings(), None, None, trace).result.exact
    del trace
    gc.collect()
    assert is_alive() is None
