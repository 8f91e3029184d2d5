"""95% confidence intervals that hold at any number of trials, with no appeal to the normal distribution."""

import numpy as np
from scipy import special

_RISK = 0.025  # on each side
_STAKES = np.array([1 / 16, 1 / 4, 1 / 2, 1])


def share_interval(successes: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's interval for a share. It also holds if the trials stop at a set number of successes.

    Stopping by trial t is the same event as that many successes in t trials, so the lower end stays exact. The exact
    upper end would leave out the last trial, which is a success, and so lies below this one.
    """

    def lowest(count: int) -> float:
        return float(special.betaincinv(count, trials - count + 1, _RISK)) if count else 0.0

    return lowest(successes), 1 - lowest(trials - successes)


def mean_interval(values: np.ndarray) -> tuple[float, float]:
    """An interval for the mean of independent values from 0 to 1, however they are distributed."""
    return _lowest_mean(values), 1 - _lowest_mean(1 - values)


def _lowest_mean(values: np.ndarray) -> float:
    """The least mean m that betting does not refute.

    If m is the mean, staking a share of one's wealth on value / m is a fair game. By Markov's
    inequality it then multiplies the wealth by 1 / _RISK with probability _RISK at most.
    """
    low = 0.0
    high = float(values.mean())
    while high - low > 1e-7:
        mean = (low + high) / 2
        with np.errstate(divide="ignore", over="ignore"):
            wealth = np.exp(np.log1p(_STAKES[:, None] * (values / mean - 1)).sum(axis=1)).mean()
        if wealth >= 1 / _RISK:  # refuted: the true mean is higher
            low = mean
        else:
            high = mean
    return low
