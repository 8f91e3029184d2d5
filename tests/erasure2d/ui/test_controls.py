"""Which controls each view shows."""

import pytest
import streamlit as st

import codec
from erasure2d.ui import app
from erasure2d.ui.views.record import View

from .script import go_to, start

LOSSES = {"loss", "burst", "position"}
CODE = {"code", "field", "tile", "interleave"}
BUDGET = {"budget", "planned_loss", "packet_size"}


@pytest.mark.parametrize(
    ("view", "expected"),
    [
        ("repair", {*LOSSES, *CODE, "method", "inpaint"}),
        ("why", set()),
        ("budget", {*LOSSES, *BUDGET}),
        ("lesson", set()),
        ("sent", {*LOSSES, *CODE, "method"}),
        ("watch", {*LOSSES, *CODE, "method"}),
        ("design", {*LOSSES, *CODE, "method"}),
        ("race", {"position", "code", "field", "tile"}),
        ("compare", {*LOSSES, *CODE}),
        ("paper", set()),
    ],
)
def test_a_view_shows_only_the_controls_that_act_on_it(view, expected):
    page = start(schemes="")
    go_to(page, view)
    shown = {widget.key for widget in (*page.slider, *page.select_slider, *page.selectbox, *page.radio, *page.toggle)}
    assert shown & {*LOSSES, *CODE, *BUDGET, "method", "inpaint"} == expected


@pytest.mark.parametrize(
    ("view", "setting", "value", "title"),
    [("compare", "question", "sooner", "Who repairs sooner?"), ("how", "part", "sent", "Follow one tile")],
)
def test_a_views_part_is_chosen_by_its_title_and_stands_in_the_link(view, setting, value, title):
    page = start(view=view, schemes="")
    choice = page.radio(key=setting)
    assert choice.format_func(value) == title
    assert not choice.set_value(value).run().exception
    assert start(**page.query_params).session_state[setting] == value


def test_hidden_settings_keep_their_values_and_stay_in_the_link():
    link = {"loss": 9, "code": "2/3", "tile": 16, "field": 16, "method": "exact", "inpaint": 1, "budget": 8}
    page = start(**link)
    for view in ("budget", "paper", "lesson", "repair", "paper"):
        go_to(page, view)
        assert {name: page.session_state[name] for name in link} == link
        assert set(page.query_params) >= set(link)


def test_a_new_view_needs_only_its_record(monkeypatch):
    parts = ("show", "first_controls", "sliders", "menu", "share")
    drawing = {part: lambda scene, part=part: st.text(f"{part} at {scene.settings.loss}") for part in parts}
    monkeypatch.setitem(app._VIEWS, "paper", View("New", **drawing))
    page = start(view="paper", loss=7).button(key="share").click().run()
    assert sorted(page.text.values) == sorted(f"{part} at 7" for part in parts)


def test_a_new_decoder_needs_only_its_record(monkeypatch):
    idle = codec.Decoder("Idle", "It does nothing.", stages=(), is_complete=False, quickest="idle")
    monkeypatch.setitem(codec.DECODERS, "idle", idle)
    page = start().radio(key="method").set_value("idle").run()
    assert "997 of 4,096 tiles" in page.warning[0].value
    assert "Repair it with the exact solver" in [button.label for button in page.button]
    go_to(page, "watch")
    assert not page.error


@pytest.mark.parametrize(("code", "name"), [("2/3", "rate 2/3"), ("mdp", "MDP code"), ("own", "your own")])
def test_the_bar_names_the_code(code, name):
    assert f"Code: {name}" in [menu.proto.popover.label for menu in start(code=code, tile=32).get("popover")]
