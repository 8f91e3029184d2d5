"""Comparing schemes on one picture: where each gives up, and who wins."""

import bisect
from collections.abc import Callable

import numpy as np

from .schemes.scheme import Scheme


def giving_up_loss(scheme: Scheme, losses_at: Callable[[int], np.ndarray]) -> int:
    """The percent of random loss at which the picture is no longer whole, while one less still leaves it so.

    `losses_at(percent)` gives the losses in time. A higher percent must lose a superset.
    """

    def gives_up(percent: int) -> bool:
        return bool(scheme.left_lost(losses_at(percent)).any())

    return bisect.bisect_left(range(100), True, key=gives_up)  # the first percent at which it does


def ranking(ours: int, rivals: dict[str, int]) -> tuple[str, str]:
    """A headline and its reason, from the tiles that the 2D code and each named rival leave lost."""
    better = [f"{name} ({count:,})" for name, count in rivals.items() if count < ours]
    level = [name for name, count in rivals.items() if count == ours]
    worse = [f"{name} ({count:,})" for name, count in rivals.items() if count > ours]
    sentences = [f"With the exact decoder, the 2D code leaves {ours:,} tiles lost."]
    for label, names in (("Better", better), ("Level", level), ("Worse", worse)):
        if names:
            sentences.append(f"{label}: {'; '.join(names)}.")

    if better:
        headline = "A rival wins here"
    elif level:
        headline = "A tie at the top"
    else:
        headline = "The 2D code wins against these rivals"
    return headline, " ".join(sentences)
