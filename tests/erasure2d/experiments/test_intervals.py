"""The coverage of the bands on the curves."""

import numpy as np
import pytest
from scipy import stats

from erasure2d.experiments.intervals import mean_interval, share_interval


@pytest.mark.parametrize("trials", [1, 5, 20])
def test_shares_are_covered_at_every_probability(trials):
    low, high = np.array([share_interval(count, trials) for count in range(trials + 1)]).T
    for truth in np.linspace(0, 1, 501):
        assert stats.binom.pmf(np.arange(trials + 1), trials, truth)[(low <= truth) & (truth <= high)].sum() >= 0.95


@pytest.mark.parametrize("trials", [5, 20, 200])
@pytest.mark.parametrize(
    "population",
    [
        [0] * 99 + [0.1],
        [0] * 95 + [0.01, 0.02, 0.1, 0.15, 0.9],
        [0] * 9 + [1],
        [0, 1],
        [0.29, 0.3, 0.31],
        [1] * 30 + [0],
    ],
    ids=["one rare failure", "skewed", "all or nothing", "a coin", "steady", "one rare success"],
)
def test_means_are_covered(population, trials):
    samples = np.random.default_rng(0).choice(population, (200, trials))
    low, high = np.array([mean_interval(sample) for sample in samples]).T
    assert ((low <= np.mean(population)) & (np.mean(population) <= high)).mean() >= 0.95


def test_clean_trials_leave_doubt_that_shrinks_with_their_number():
    (_, few), (_, many) = mean_interval(np.zeros(20)), mean_interval(np.zeros(200))
    assert 1 - 0.025 ** (1 / 20) <= few < 0.23  # no valid bound is below the first
    assert 0 < many < 0.03
