"""Comparing schemes on one picture: where each gives up, and where it must."""

import bisect
from collections.abc import Callable

import numpy as np

from .schemes.scheme import Scheme


def giving_up_loss(scheme: Scheme, losses_at: Callable[[int], np.ndarray]) -> int:
    """Find the lowest percent of random loss at which the scheme no longer restores the whole picture.

    `losses_at(percent)` gives the losses in time. A higher percent must lose a superset.
    """

    def gives_up(percent: int) -> bool:
        return bool(scheme.left_lost(losses_at(percent)).any())

    return bisect.bisect_left(range(100), True, key=gives_up)


def loss_limit(tile_count: int, arriving: float) -> float:
    """The share of random loss past which fewer packets are left of those `arriving` than the picture has tiles."""
    return 1 - tile_count / max(arriving, tile_count)
