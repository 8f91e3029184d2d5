"""Tiles and the true rate."""

import pytest

import codec
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.link.layout import Layout
from tests.erasure2d.scenes import ASTRONAUT, blank


def test_true_rate_counts_tail_and_padding():
    assert transmit(ASTRONAUT, RandomLoss(0)).true_rate == pytest.approx(4096 / 8720)
    assert transmit(ASTRONAUT[:505, :505], RandomLoss(0)).true_rate == pytest.approx(505**2 / 64 / 8720)


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 16), ((6144, 8192), 32), ((64, 96), 1)])
def test_automatic_tile(size, tile):
    assert Layout.of(blank(*size), codec.default_code(), None, True).tile == tile
