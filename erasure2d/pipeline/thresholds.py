"""One pass of the solver for a whole series of growing losses."""

import numpy as np

import codec

from .layout import Layout


def missing_from(layout: Layout, lost_from: np.ndarray, steps: int) -> np.ndarray:
    """Find for each tile the first step at which the exact solver leaves it lost, or `steps` if it never does.

    `lost_from` is int word_grid, in sending order: the step from which on each packet is lost, or `steps`.
    The packets are taken to arrive in reverse, so that by the time t the losses are those of step `steps - 1 - t`.
    """
    arrivals = np.where(layout.sent & (lost_from > 0), steps - lost_from.astype(np.int64), codec.NEVER)
    times = codec.message_times(layout.code, layout.to_code_order(arrivals), layout.padding)
    return layout.message_tiles(steps - np.minimum(times, steps))
