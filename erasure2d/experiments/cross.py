"""Why two dimensions help: a cross of lost rows and columns, under three codes that differ only in their shape."""

import math

ROWS, COLUMNS, BOTH = "Rows only", "Columns only", "Both: the 2D code"
# The memories mu1 and mu2 of systematic codes of rate 1/2. In each, a repair packet sums 25 tiles.
MEMORIES = {ROWS: (0, 24), COLUMNS: (24, 0), BOTH: (4, 4)}
_TILES_A_SIDE = 64
_MOST_TILES_A_SIDE = 512


def cross_tile(shape: tuple[int, ...]) -> int:
    """The tile that gives a picture about as many tiles as the astronaut has, so that a stripe can be seen."""
    height, width = shape[:2]
    return max(round(math.sqrt(height * width) / _TILES_A_SIDE), math.ceil(max(height, width) / _MOST_TILES_A_SIDE))
