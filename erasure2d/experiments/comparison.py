"""Comparing schemes on one picture: where each gives up, and which does so first."""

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


def first_to_give_up(schemes: list[Scheme], losses_at: Callable[[int], np.ndarray]) -> frozenset[str]:
    """Name the schemes with the lowest `giving_up_loss`. This is quickest if the weakest scheme comes first."""

    def any_gives_up(percent: int) -> bool:
        lost = losses_at(percent)
        return any(scheme.left_lost(lost).any() for scheme in schemes)

    lost = losses_at(bisect.bisect_left(range(100), True, key=any_gives_up))
    return frozenset(scheme.title for scheme in schemes if scheme.left_lost(lost).any())
