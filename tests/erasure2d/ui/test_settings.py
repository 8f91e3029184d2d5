"""Settings in links."""

import re
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from erasure2d.ui.state.settings import ALLOWED, Settings, from_link

from .script import start


def test_links_keep_their_meaning():
    link = {"code": "2/3", "interleave": "0", "loss": "31", "paint": "0a4040"}
    settings = Settings(code="2/3", interleave=False, loss=31, paint="0a4040")
    assert from_link(link) == (settings, [])
    assert settings.query() == "?loss=31&code=2/3&interleave=0&paint=0a4040"


@pytest.mark.parametrize("value", ["-1", "1e9", "9" * 5000, "²", "nan", "</script>", "0a40"], ids=lambda v: v[:9])
def test_unusable_link_values_fall_back_to_the_defaults(value):
    page = start(**dict.fromkeys(ALLOWED, value))
    assert "unusable values" in page.warning[0].value
    assert "2,133 of 8,720" in page.success[0].value


@pytest.mark.parametrize(
    ("query", "unused"),
    [
        ("view=race&race_rows=5", ["view"]),
        ("los=4&fixed_block=1&curves_first=1", ["curves_first", "fixed_block", "los"]),
        ("example=own&own_flips=1.1&own_degrees=known", ["own_degrees", "own_flips"]),
        ("code=own&bits=5", ["bits"]),
        ("code=own&modulus=0x43", ["modulus"]),
        ("code=typed&bits=5", []),
    ],
)
def test_a_link_names_each_value_that_it_loses(query, unused):
    assert from_link(dict(parse_qsl(query)))[1] == unused


@pytest.mark.parametrize(
    ("link", "told"),
    [
        ({"loss": ["3", "4"]}, "“loss”"),
        ({"own": "picture.song"}, "“own”"),
        ({"view": "paper", "flips": "0.0-99.0"}, "outside this grid"),
        ({"![a](b)": "1"}, "\\[a\\]"),
    ],
)
def test_the_page_tells_of_a_lost_value(link, told):
    assert told in start(**link).warning[0].value


def test_neither_of_two_values_is_guessed_to_be_meant():
    assert start(loss=["3", "4"]).slider(key="loss").value == Settings.loss


def test_a_link_that_loses_nothing_gets_no_warning():
    assert not start(view="paper", flips="0.0-1.1.0", loss=["3", "3"], own="code", embed="true").warning


def test_the_further_losses_are_drawn_only_in_their_open_fold():
    assert start(view="damage", box_size=9).slider(key="box_size").value == 9
    assert "box_size" not in [slider.key for slider in start(box_size=9).slider]


def test_the_lectures_links_go_through_all_views():
    text = (Path(__file__).parents[3] / "docs" / "page.md").read_text("utf-8")
    links = [from_link(dict(parse_qsl(query))) for query in re.findall(r"<http://127.0.0.1:8501/\??(.*?)>", text)]
    assert sorted(settings.view for settings, _ in links) == sorted(ALLOWED["view"])
    assert not any(refused for _, refused in links)


def test_every_controls_default_is_its_setting():
    """A browser that misses the one message with a control's value would else report the default as a choice."""
    page = start(view="damage", loss=31, box_x=70, code="1/3", method="exact", sample="cat")
    assert [list(page.slider(key=name).proto.default) for name in ("loss", "box_x")] == [[31], [70]]
    assert page.toggle(key="interleave").proto.default
    for box in (page.selectbox(key="code"), page.selectbox(key="sample"), page.radio(key="method")):
        assert box.proto.default == box.index > 0


@pytest.mark.parametrize(("in_the_request", "then"), [("1/2", "1/3"), ("3/4", "3/4")], ids=["late", "chosen meanwhile"])
def test_a_request_that_has_not_seen_a_buttons_change_does_not_undo_it(in_the_request, then):
    page = start(loss=45)
    before = dict(page.query_params)
    next(button for button in page.button if button.label == "Repair it with rate 1/3").click().run()
    page.query_params = before
    box = page.selectbox(key="code").set_value(in_the_request).run().selectbox(key="code")
    assert (box.value, box.proto.set_value) == (then, True)
    assert page.selectbox(key="code").set_value("1/2").run().session_state["code"] == "1/2"  # now it has seen it
