"""The edits that the canvas sends."""

import pytest

from erasure2d.ui.components import canvas


@pytest.mark.parametrize(
    ("requests", "expected"),
    [
        ([[[1, "0a0303"]]], "0a0101-0a0202-0a0303"),
        ([[[1, "undo"]], [[1, "undo"], [2, "0a0303"]]], "0a0101-0a0303"),
        ([[[1, "0a0303"], [2, "undo"], [3, "undo"]]], "0a0101"),
        ([[[1, "clear"], [2, "undo"], [3, "0a0303"]]], "0a0303"),
        ([None, 7, [7, ["1", "clear"], [1, 2], [1, "words"], [2]]], "0a0101-0a0202"),
    ],
)
def test_each_edit_acts_once_and_in_its_order(requests, expected, monkeypatch):
    state = {"paint": "0a0101-0a0202"}
    monkeypatch.setattr("streamlit.session_state", state)
    for edits in requests:
        canvas.take_edits(edits)
    assert state["paint"] == expected
