"""What is accepted and what is refused."""

import pytest

import codec
import erasure2d
from channel import RandomLoss
from erasure2d import transmit
from erasure2d.link import presets
from erasure2d.link.layout import Layout
from erasure2d.link.limits import check_cost
from tests.erasure2d.scenes import ASTRONAUT, blank


@pytest.mark.parametrize("name", presets.RATES)
def test_a_50_megapixel_photograph_is_within_the_limits(name):
    for bits in (4, 8, 16):
        assert check_cost(Layout.of(blank(6144, 8192), presets.named_code(name, bits), None, True)) is None


def test_too_much_work_is_refused_with_a_setting_that_would_do():
    with pytest.raises(erasure2d.TooLargeError, match="tile size of 8 px would do"):
        transmit(blank(3000, 4000), RandomLoss(0.3), tile=1)
    with pytest.raises(erasure2d.TooLargeError, match="N up to 16, or a thumbnail"):
        transmit(blank(3000, 4000), RandomLoss(0.3), codec.construction_1(field=None))
    with pytest.raises(erasure2d.TooLargeError, match="parity checks"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(16, 1, 60, 60))
    with pytest.raises(erasure2d.TooLargeError, match="would do"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(2, 1, 64, 64), tile=1)
