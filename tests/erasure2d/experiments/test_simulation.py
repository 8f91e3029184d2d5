"""`erasure2d.simulate`."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import channel
import codec
import erasure2d
from erasure2d.experiments import simulation
from erasure2d.experiments.sweeps import Sweep
from tests.erasure2d.scenes import ASTRONAUT

CODE = codec.default_code()
HALF = [channel.RandomLoss(0.6)]


@pytest.mark.parametrize("method", ["exact", "paper", "auto"])
@pytest.mark.parametrize("code", [CODE, codec.Code(np.random.default_rng(0).integers(1, 16, (2, 3, 3, 2)), field=4)])
def test_it_counts_as_a_plain_loop_does(code, method):
    losses = [channel.RandomLoss(rate) for rate in (0.3, 0.45, 0.6)]
    sent = code.sent(7, 9)
    rows = erasure2d.simulate(code, iter(losses), (7, 9), method=method, trials=20, interleave=False)
    for loss, row in zip(losses, rows, strict=True):
        known = [codec.make_plan(code, loss.mask(sent.shape, seed, sent=sent), method).known for seed in range(20)]
        failures = sum(not each.all() for each in known)
        assert row[:4] == (loss, 20, failures, failures / 20)
        assert row.left_lost == pytest.approx(1 - np.mean(known))


@pytest.mark.parametrize(("order", "failures"), [({}, 0), ({"interleave": False}, 3)])
def test_it_sends_in_the_order_of_transmit(order, failures):
    loss = channel.RandomLoss(0.05) | channel.RowBurst(14, 14)
    results = [erasure2d.transmit(ASTRONAUT, loss, seed=seed, **order) for seed in range(3)]
    (row,) = erasure2d.simulate(CODE, [loss], trials=3, **order)
    assert row.failures == sum(not result.exact for result in results) == failures
    assert row.left_lost == pytest.approx(np.mean([result.missing_pixels for result in results]))


@pytest.mark.parametrize("interleave", [False, True])
def test_it_agrees_with_a_sweep(interleave):
    sweep = Sweep(CODE, "burst", 3, interleave, 0, schemes=("exact",))
    list(sweep.run())
    losses = [channel.RandomRowBursts(1, point.x) for point in sweep.points()]
    rows = erasure2d.simulate(CODE, losses, trials=3, interleave=interleave)
    for point, row in zip(sweep.points(), rows, strict=True):
        expected = (1 - point.whole, 1 - point.whole_high, 1 - point.whole_low, point.left_lost)
        assert row[3:] == pytest.approx(expected)


def test_it_stops_at_the_failure_that_is_enough():
    (row,) = erasure2d.simulate(CODE, HALF, (8, 8), trials=10**9, max_failures=5)
    assert row.failures == 5 < row.trials
    assert erasure2d.simulate(CODE, HALF, (8, 8), trials=row.trials) == [row]
    assert erasure2d.simulate(CODE, HALF, (8, 8), trials=row.trials - 1)[0].failures == 4


@pytest.mark.parametrize(("trials", "enough"), [(1, 1), (20, 1), (20, 20), (60, 3), (200, 10)])
def test_the_intervals_cover_every_rate_despite_stopping(monkeypatch, trials, enough):
    def interval(shares):
        monkeypatch.setattr(simulation, "_shares_left_lost", lambda *_: iter(shares))
        (row,) = erasure2d.simulate(CODE, HALF, trials=trials, max_failures=enough)
        return row.failure_low, row.failure_high

    # Every way to end: with too few failures after all trials, or with the last failure at some trial.
    counts, stops = np.arange(enough), np.arange(enough, trials + 1)
    endings = [[1] * count + [0] * (trials - count) for count in counts]
    endings += [[0] * (stop - enough) + [1] * enough for stop in stops]
    low, high = np.array([interval(ending) for ending in endings]).T
    # Coverage is lowest just outside an interval's end.
    rates = np.r_[low - 1e-9, high + 1e-9, np.linspace(0, 1, 201)].clip(1e-9, 1 - 1e-9)[:, None]
    chances = np.hstack([stats.binom.pmf(counts, trials, rates), stats.nbinom.pmf(stops - enough, enough, rates)])
    assert chances.sum(axis=1) == pytest.approx(1)
    assert (chances * ((low <= rates) & (rates <= high))).sum(axis=1).min() >= 0.95


def test_a_row_depends_on_the_seed_and_not_on_other_losses():
    (row,) = erasure2d.simulate(CODE, HALF, (8, 8), seed=1)
    assert erasure2d.simulate(CODE, [channel.RandomLoss(0.1), *HALF], (8, 8), seed=np.uint8(1))[1] == row
    assert erasure2d.simulate(CODE, HALF, (8, 8), seed=2) != [row]


def test_rows_go_into_pandas():
    losses = [*HALF, channel.RowBurst(1, 5) | HALF[0], channel.Trace([0, 1, 0]), channel.Pattern(np.eye(2))]
    table = pd.DataFrame(erasure2d.simulate(CODE, losses, (8, 8), trials=2))
    assert " ".join(table) == "loss trials failures failure_rate failure_low failure_high left_lost"
    assert table["loss"].tolist() == losses
    assert "".join(dtype.kind for dtype in table.dtypes) == "Oiiffff"


def test_only_long_work_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(simulation, "_QUIET_SECONDS", 3600)
    erasure2d.simulate(CODE, HALF, (8, 8), trials=3)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(simulation, "_QUIET_SECONDS", 0)
    erasure2d.simulate(CODE, HALF, (8, 8), trials=3)
    out, err = capsys.readouterr()
    assert not out
    assert "0/3" in err


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"code": "1 + z1"}, TypeError, "code must be"),
        ({"losses": HALF[0]}, TypeError, "list of loss models"),
        ({"losses": [0.3]}, TypeError, "it holds 0.3"),
        ({"grid": 64}, TypeError, "grid must be"),
        ({"grid": (8, 8, 1)}, ValueError, "grid must be"),
        ({"grid": (8, 0)}, ValueError, "columns must be 1 or more"),
        ({"grid": (10**5, 10**5)}, erasure2d.TooLargeError, "smaller grid"),
        ({"method": "rank"}, ValueError, "method must be"),
        ({"trials": 1e3}, TypeError, "trials must be a whole number"),
        ({"trials": 0}, ValueError, "trials must be 1 or more"),
        ({"max_failures": 0}, ValueError, "max_failures must be 1 or more"),
        ({"seed": -1}, ValueError, "seed must be 0 or more"),
    ],
)
def test_bad_arguments_are_named(arguments, error, words):
    with pytest.raises(error, match=words):
        erasure2d.simulate(**{"code": CODE, "losses": HALF} | arguments)


@pytest.mark.parametrize("beside", [None, channel.RandomLoss(0)])
def test_a_trace_begins_at_its_start_and_then_at_random_places(beside):
    lost = np.zeros(12_000, bool)
    lost[9000:10_200] = True

    def failures(start, trials):
        trace = channel.Trace(lost, start)
        (row,) = erasure2d.simulate(CODE, [trace | beside if beside else trace], trials=trials, interleave=False)
        return row.failures

    assert (failures(0, 1), failures(5000, 1)) == (0, 1)
    assert 60 <= failures(0, 100) <= 90  # of 100 evenly spread starts, 76 fail
