"""The named codes."""

import numpy as np
import pytest

import erasure2d
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.link import presets
from tests.erasure2d.scenes import ASTRONAUT


@pytest.mark.parametrize("name", presets.CONSTRUCTIONS)
@pytest.mark.parametrize("bits", [8, 16, 521])
def test_constructions_carry_a_picture(name, bits):
    picture = erasure2d.thumbnail(ASTRONAUT)
    result = transmit(picture, RandomLoss(0.2), presets.named_code(name, bits))
    assert picture.shape == (32, 32, 3)
    assert np.array_equal(result.restored, picture)
    assert 0.05 < result.lost_pixels.mean() < 0.4
    assert result.picture_packets["arrived"] == 0


@pytest.mark.parametrize("name", presets.NAMES)
def test_presets_bear_what_the_page_says(name):
    for method, share in presets.TOLERATED_LOSS[name].items():
        assert all(
            transmit(ASTRONAUT, RandomLoss(share), presets.named_code(name, 8), method, seed=seed).exact
            for seed in range(5)
        )
