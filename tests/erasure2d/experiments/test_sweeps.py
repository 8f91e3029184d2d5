"""Sweeps."""

import numpy as np
import pytest
from scipy import stats

import codec
from channel import RandomLoss, RandomRowBursts, RowBurst, Trace
from erasure2d import transmit
from erasure2d.experiments.schemes.catalogue import Lengths
from erasure2d.experiments.sweeps import Sweep
from erasure2d.pipeline.steps import draw_losses
from tests.erasure2d.scenes import ASTRONAUT


@pytest.mark.parametrize("points", [4, pytest.param(17, marks=pytest.mark.slow)])
def test_a_sweep_can_stop_and_go_on(points, monkeypatch):
    monkeypatch.setattr("erasure2d.experiments.sweeps._POINTS", points)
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
    assert 32 <= max(point.x for point in sweep.points() if point.whole and point.packets_sent <= 8720) <= sweep.limit
    # No rival would bear a burst of 24 rows if it were not interleaved.
    whole_at_24 = {point.scheme for point in sweep.points() if point.x == 24 and point.whole == 1}
    assert whole_at_24 >= {"rows", "reed-solomon", "blocks", "window", "sparse"}


@pytest.mark.parametrize(("against", "model"), [("loss", RandomLoss), ("burst", lambda x: RandomRowBursts(1, x))])
def test_points_that_are_not_solved_are_what_solving_gives(against, model):
    sweep = Sweep(codec.default_code(), against, 1, True, 0, schemes=("exact", "reed-solomon", "rows"))
    list(sweep.run())
    for point in sweep.points():
        lost = draw_losses(sweep.layout, model(point.x), 0)[sweep.layout.sent]
        assert point.left_lost == sweep.schemes[point.scheme].left_lost(lost).mean()


def test_other_losses_act_at_every_point_and_lower_the_limit():
    sweep = Sweep(codec.default_code(), "loss", 1, True, 0, schemes=("exact", "sparse"), others=[RowBurst(11, 14)])
    list(sweep.run())
    assert sweep.limit == pytest.approx(1 - 4096 / (8720 - 14 * (64 + 68)), abs=0.01)
    for point in sweep.points():
        lost = draw_losses(sweep.layout, RandomLoss(point.x) | RowBurst(11, 14), 0)[sweep.layout.sent]
        assert point.left_lost == sweep.schemes[point.scheme].left_lost(lost).mean()
        assert point.other_losses == str(RowBurst(11, 14))
    # A quarter of the packets is lost anyway, so 6,540 are left, in rows of 99. Of those, 2,444 can be spared.
    assert Sweep(codec.default_code(), "burst", 1, True, 0, others=[RandomLoss(0.25)]).limit in (25, 26, 27)


@pytest.mark.parametrize(("against", "step"), [("loss", 0.01), ("burst", 1)])
def test_the_curves_take_single_steps_where_they_fall(against, step):
    sweep = Sweep(codec.default_code(), against, 1, True, 0, schemes=("exact", "blocks", "xor"))
    list(sweep.run())
    for key in sweep.schemes:
        points = [point for point in sweep.points() if point.scheme == key]
        fall = max(point.x for point in points if point.whole)
        assert min(point.x for point in points if not point.whole) == pytest.approx(fall + step)


def test_lengths_overheads_and_delays():
    sweep = Sweep(codec.default_code(), "loss", 1, True, 0, Lengths(0, 25), ("exact", "blocks", "window", "xor", "mdp"))
    list(sweep.run())
    at_20, at_52 = ({point.scheme: point for point in sweep.points() if point.x == x} for x in (0.2, 0.52))
    assert [(point.length, point.packets_sent) for point in at_20.values()] == [
        (None, 8720),
        (8720, 8720),
        (25, 8720),
        (None, 4916),
        (None, 9248),
    ]
    delays = transmit(
        ASTRONAUT, Trace(draw_losses(sweep.layout, RandomLoss(0.2), 0)[sweep.layout.sent]), interleave=False
    ).delays
    assert at_20["exact"].delay == pytest.approx(delays[delays > 0].mean())
    assert at_20["window"].delay < 3 < 2000 < at_20["blocks"].delay
    assert at_20["exact"].delay_99 == sorted(delays[delays > 0])[-1 - np.count_nonzero(delays) // 100]
    assert at_20["exact"].never_repaired == 0 < at_52["window"].never_repaired
    assert at_20["mdp"].delay is at_20["mdp"].never_repaired is None
    assert (at_52["blocks"].whole, at_52["exact"].whole) == (1, 0)  # one long block bears more than we do
