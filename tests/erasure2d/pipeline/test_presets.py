"""The named codes."""

import numpy as np
import pytest

import erasure2d
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.pipeline import presets
from erasure2d.pipeline.steps import draw_losses, lay_out, missing_tiles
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


@pytest.mark.parametrize(("name", "bits"), presets.TOLERATED_LOSS)
def test_presets_bear_what_the_page_says(name, bits):
    _, layout = lay_out(ASTRONAUT, presets.named_code(name, bits), None, True)

    def repairs(share, method, seed):
        return not missing_tiles(layout, draw_losses(layout, RandomLoss(share), seed), method).any()

    for method, share in presets.TOLERATED_LOSS[name, bits].items():
        assert all(repairs(share, method, seed) for seed in range(5))
        assert not all(repairs(share + 0.2, method, seed) for seed in range(5))
