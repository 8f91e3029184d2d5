"""Sweeps."""

import pytest
from scipy import stats

import codec
from erasure2d.lab.sweeps import Sweep


def test_a_sweep_can_stop_and_go_on():
    whole, halted = (Sweep(codec.default_code(), "loss", 3, True, 1) for _ in range(2))
    assert list(whole.run()) == [1, 2, 3]
    assert next(halted.run()) == 1
    assert {point.trials for point in halted.points()} == {1}
    assert list(halted.run()) == [2, 3]
    assert halted.csv() == whole.csv()
    assert whole.limit == pytest.approx(1 - 4096 / 8720)
    for point in whole.points():
        interval = stats.binomtest(round(point.whole * 3), 3).proportion_ci(method="exact")
        assert (point.whole_low, point.whole_high) == pytest.approx(tuple(interval), abs=1e-6)
        assert point.left_lost_low <= point.left_lost <= point.left_lost_high
        assert point.x < whole.limit + 0.02 or point.whole == 0
        assert point.scheme != "exact" or point.x > 0.48 or point.whole == 1
        assert point.scheme != "none" or point.left_lost == pytest.approx(point.x, abs=0.02)


def test_no_scheme_passes_the_burst_limit():
    sweep = Sweep(codec.default_code(), "burst", 2, True, 0)
    list(sweep.run())
    assert sweep.limit == 36
    assert 32 <= max(point.x for point in sweep.points() if point.whole) <= sweep.limit
