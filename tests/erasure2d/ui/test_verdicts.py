"""The verdicts of Race and Compare against their own tables, and the rivals' lengths and colours."""

import html
import json
import random
import re

import pytest
import streamlit as st

from erasure2d.pictures.png import png_bytes
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.state.settings import Settings, from_link
from erasure2d.ui.views.compare import judging
from tests.erasure2d.scenes import blank, noise

from .script import PLACES, go_to, start


def table(page):
    (body,) = (element.proto.body for element in page.get("html") if 'class="figures"' in element.proto.body)
    names, *rows = (re.findall(r"<t[hd][^>]*>(.*?)</t", row) for row in re.findall(r"<tr>(.*?)</tr>", body))
    return [dict(zip(names, map(html.unescape, row), strict=True)) for row in rows]


def number(text):
    return 0 if text == "none" else float(text.replace(",", ""))


def with_picture(pixels, **link):
    page = start(view="paper", **link)
    page.file_uploader(key="upload").upload("picture.png", png_bytes(pixels))
    return page


def scenes(count):
    """The ends of the range of loss, and then random ones."""
    dice = random.Random(count)
    for loss in (0, 100, 99, *(dice.randrange(70) for _ in range(count))):
        yield {"loss": loss, "code": dice.choice(["1/2", "3/4", "construction2"]), "seed": dice.randrange(99)}, dice


def draw_that_is_played(page):
    (text,) = (text for text in page.markdown.values if "draw that is played" in text)
    return text


@pytest.mark.medium
@pytest.mark.parametrize("count", [4, pytest.param(30, marks=pytest.mark.slow)])
def test_what_the_race_says_of_its_draw_follows_from_its_table(count):
    page = with_picture(noise((160, 200, 3)), tile=8)
    for scene, dice in scenes(count):
        rows = dice.choice([0, 0, 1, 3, 40]) if scene["loss"] else 0
        own = {"race_loss": scene["loss"], "race_rows": rows, "race_dense": dice.random() < 0.3, **PLACES["race"]}
        for name, value in (scene | own).items():
            page.session_state[name] = value
        verdict, (ours, *rivals) = page.run().info[0].value, table(page)
        whole = [row for row in (ours, *rivals) if number(row["Tiles lost"]) == 0]
        this_draw = draw_that_is_played(page)
        assert "none" not in verdict + this_draw
        assert "20 draws" in verdict
        assert ("all give up" in this_draw) == (not whole)
        if "no tile is lost" not in this_draw:
            assert [row for row in (ours, *rivals) if row["Scheme"] + " (" in this_draw] == whole


def test_the_races_winner_is_not_that_of_the_draw_that_is_played():
    page = start(view="compare", question="sooner", race_loss=35, seed=17)
    assert page.info[0].value.startswith("**A rival wins in 19 of 20 draws")
    assert "is played: 2D code (mean delay" in draw_that_is_played(page)
    assert start(view="compare", question="sooner", race_loss=28).info[0].value.startswith("**No winner")


def test_the_race_prices_the_cheapest_leader():
    page = start(view="compare", question="sooner", code="construction2")
    assert re.search(r"for 4(\.\d)? times the arithmetic", page.info[0].value)


def test_on_a_panorama_the_rivals_reach_as_far_unless_the_visitor_has_set_them():
    page = with_picture(blank(160, 1600))
    go_to(page, "race")
    assert "The 2D code wins" not in page.info[0].value
    assert [row["Scheme"] for row in table(page)[2:]] == ["Reed-Solomon, blocks of 3,200", "Sparse window of 800"]
    page.select_slider(key="block_choice").set_value(1024).run()
    page.select_slider(key="window_choice").set_value(256).run()
    assert [row["Scheme"] for row in table(page)[2:]] == ["Reed-Solomon, blocks of 1,024", "Sparse window of 256"]
    assert "The 2D code wins" in page.info[0].value
    assert {"block", "window"} <= set(page.query_params)
    page.select_slider(key="window_choice").set_value(800).run()
    assert "window" not in page.query_params


@pytest.mark.parametrize(("sample", "is_told"), [("cat", True), ("astronaut", False)])
def test_the_curves_say_why_their_blocks_differ_from_the_pictures(sample, is_told):
    page = start(view="compare", sample=sample, schemes="blocks", trials=5, against="burst")
    widths = re.findall(r"64 tiles wide, and your picture (\d+)", " ".join(page.caption.values))
    assert widths == (["57"] if is_told else [])


def test_a_link_that_names_a_default_length_means_it():
    assert from_link({"block": "1024"})[0].is_fixed("block")
    assert not Settings().is_fixed("block")


@pytest.mark.medium
def test_a_scheme_has_one_colour_and_mark_everywhere():
    def styles(**link):
        encoding = json.loads(start(**link).get("vega_lite_chart")[0].proto.spec)["layer"]
        marks = next(layer["encoding"] for layer in encoding if "shape" in layer["encoding"])
        colours, shapes = marks["color"]["scale"], marks["shape"]["scale"]
        return dict(zip(colours["domain"], zip(colours["range"], shapes["range"], strict=True), strict=True))

    race = styles(view="compare", question="sooner")
    compare = styles(view="compare", trials=5, against="burst", schemes="sparse.reed-solomon.exact.blocks")
    compare["2D code"] = compare.pop("2D code, exact decoder")
    assert race == compare
    assert len(set(race.values())) == 4


@pytest.mark.parametrize(("code", "is_told"), [("1/2", True), ("mdp", False)])
def test_mdp_is_spelled_out_where_it_is_offered(monkeypatch, code, is_told):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = start(view="compare", schemes="exact.paper", code=code)
    assert ("maximum distance profile" in " ".join(page.markdown.values)) == is_told


@pytest.mark.parametrize(("schemes", "is_told"), [("exact.none", False), ("exact.inpaint", True)])
def test_compares_table_says_where_holes_were_inpainted(schemes, is_told, monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    rows = table(start(view="compare", schemes=schemes, loss=5, burst=0))
    assert any(row["Tiles lost"].endswith("(inpainted)") for row in rows) == is_told


@pytest.mark.usefixtures("empty_cache")
def test_judging_that_was_ended_goes_on_from_the_draw_that_it_had_reached():
    scene, seeds = Scene(Settings(), None, None), []

    def judge(draw):
        seeds.append(draw.settings.seed)
        if len(seeds) == 8:
            raise turns.UnwantedError
        return -draw.settings.seed

    with pytest.raises(turns.UnwantedError):
        judging.in_each_draw(scene, "negative", judge, shared_cache.SMALL)
    assert judging.in_each_draw(scene, "negative", judge, shared_cache.SMALL) == [-seed for seed in range(20)]
    assert seeds == [*range(8), *range(7, 20)]


def test_the_race_says_that_its_verdict_follows_before_it_judges(monkeypatch):
    monkeypatch.setattr(judging, "in_each_draw", lambda *_: st.stop())
    assert (
        start(view="compare", question="sooner").info[0].value
        == "**The verdict follows, from 20 draws of the losses…**"
    )
