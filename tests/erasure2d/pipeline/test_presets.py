"""The named codes."""

import numpy as np
import pytest

import erasure2d
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.pipeline import presets
from erasure2d.pipeline.steps import draw_losses, lay_out, missing_tiles
from tests.erasure2d.scenes import ASTRONAUT

# The random loss in percent that each repairs on a 512 x 512 picture: benchmarks/presets.py
# Each N has one figure for the exact solver and one for the paper's algorithm.
MEASURED = {
    "7/8": {1: (9, 1), 2: (13, 4), 4: (13, 4), 8: (13, 4), 16: (13, 4)},
    "3/4": {1: (26, 8), 2: (27, 12), 4: (27, 15), 8: (27, 15), 16: (27, 15)},
    "2/3": {1: (30, 11), 2: (33, 14), 4: (33, 16), 8: (33, 16), 16: (33, 16)},
    "1/2": {1: (46, 15), 2: (48, 21), 4: (50, 21), 8: (50, 21), 16: (50, 21)},
    "1/3": {1: (66, 41), 2: (67, 49), 4: (67, 51), 8: (67, 50), 16: (67, 50)},
    "mdp": {8: (53, 35)},
    "construction1": {8: (49, 23)},
    "construction2": {8: (37, 37)},
}


@pytest.mark.parametrize("name", presets.CONSTRUCTIONS)
@pytest.mark.parametrize("bits", [8, 16, 521])
def test_constructions_carry_a_picture(name, bits):
    picture = erasure2d.thumbnail(ASTRONAUT)
    result = transmit(picture, RandomLoss(0.2), presets.named_code(name, bits))
    assert picture.shape == (32, 32, 3)
    assert np.array_equal(result.restored, picture)
    assert 0.05 < result.lost_pixels.mean() < 0.4
    assert result.picture_packets["arrived"] == 0


@pytest.mark.parametrize(("name", "bits"), [(name, bits) for name, fields in MEASURED.items() for bits in fields])
def test_presets_bear_what_was_measured(name, bits):
    _, layout = lay_out(ASTRONAUT, presets.named_code(name, bits), None, True)

    def repairs(share, method, seed):
        return not missing_tiles(layout, draw_losses(layout, RandomLoss(share), seed), method).any()

    for method, share in zip(("exact", "paper"), np.array(MEASURED[name][bits]) / 100, strict=True):
        assert all(repairs(share, method, seed) for seed in range(5))
        assert not all(repairs(share + 0.2, method, seed) for seed in range(5))
