"""Comparing schemes on one picture: where each gives up, and where it must."""

from collections.abc import Callable

import numpy as np

from erasure2d.pipeline.thresholds import first_failure

from .schemes.scheme import Scheme


def giving_up_loss(scheme: Scheme, losses_at: Callable[[int], np.ndarray], guess: int | None = None) -> int:
    """Find the lowest percent of random loss at which the scheme no longer restores the whole picture.

    `losses_at(percent)` gives the losses in time. A higher percent must lose a superset. A good `guess` saves solves.
    """

    def gives_up(percent: int) -> bool:
        return bool(scheme.left_lost(losses_at(percent)).any())

    return first_failure(gives_up, guess if scheme.is_exact else None)


def loss_limit(tile_count: int, arriving: float) -> float:
    """The share of random loss past which fewer packets are left of those `arriving` than the picture has tiles."""
    return 1 - tile_count / max(arriving, tile_count)
