"""What the canvas sends."""

import pytest

from erasure2d.ui.components import canvas


@pytest.mark.parametrize(
    ("wishes", "expected", "are_new"),
    [
        ([[1, "0a0303"], [1, "0a0303"]], "0a0303", [True, False]),
        ([[2, ""], [1, "0a0303"]], "", [True, False]),
        ([[1, "words"]], "0a0101", [True]),
        ([None, 7, ["1", ""], [1, 2], [2]], "0a0101", [False] * 5),
    ],
)
def test_each_wish_acts_once_and_none_after_a_later_one(wishes, expected, are_new, monkeypatch):
    state = {"paint": "0a0101"}
    monkeypatch.setattr("streamlit.session_state", state)
    assert [canvas.take_wish({"wish": wish}) for wish in wishes] == are_new
    assert state["paint"] == expected
