"""Why 2D?, against the figures of plain transmissions."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image

import codec
from assets import make_cross
from channel import ColumnBurst, RowBurst
from erasure2d import transmit
from erasure2d.experiments.cross import BOTH, MEMORIES, cross_tile
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Outcome
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.views.why.scene import under_cross
from erasure2d.ui.views.why.verdict import verdict
from tests.erasure2d.scenes import noise

from .script import component_data, pictures, start, unpacked


def told(page):
    """The verdict, and the tiles that it gives as lost with rows, columns and both."""
    (alert,) = (*page.success, *page.warning)
    _, headline, figures = alert.value.split("**")
    counts = [int(count.replace(",", "")) for count in re.findall(r"([\d,]+) with", figures)]
    assert bool(page.success) == (counts[2] == 0)
    return headline, counts


@pytest.mark.parametrize(
    ("rows", "columns", "lost", "headline"),
    [
        (0, 0, [0, 0, 0], "All three codes restore the picture."),
        (1, 1, [64, 64, 0], "Only the 2D code restores the picture, and from the fewest packets."),
        (4, 4, [256, 256, 0], "Only the 2D code restores the picture, and from the fewest packets."),
        (5, 5, [320, 320, 127], "The 2D code gives up too."),
        (8, 8, [512, 512, 496], "The 2D code gives up too."),
        (3, 0, [192, 0, 0], "The 2D code restores the picture, and so does columns only."),
        (0, 3, [0, 192, 0], "The 2D code restores the picture, and so does rows only."),
        (0, 12, [0, 768, 512], "The 2D code gives up, and a 1D code does better."),
    ],
)
def test_the_verdict_on_the_astronaut(rows, columns, lost, headline):
    page = start(view="why", cross_rows=rows, cross_columns=columns, loss=90, paint="ff8080", code="7/8", tile=2)
    assert told(page) == (headline, lost)
    shapes = " ".join(html.proto.body for html in page.get("html"))
    assert re.findall(r"([\d,]+) packets sent", shapes) == ["9,728", "9,728", "8,720"]


@pytest.mark.parametrize("packets", [(9, 20, 9), (20, 8, 9)])
def test_fewest_packets_are_claimed_only_where_that_is_so(packets):
    layouts = [SimpleNamespace(packet_count=count) for count in packets]
    outcomes = dict(zip(MEMORIES, map(Outcome, layouts, (5, 5, 5), (5, 5, 0)), strict=True))
    assert verdict(outcomes)[0] == "Only the 2D code restores the picture."


@pytest.mark.medium
@pytest.mark.parametrize("shape", [(1, 1), (1, 3000), (700, 2), (9, 7), (100, 1600), (451, 300)])
def test_any_shape_of_picture_at_the_ends_of_the_sliders(shape):
    pixels, tile = noise((*shape, 3)), cross_tile(shape)
    page = start(view="why").file_uploader(key="upload").upload("a.png", png_bytes(pixels)).run()
    lines = [-(-side // tile) for side in shape]
    assert max(lines) <= 512
    for width, place in ((1, 0), (4, 100), (12, 0)):
        for name, value in {"cross_rows": width, "cross_columns": width, "cross_x": place, "cross_y": place}.items():
            page.slider(key=name).set_value(value)
        across, down = ((max(0, count - width) if place else 0, min(width, count)) for count in lines)
        loss = RowBurst(*across) | ColumnBurst(*down)
        results = [
            transmit(pixels, loss, codec.systematic_code(2, 1, *mu), tile=tile, interleave=False)
            for mu in MEMORIES.values()
        ]
        assert told(page.run())[1] == [result.picture_packets["missing"] for result in results]
    assert not page.button[2].click().run().error
    assert not page.exception


def test_in_the_replay_columns_and_rows_take_turns():
    page = start(view="why")
    assert "It restores 240 tiles along columns, and 256 along rows." in page.button[2].click().run().markdown.values
    page.slider(key="cross_rows").set_value(5)
    page.slider(key="cross_columns").set_value(5)
    text = " ".join(page.button[2].click().run().markdown.values)
    assert "It leaves 599 lost, and the exact solver behind the three pictures 127." in text


def test_it_leads_to_compare(monkeypatch):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = start(view="why", question="sooner", cross_rows=3, schemes="none").button[4].click().run()
    assert "under the other losses alone" in page.info[0].value
    (picture,) = pictures(page)
    holes = unpacked(picture["holes"], picture["tiles"])
    assert (holes.all(axis=1).sum(), holes.all(axis=0).sum(), holes.sum()) == (3, 4, 7 * 64 - 12)


@pytest.mark.parametrize(("stripe", "burst"), [("cross_rows", "burst"), ("cross_columns", "column_burst")])
def test_a_stripe_that_is_off_takes_no_burst_to_compare(monkeypatch, stripe, burst):
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = start(view="why", schemes="none", **{stripe: 0}).button[4].click().run()
    assert (page.session_state["view"], page.session_state[burst]) == ("compare", 0)


@pytest.mark.parametrize(
    ("link", "is_explained"), [({"cross_y": 63}, True), ({}, False), ({"cross_columns": 0}, False)]
)
def test_the_replay_says_why_columns_can_suffice(link, is_explained):
    text = " ".join(start(view="why", **link).button[2].click().run().markdown.values)
    assert ("Here columns suffice" in text) == is_explained


def test_without_stripes_there_is_nothing_to_replay():
    page = start(view="why", cross_rows=0, cross_columns=0).button[2].click().run()
    assert (component_data(page, "player"), "nothing to replay" in " ".join(page.markdown.values)) == ([], True)


def test_the_readmes_cross_is_the_views_and_the_decoders():
    ours = under_cross(Scene(Settings(), None, None), BOTH)
    assert (ours.code, repr(ours.loss)) == (codec.default_code(), repr(make_cross.CROSS))
    saved, drawn = np.asarray(Image.open(make_cross.FILE), int), np.asarray(make_cross.draw(), int)
    pictures = np.s_[80:320]  # text may be drawn otherwise on another system
    assert np.abs(saved[pictures] - drawn[pictures]).max() <= 1


def test_each_drawing_has_its_codes_shape():
    drawings = " ".join(html.proto.body for html in start(view="why").get("html"))
    assert re.findall(r"--rows: (\d+); --columns: (\d+)", drawings) == [("1", "25"), ("25", "1"), ("5", "5")]
