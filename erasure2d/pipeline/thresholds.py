"""The point in a series of growing losses at which a repair fails."""

import bisect
from collections.abc import Callable

import numpy as np

import codec

from .layout import Layout


def first_failure(fails: Callable[[int], bool], guess: int | None = None) -> int:
    """Find the lowest percentage of loss that fails. At 100 every repair does, so that is not tried.

    A good `guess` saves tries. Give one only if every higher loss surely fails too, or the result could depend on it.
    """
    low, high = 0, 100
    if guess is not None:
        for percent in (guess - 1, guess, guess - 2, guess + 1):
            if low <= percent < high:
                low, high = (low, percent) if fails(percent) else (percent + 1, high)
    return bisect.bisect_left(range(100), True, low, high, key=fails)


def missing_from(layout: Layout, lost_from: np.ndarray, steps: int) -> np.ndarray:
    """Find for each tile the first step at which the exact solver leaves it lost, or `steps` if it never does.

    `lost_from` is int word_grid, in sending order: the step from which on each packet is lost, or `steps`.
    One pass finds all: the packets are taken to arrive in reverse, so at the time t the step is `steps - 1 - t`.
    """
    arrivals = np.where(layout.sent & (lost_from > 0), steps - lost_from.astype(np.int64), codec.NEVER)
    times = codec.message_times(layout.code, layout.to_code_order(arrivals), layout.padding)
    return layout.message_tiles(steps - np.minimum(times, steps))
