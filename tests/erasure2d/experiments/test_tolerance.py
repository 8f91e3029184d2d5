"""The loss that a code repairs, beside plain loops over `transmit`, `simulate` and `make_plan`."""

import numpy as np
import pytest
from tqdm import tqdm

import codec
from channel import GilbertElliott, RandomLoss, RandomRowBursts, RowBurst, Trace
from erasure2d import TooLargeError, longest_burst, simulate, tolerance, transmit
from erasure2d.experiments.tolerance import one_draw
from erasure2d.pipeline.layout import Layout

CODE = codec.systematic_code(2, 1, 2, 2)
GRID = (12, 14)


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("loss", [RowBurst(3, 1), RandomLoss(0.05), GilbertElliott(0.03, 2)])
@pytest.mark.parametrize("code", [CODE, codec.systematic_code(3, 2, 4, 2), codec.construction_1(field=8)])
def test_a_draw_breaks_where_transmit_does(code, loss, method):
    picture = np.random.default_rng(0).integers(1, 256, (20, 21), np.uint8)
    threshold = one_draw(Layout.of(picture, code, 1, True), loss, method, 7).threshold

    def is_whole(percent):
        result = transmit(picture, loss | RandomLoss(percent / 100), code, tile=1, method=method, seed=7)
        return np.array_equal(result.restored, picture)

    assert threshold < 0 or is_whole(threshold)
    assert not is_whole(threshold + 1)


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("loss", [RandomRowBursts(1, 1), Trace(np.arange(1000) % 97 < 4)])
def test_the_figures_are_those_of_simulate(loss, method):
    settings = {"method": method, "trials": 10, "seed": 3, "interleave": False}
    always, median, limit = tolerance(CODE, loss, GRID, **settings)
    losses = [loss | RandomLoss(round(share, 2)) for share in (always, always + 0.01, median, median + 0.01)]
    failures = [row.failures for row in simulate(CODE, losses, GRID, **settings)]
    assert failures[0] == 0 < failures[1]
    assert failures[2] <= 5 < failures[3]
    assert always < median < limit


def test_the_limit_counts_the_packets_that_the_loss_leaves():
    code = codec.default_code()
    assert tolerance(code, trials=3).limit == 0.53  # 1 - 4096 / 8720
    assert tolerance(code, RowBurst(9, 8), interleave=False, trials=3) == (None, None, 0.46)  # 1 - 4096 / 7664
    assert tolerance(code, RowBurst(0, 40), trials=3) == (None, None, None)
    assert tolerance(code, RandomLoss(1), trials=3) == (None, None, None)


@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize("direction", ["row", "column"])
@pytest.mark.parametrize("code", [CODE, codec.systematic_code(3, 2, 4, 2), codec.systematic_code(2, 1, 0, 3, 1)])
def test_the_longest_burst_holds_at_every_start(code, direction, interleave):
    layout = Layout((GRID[0], GRID[1] * code.k), np.dtype(np.uint8), code, 1, interleave)
    axis = ["row", "column"].index(direction)

    def holds(length):
        for start in range(layout.word_grid[axis] - length + 1):
            erased = np.zeros(layout.word_grid, bool)
            erased.swapaxes(0, axis)[layout.orders[axis][start : start + length]] = True
            if not codec.make_plan(code, erased).known.all():
                return False
        return True

    longest = longest_burst(code, GRID, direction=direction, interleave=interleave)
    assert holds(longest)
    assert not holds(longest + 1)


@pytest.mark.parametrize(("direction", "starts"), [("row", 14), ("column", 16)])
def test_the_progress_of_the_longest_burst_comes_to_its_end(direction, starts, monkeypatch):
    steps = []
    monkeypatch.setattr(tqdm, "update", lambda bar: steps.append(bar.total))
    longest_burst(CODE, GRID, direction=direction)
    assert steps == [starts] * starts


def test_bad_arguments_are_named():
    with pytest.raises(TypeError, match="loss must be"):
        tolerance(CODE, 0.3)
    with pytest.raises(ValueError, match="trials"):
        tolerance(CODE, trials=0)
    with pytest.raises(ValueError, match="direction"):
        longest_burst(CODE, direction="rows")
    with pytest.raises(TooLargeError, match="One trial"):
        tolerance(codec.systematic_code(2, 1, 4, 4, 521))
