"""A kind of loss is declared once, and then acts in every view."""

import pytest

import channel
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.losses import Kind, Slider

from .script import start


def lose_all(settings, rows, columns):
    return channel.RowBurst(0, rows)


@pytest.mark.parametrize("needs_grid", [False, True])
def test_a_new_kind_needs_only_its_record(needs_grid, monkeypatch):
    blackout = Kind("the blackout", (Slider("Blackout", "box_size"),), lose_all, needs_grid)
    monkeypatch.setattr(losses, "FURTHER", [blackout])
    page = start(view="damage", box_size=1)
    assert page.slider(key="box_size").label == "Blackout"
    assert page.warning[0].value.endswith(" 8,720 of 8,720 packets lost.")
    page.session_state["figures"] = True
    page.run()
    assert any("your further losses" in caption for caption in page.caption.values)

    page = start(view="budget", box_size=1, budget=8)
    captions = " ".join(page.caption.values)
    assert any("too few arrived" in warning for warning in page.warning.values) != needs_grid
    assert ("the further losses" in captions) != needs_grid
    assert ("the blackout cannot act on them" in captions) == needs_grid
