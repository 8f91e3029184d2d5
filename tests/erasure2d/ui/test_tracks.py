"""A slider's track against what letting go gives, at every value."""

import html
import io
import itertools
import json
import re
import zlib

import numpy as np
import pytest

from channel import Trace
from erasure2d.experiments.cross import BOTH, MEMORIES
from erasure2d.pictures.png import png_bytes
from erasure2d.pipeline import presets
from erasure2d.pipeline.limits import Cost
from erasure2d.pipeline.steps import lay_out
from erasure2d.ui.scene import tracks
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import offers, turns
from erasure2d.ui.state.settings import ALLOWED, Settings
from erasure2d.ui.state.uploads import look_at
from erasure2d.ui.views.repair.tracks import tracks_of
from erasure2d.ui.views.why import scene as why
from erasure2d.ui.views.why import verdict as why_verdict
from erasure2d.wording import percent
from tests.erasure2d.scenes import noise

from .script import start


@pytest.fixture(autouse=True)
def _a_machine_of_any_speed(monkeypatch):
    monkeypatch.setattr(turns, "seconds_worked", lambda: 0)


def opened(track):
    """As modules/track.js reads it."""
    line, _, rest = zlib.decompress(tracks.work_out(track)).partition(b"\n")
    head = json.loads(line)
    stream, layers = io.BytesIO(rest), {}
    drawn = opened(track.draws)["layers"] if track.draws else {}
    for name, count, tiles in head["layers"]:
        own = np.frombuffer(stream.read(count * tiles), np.uint8).reshape(count, tiles)
        own = np.where(own == 253, drawn[name][0], own) if name in drawn else own
        layers[name] = np.where(own == 254, layers["damaged"][0], own) if (own == 254).any() else own
    return head | {"layers": layers}


def holes_at(track, name, value):
    return ((track["layers"][name] <= value).sum(axis=0) % 2).astype(bool).tolist()


def small_scene(trace=None, **settings):
    """Its 17 x 23 tiles leave padding for every k above 1."""
    return Scene(Settings(tile=2, **settings), look_at("a.png", png_bytes(noise((33, 45)))), None, trace)


EVERY_KIND = [
    *itertools.product(["loss", "burst"], presets.NAMES, [True, False], ["auto"]),
    *itertools.product(["position"], ["1/2", "3/4", "construction2"], [True, False], ["auto"]),
    *itertools.product(["loss", "burst", "position"], ["1/2", "2/3"], [True], ["paper"]),
]


@pytest.mark.parametrize(("name", "code", "interleave", "method"), EVERY_KIND)
def test_every_value_is_what_letting_go_gives(name, code, interleave, method):
    trace = Trace([0] * 50 + [1], 7)
    losses = {"loss": 25, "burst": 25} if name == "position" else {"loss": 2, "burst": 4}
    chosen = {"code": code, "interleave": interleave, "method": method, "paint": "026060", "position": 35, "seed": 3}
    scene = small_scene(trace, **chosen, **losses)
    track = opened(tracks_of(scene)[name])
    assert len(track["steps"]) == 101
    for value, step in enumerate(track["steps"]):
        result = scene.with_settings(**{name: value}).result
        assert holes_at(track, "damaged", value) == result.grid.lost_tiles.ravel().tolist()
        assert holes_at(track, "restored", value) == result.grid.missing_tiles.ravel().tolist()
        assert step["outcome"] == ("whole" if result.exact else "broken")
        missing = result.grid.missing_tiles.sum()
        headline = f"{missing} of 391 tiles still missing." if missing else "The picture stays whole."
        assert step["verdict"] == f"{headline} {result.packets_lost:,} of {result.packets_sent:,} packets lost."
        first_repair = scene.code.k if scene.code.systematic_components else 0
        lost, sent = result.grid.lost[..., first_repair:], scene.layout.sent[..., first_repair:]
        assert holes_at(track, "packets", value) == lost.ravel().tolist()
        assert step["arrived"] == f"{sent.sum() - lost.sum():,}"
        assert int(step["holes"].split()[0]) == (result.grid.lost_tiles.sum() if first_repair else 391)
        assert step["share"] == percent(result.packets_lost / result.packets_sent)


def under_cross(scene):
    return {title: why.under_cross(scene, title) for title in MEMORIES}


@pytest.mark.parametrize("name", ["cross_rows", "cross_y", "cross_columns", "cross_x"])
def test_every_value_of_a_stripe_is_what_letting_go_gives(name):
    scene = small_scene(cross_rows=5, cross_columns=5)
    track = opened(why.tracks_of(under_cross(scene))[name])
    for value, step in zip(ALLOWED[name], track["steps"], strict=True):
        results = {title: own.result for title, own in under_cross(scene.with_settings(**{name: value})).items()}
        assert holes_at(track, "damaged", value) == results[BOTH].grid.lost_tiles.ravel().tolist()
        for title, result in results.items():
            assert holes_at(track, title, value) == result.grid.missing_tiles.ravel().tolist()
        outcomes = {
            title: tracks.Outcome(each.grid.layout, each.packets_lost, each.picture_packets["missing"])
            for title, each in results.items()
        }
        assert step["verdict"] == " ".join(why_verdict.verdict(outcomes))
        assert step["outcome"] == ("whole" if results[BOTH].exact else "broken")


@pytest.mark.parametrize(("seconds_in_all", "plans"), [(1.99, 18), (2.01, 3), (60, 1)])
def test_a_track_that_would_take_over_2_seconds_tells_only_the_damage(seconds_in_all, plans, monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(turns, "seconds_worked", lambda: next(ticks) * seconds_in_all / 18)  # the burst has 18 places
    scene = small_scene()
    track = opened(tracks_of(scene)["position"])
    # The clock is read once by the turn, once before the plans, and once after each.
    assert (next(ticks) - 2, "restored" in track["layers"]) == (plans, seconds_in_all < 2)
    for value, step in enumerate(track["steps"]):
        lost = scene.with_settings(position=value).lost
        assert holes_at(track, "damaged", value) == scene.layout.carried_tiles(lost).ravel().tolist()
        assert (step["outcome"] == "unknown", step["verdict"].split()[-5]) == (seconds_in_all > 2, f"{lost.sum():,}")


def test_a_growing_loss_needs_one_pass_and_no_plan(monkeypatch):
    monkeypatch.setattr(tracks, "missing_tiles", None)
    for name in ("loss", "burst"):
        assert "restored" in opened(tracks_of(small_scene())[name])["layers"]


@pytest.mark.parametrize(("tile", "is_solved"), [(16, True), (8, False)])
def test_12_megapixels_are_foreseen_in_their_usual_tiles(tile, is_solved):
    _, layout = lay_out(np.zeros((3000, 4000), np.uint8), None, tile, True)
    assert tracks.fits_one_pass(layout) == is_solved


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({}, "With this burst, it stays whole up to 38% random loss."),
        ({"burst": 0}, "In this draw, it stays whole up to 51% random loss."),
        ({"burst": 60}, "With this burst, it breaks even without random loss."),
        ({"box_size": 10}, "With these other losses, it stays whole up to 37% random loss."),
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
    return {name: slider["track"][-1] for name, slider in settled(start(**link))["sliders"].items()}


def test_a_track_is_shared_by_pictures_of_one_layout_and_outlasts_its_own_slider():
    usual = track_names()
    for link, kept in [
        ({"sample": "chart"}, {"loss", "burst", "position"}),
        ({"loss": 9}, {"loss"}),
        ({"burst": 9}, {"burst"}),
        ({"position": 90}, {"position"}),
        ({"seed": 1}, set()),
        ({"field": 16}, set()),
        ({"method": "paper"}, set()),
        ({"method": "exact"}, {"loss", "burst", "position"}),
        ({"interleave": 0}, set()),
        ({"paint": "026060"}, set()),
        ({"sample": "cat"}, set()),
    ]:
        assert {name for name, track in track_names(**link).items() if track == usual[name]} == kept, link


@pytest.mark.usefixtures("empty_cache")
def test_a_move_works_out_no_track_and_a_busy_server_none_ahead(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tracks, "work_out", pytest.fail)
        assert settled(start())["ahead"] == ["loss"]
    with turns.HEAVY.turn(print):
        assert settled(start())["ahead"] == []
        tracks_of(Scene(Settings(), None, None))["loss"].offer().file()
        assert settled(start(sample="chart"))["ahead"] == ["loss"]  # which is there already


def test_the_random_draws_are_a_file_that_outlasts_the_other_sliders():
    first, second = (
        settled(start(**link))["sliders"]["loss"]["track"] for link in ({}, {"burst": 9, "paint": "026060"})
    )
    assert (first[0] == second[0], first[1] == second[1]) == (True, False)
    assert len(tracks.work_out(tracks_of(Scene(Settings(), None, None))["loss"])) < 4000


def test_two_stripes_at_the_same_place_have_tracks_of_their_own():
    assert len(set(track_names(view="why", cross_x=50, cross_y=50).values())) == 4


def test_a_name_tells_traces_apart_and_cannot_be_guessed_without_the_servers_secret(monkeypatch):
    def name(*trace):
        return tracks_of(small_scene(Trace(*trace)))["loss"].offer().name

    first = name([0, 1, 0])
    assert first == name([0, 1, 0])
    assert len({first, name([1, 0, 0]), name([0, 1, 0, 0]), name([0, 1, 0], 1)}) == 4
    monkeypatch.setattr(offers, "_SECRET", b"another")
    assert name([0, 1, 0]) != first


@pytest.mark.parametrize(("seconds", "megabytes", "is_solved"), [(20, 400, True), (21, 400, False), (20, 401, False)])
def test_a_pass_must_be_both_quick_and_small_enough(seconds, megabytes, is_solved, monkeypatch):
    monkeypatch.setattr(tracks, "estimate_delays", lambda _: Cost(seconds, megabytes * 2**20))
    assert tracks.fits_one_pass(None) == is_solved
