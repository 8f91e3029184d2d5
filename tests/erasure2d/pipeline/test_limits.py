"""What is accepted and what is refused."""

import tracemalloc

import numpy as np
import pytest

import codec
import erasure2d
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.pipeline import presets
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import MAX_MEMORY, check_cost, estimate
from tests.erasure2d.scenes import ASTRONAUT, blank


@pytest.mark.parametrize("name", presets.RATES)
def test_a_50_megapixel_photograph_is_within_the_limits(name):
    for bits in (4, 8, 16):
        layout = Layout.of(blank(6144, 8192), presets.named_code(name, bits), None, True)
        check_cost(layout)  # which would raise TooLargeError
        assert 3 * 6144 * 8192 < estimate(layout).memory <= MAX_MEMORY  # the picture itself is counted


def test_too_much_work_is_refused_with_a_setting_that_would_do():
    with pytest.raises(erasure2d.TooLargeError, match="tile size of 8 px would do"):
        transmit(blank(3000, 4000), RandomLoss(0.3), tile=1)
    with pytest.raises(erasure2d.TooLargeError, match="N up to 16, or a thumbnail"):
        transmit(blank(3000, 4000), RandomLoss(0.3), codec.construction_1(field=None))
    with pytest.raises(erasure2d.TooLargeError, match="parity checks"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(16, 1, 60, 60))
    with pytest.raises(erasure2d.TooLargeError, match="would do"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(2, 1, 64, 64), tile=1)


@pytest.mark.parametrize(("n", "k", "bits"), [(2, 1, 12), (2, 1, 4), (2, 1, 16), (8, 7, 8), (8, 7, 9)])
@pytest.mark.parametrize("tile", [pytest.param(4000, marks=pytest.mark.slow), 2000])
def test_huge_tiles_stay_within_the_estimated_memory(n, k, bits, tile):
    picture, code = np.zeros((3001, 3999), np.uint8), codec.systematic_code(n, k, 0, 0, bits)
    transmit(picture[:8, :8], RandomLoss(0.3), code)  # compiling is not counted
    tracemalloc.start()
    result = transmit(picture, RandomLoss(0.3), code, tile=tile)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < estimate(result.grid.layout).memory
