"""Comparing schemes on one picture: where each gives up, and where it must."""

import bisect
from collections.abc import Callable

import numpy as np

from .schemes.scheme import Scheme


def giving_up_loss(scheme: Scheme, losses_at: Callable[[int], np.ndarray], guess: int | None = None) -> int:
    """Find the lowest percent of random loss at which the scheme no longer restores the whole picture.

    `losses_at(percent)` gives the losses in time. A higher percent must lose a superset. A good `guess` saves solves.
    """

    def gives_up(percent: int) -> bool:
        return bool(scheme.left_lost(losses_at(percent)).any())

    low, high = 0, 100
    if guess is not None and scheme.is_exact:  # for any other scheme, the result could depend on the guess
        for percent in (guess - 1, guess, guess - 2, guess + 1):
            if low <= percent < high:
                low, high = (low, percent) if gives_up(percent) else (percent + 1, high)
    return bisect.bisect_left(range(100), True, low, high, key=gives_up)


def loss_limit(tile_count: int, arriving: float) -> float:
    """The share of random loss past which fewer packets are left of those `arriving` than the picture has tiles."""
    return 1 - tile_count / max(arriving, tile_count)
