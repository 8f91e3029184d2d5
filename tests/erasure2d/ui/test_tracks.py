"""A slider's track against what letting go gives, at every value."""

import base64
import html
import json
import re
import zlib

import numpy as np
import pytest

from channel import Trace
from erasure2d.lab.cross import BOTH
from erasure2d.link import presets, summary
from erasure2d.link.limits import Cost
from erasure2d.link.transmission import lay_out
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.live import sliders
from erasure2d.ui.scene import tracks
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import turns, visitors
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.uploads import look_at
from erasure2d.ui.views.repair.tracks import tracks_of
from erasure2d.ui.views.why import scene as why
from erasure2d.wording import percent
from tests.erasure2d.scenes import noise

from .script import component_data, go_to, start, unpacked


def opened(track):
    text, draws = tracks.work_out(track)
    content = json.loads(zlib.decompress(base64.b64decode(text)))
    return content | {"draws": draws and np.frombuffer(zlib.decompress(draws), np.uint8).reshape(content["tiles"])}


def damage_at(track, value):
    holes = unpacked(track["lostAnyway"], track["tiles"])
    if track["bands"] is None:
        return holes | (track["draws"] <= value)
    top, bottom, left, right = track["bands"][value]
    holes[top:bottom, left:right] = True
    return holes


def small_scene(trace=None, **settings):
    """Its 17 x 23 tiles leave padding for every k above 1."""
    return Scene(Settings(tile=2, **settings), look_at("a.png", png_bytes(noise((33, 45)))), None, trace)


@pytest.mark.parametrize("interleave", [True, False])
@pytest.mark.parametrize("code", presets.NAMES)
@pytest.mark.parametrize("name", ["loss", "burst"])
def test_one_pass_gives_what_letting_go_gives(name, code, interleave):
    trace = Trace([0] * 50 + [1], 7)
    scene = small_scene(trace, code=code, interleave=interleave, paint="026060", loss=2, burst=4, position=35, seed=3)
    track = opened(tracks_of(scene)[name])
    missing_from = np.reshape(track["missingFrom"], track["tiles"])
    assert len(track["steps"]) == 101
    for value, step in enumerate(track["steps"]):
        result = scene.with_settings(**{name: value}).result
        assert np.array_equal(damage_at(track, value), result.grid.lost_tiles)
        missing = np.where(missing_from < 0, damage_at(track, value), missing_from <= value)
        assert np.array_equal(missing, result.grid.missing_tiles)
        assert step["outcome"] == ("whole" if result.exact else "broken")
        verdict = summary.verdict(result)
        assert step["verdict"] == verdict.replace("picture restored bit for bit", "the picture stays whole")
        assert step["share"] == percent(result.packets_lost / result.packets_sent)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("position", {}),
        ("position", {"interleave": False, "code": "3/4"}),
        ("loss", {"method": "paper"}),
        ("burst", {"inpaint": True, "loss": 70}),
    ],
)
def test_where_the_result_cannot_be_known_only_the_damage_is_told(name, settings):
    scene = small_scene(**settings)
    track = opened(tracks_of(scene)[name])
    assert (track["missingFrom"], track["breaks"]) == (None, "")
    for value, step in enumerate(track["steps"]):
        lost = scene.with_settings(**{name: value}).lost
        assert np.array_equal(damage_at(track, value), scene.layout.carried_tiles(lost))
        assert (step["outcome"], step["verdict"].split()[0]) == ("unknown", f"{lost.sum():,}")


def test_the_stripes_are_where_letting_go_puts_them():
    scene = small_scene(cross_rows=3, cross_columns=2)
    for name, each in why.tracks_of(scene).items():
        track = opened(each)
        assert track["missingFrom"] is None
        for value in range(len(track["steps"])):
            own = why.under_cross(scene.with_settings(**{name: value}), BOTH)
            assert np.array_equal(damage_at(track, value), own.layout.carried_tiles(own.lost))


@pytest.mark.parametrize(("tile", "is_solved"), [(16, True), (8, False)])
def test_12_megapixels_are_foreseen_in_their_usual_tiles(tile, is_solved):
    _, layout = lay_out(np.zeros((3000, 4000), np.uint8), None, tile, True)
    assert tracks.can_be_solved(layout) == is_solved


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({}, "With this burst, the picture stays whole up to 38% random loss."),
        ({"burst": 0}, "In this draw, the picture stays whole up to 51% random loss."),
        ({"burst": 60}, "With this burst, the picture breaks even without random loss."),
        ({"box_size": 10}, "With these other losses, the picture stays whole up to 37% random loss."),
    ],
)
def test_the_line_says_where_this_draw_breaks(settings, sentence):
    scene = Scene(Settings(**settings), None, None)
    assert opened(tracks_of(scene)["loss"])["breaks"] == sentence
    last = int(re.sub(r"\D", "", sentence) or -1)
    assert not scene.with_settings(loss=last + 1).result.exact
    assert last < 0 or scene.with_settings(loss=last).result.exact


def settled(page):
    (found,) = re.findall(r'data-settled="(.*?)"', " ".join(each.proto.body for each in page.get("html")))
    return json.loads(html.unescape(found))


def track_names(**link):
    return {name: slider["track"] for name, slider in settled(start(**link))["sliders"].items()}


def test_a_track_is_shared_by_pictures_of_one_layout_and_outlasts_its_own_slider():
    usual = track_names()
    for link, kept in [
        ({"sample": "chart"}, {"loss", "burst", "position"}),
        ({"loss": 9}, {"loss"}),
        ({"burst": 9}, {"burst"}),
        ({"position": 90}, {"position"}),
        ({"seed": 1}, set()),
        ({"field": 16}, set()),
        ({"method": "paper"}, {"position"}),
    ]:
        assert {name for name, track in track_names(**link).items() if track == usual[name]} == kept, link


@pytest.mark.usefixtures("empty_cache")
def test_a_move_works_out_no_track_and_a_busy_server_none_ahead(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tracks, "work_out", None)
        assert settled(start())["ahead"][:1] == ["loss"]
    monkeypatch.setattr(visitors, "are_a_crowd", lambda: False)
    assert settled(start())["ahead"] == ["loss", "burst", "position"]
    monkeypatch.setattr(visitors, "are_a_crowd", lambda: True)
    assert settled(start())["ahead"] == ["loss"]
    with turns.HEAVY.turn(print):
        page = start()
        assert settled(page)["ahead"] == []
        monkeypatch.setattr(sliders, "_PATIENCE", 60)
        page.session_state["_tracks_wanted"] = ["loss", "unknown"]
        (answer,) = component_data(page.run(), "tracks")
        assert list(answer["tracks"]) == [settled(page)["sliders"]["loss"]["track"]]
        assert settled(start(sample="chart"))["ahead"] == ["loss"]  # which is there already


def test_a_slow_track_holds_up_no_move(monkeypatch):
    patiences = []
    monkeypatch.setattr(sliders.ahead, "ask", lambda *given: patiences.append(given[-1]))
    page = start()
    page.session_state["_tracks_wanted"] = ["loss", "burst"]
    assert component_data(page.run(), "tracks")[0]["tracks"] == {}
    assert [patience <= 0.05 for patience in patiences] == [True, True]


@pytest.mark.parametrize(("seconds", "megabytes", "is_solved"), [(20, 400, True), (21, 400, False), (20, 401, False)])
def test_a_pass_must_be_both_quick_and_small_enough(seconds, megabytes, is_solved, monkeypatch):
    monkeypatch.setattr(tracks, "estimate_delays", lambda _: Cost(seconds, megabytes * 2**20))
    assert tracks.can_be_solved(None) == is_solved


def test_a_view_without_tracks_holds_on_to_no_scene_of_the_view_before():
    page = start()
    assert "_tracks_offered" in page.session_state
    go_to(page, "paper")
    assert "_tracks_offered" not in page.session_state
