"""Why two dimensions help: a cross of lost rows and columns, under three codes that differ only in their shape."""

import math
from typing import NamedTuple

ROWS, COLUMNS, BOTH = "Rows only", "Columns only", "Both: the 2D code"
# The memories mu1 and mu2 of systematic codes of rate 1/2. In each, a repair packet sums 25 tiles.
MEMORIES = {ROWS: (0, 24), COLUMNS: (24, 0), BOTH: (4, 4)}
_TILES_A_SIDE = 64
_MOST_TILES_A_SIDE = 512


class Outcome(NamedTuple):
    missing: int  # tiles
    packets: int  # that were sent


def cross_tile(shape: tuple[int, ...]) -> int:
    """The tile that gives a picture about as many tiles as the astronaut has, so that a stripe can be seen."""
    height, width = shape[:2]
    return max(round(math.sqrt(height * width) / _TILES_A_SIDE), math.ceil(max(height, width) / _MOST_TILES_A_SIDE))


def verdict(outcomes: dict[str, Outcome]) -> tuple[str, str]:
    """A headline and its figures, from the outcome of each of MEMORIES."""
    ours, rows, columns = outcomes[BOTH], outcomes[ROWS], outcomes[COLUMNS]
    figures = (
        f"Tiles left lost: {rows.missing:,} with rows only, {columns.missing:,} with columns only, "
        f"and {ours.missing:,} with both."
    )
    return _headline(ours, rows, columns), figures


def _headline(ours: Outcome, rows: Outcome, columns: Outcome) -> str:
    best_1d, worst_1d = sorted((rows.missing, columns.missing))
    if ours.missing > best_1d:
        return "The 2D code gives up, and a 1D code does better."
    if ours.missing:
        return "The 2D code gives up too."
    if worst_1d == 0:
        return "All three codes restore the picture."
    if best_1d == 0:
        return f"The 2D code restores the picture, and so does {'rows' if rows.missing == 0 else 'columns'} only."
    is_cheapest = ours.packets < min(rows.packets, columns.packets)
    return f"Only the 2D code restores the picture{', and from the fewest packets' if is_cheapest else ''}."
