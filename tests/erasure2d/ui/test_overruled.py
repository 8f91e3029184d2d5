"""Which values a request for tracks gets back. browser/test_track_requests.py has it on a slow link."""

import pytest

from erasure2d.ui.live import overruled
from erasure2d.ui.state.settings import assign


@pytest.fixture
def state(monkeypatch):
    state = {"loss": 5, "burst": 20, "_private": 1}
    monkeypatch.setattr("streamlit.session_state", state)
    return state


def test_a_value_that_is_set_back_is_undone_once_and_one_that_is_moved_is_not(state):
    assign(loss=0, burst=0)
    overruled.forget_those_moved()
    state.update(loss=5, burst=1)
    assert overruled.take_those_undone() == {"loss": 0}
    assert overruled.take_those_undone() == {}


def test_the_visitor_may_move_it_back(state):
    assign(loss=0)
    state["loss"] = 5
    overruled.forget_those_moved()
    assert overruled.take_those_undone() == {}


def test_only_a_controls_real_change_counts(state):
    assign(loss=5, _private=2, not_drawn_yet=3)
    state["_private"] = 1
    assert overruled.take_those_undone() == {}
