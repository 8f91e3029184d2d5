"""Tiles and the true rate."""

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.pipeline.layout import Layout
from tests.erasure2d.scenes import ASTRONAUT, blank, noise


def test_true_rate_counts_tail_and_padding():
    assert transmit(ASTRONAUT, RandomLoss(0)).true_rate == pytest.approx(4096 / 8720)
    assert transmit(ASTRONAUT[:505, :505], RandomLoss(0)).true_rate == pytest.approx(505**2 / 64 / 8720)


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 16), ((6144, 8192), 32), ((64, 96), 1)])
def test_automatic_tile(size, tile):
    assert Layout.of(blank(*size), codec.default_code(), None, True).tile == tile


def test_packing_in_small_strips_gives_the_same_message(monkeypatch):
    picture = noise((19, 47, 3), np.uint16)
    layout = Layout.of(picture, codec.systematic_code(4, 3, 1, 1, 12), 3, True)
    message = layout.symbols_from(picture)
    monkeypatch.setattr("erasure2d.pipeline.layout._STRIP_BYTES", 250)
    assert np.array_equal(layout.symbols_from(picture), message)
    assert np.array_equal(layout.picture_from(message), picture)
