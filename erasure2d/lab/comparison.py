"""Comparing schemes on one picture: where each gives up, and who wins."""

import bisect
from collections.abc import Callable

import numpy as np

from erasure2d.wording import counted

from .schemes.scheme import Scheme


def giving_up_loss(scheme: Scheme, losses_at: Callable[[int], np.ndarray]) -> int:
    """The percent of random loss at which the picture is no longer whole, while one less still leaves it so.

    `losses_at(percent)` gives the losses in time. A higher percent must lose a superset.
    """

    def gives_up(percent: int) -> bool:
        return bool(scheme.left_lost(losses_at(percent)).any())

    return bisect.bisect_left(range(100), True, key=gives_up)  # the first percent at which it does


def verdict(ours: int, rivals: dict[str, int], giving_up: dict[str, int], tile_count: int, on_top_of: str = "") -> str:
    """In Markdown, from the tiles that the 2D code and each rival leave lost, and the schemes' `giving_up_loss`.

    `on_top_of` names the losses that act beside the random one, such as "the burst".
    """
    if ours == tile_count == min(rivals.values()):
        headline, standing = "Nothing gets through", "Every scheme leaves every tile lost."
    else:
        headline, standing = ranking(ours, rivals)
    if not giving_up:
        return f"**{headline}.** {standing}"
    first, last = _order_of_giving_up(giving_up, on_top_of)
    if on_top_of:
        last += " Under random loss alone, as in the curves, they may last longer."
    if ours == 0 == min(rivals.values()):  # a tie says little
        return f"**{first}.**{last}\n\n{standing}"
    return f"**{headline}.** {standing}\n\n{first}.{last}"


def ranking(ours: int, rivals: dict[str, int]) -> tuple[str, str]:
    """A headline and its reason, from the tiles that the 2D code and each named rival leave lost."""
    if min(ours, *rivals.values()) > 0:  # which then leaves the fewest lost is mostly luck
        return "The 2D code and its rivals have all given up here", f"The 2D code leaves {counted(ours, 'tile')} lost."
    better = [f"{name} ({count:,})" for name, count in rivals.items() if count < ours]
    tied = [name for name, count in rivals.items() if count == ours]
    worse = [f"{name} ({count:,})" for name, count in rivals.items() if count > ours]
    left = counted(ours, "tile") if ours else "no tile"
    sentences = [f"With the exact decoder, the 2D code leaves {left} lost."]
    for label, names in (("Better", better), ("Tied", tied), ("Worse", worse)):
        if names:
            sentences.append(f"{label}: {'; '.join(names)}.")

    if better:
        headline = "A rival wins here"
    elif tied:
        headline = "A tie at the top"
    else:
        headline = "The 2D code wins against these rivals"
    return headline, " ".join(sentences)


def when(loss: int, on_top_of: str = "") -> str:
    """A scheme gives up."""
    if not on_top_of:
        return f"at {loss}% random loss"
    return f"at {loss}% random loss on top of {on_top_of}" if loss else f"under {on_top_of} alone"


def _order_of_giving_up(giving_up: dict[str, int], on_top_of: str) -> tuple[str, str]:
    """A headline on the first, and a sentence on the last, if they differ."""
    lowest, highest = min(giving_up.values()), max(giving_up.values())
    first = "; ".join(name for name, loss in giving_up.items() if loss == lowest)
    last = "; ".join(name for name, loss in giving_up.items() if loss == highest)
    if lowest == highest:
        return f"{'All give' if len(giving_up) > 1 else 'It gives'} up {when(lowest, on_top_of)}", ""
    return f"First to give up, {when(lowest, on_top_of)}: {first}", f" Last, at {highest}%: {last}."
