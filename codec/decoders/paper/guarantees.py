"""What Algorithm 2 is sure to correct: the square theorem and the burst theorem (Section 5)."""

import functools
from dataclasses import dataclass

from codec.codes.code import Code
from codec.codes.line_codes import find_line_code

from .algorithm1 import affordable_distances, window_cells


@dataclass(frozen=True)
class Guarantees:
    """What Algorithm 2 is sure to correct, as `guarantees` gives it.

    These are worst cases, with the message's size known and without interleaving. Typical losses may be far larger.

    Attributes
    ----------
    erasures : int
        Any this many erased symbols are corrected, wherever they lie.
    burst_rows : int
        So is any run of this many rows' worth of cells, if nothing else is lost.
    """

    erasures: int
    burst_rows: int


@functools.lru_cache(maxsize=64)
def guarantees(code: Code) -> Guarantees:
    """What Algorithm 2 is sure to correct in a code, by the paper's square theorem and burst theorem.

    Both follow from the column distances d_row of the first row code and d_column of the first column code.
    A stalled decoder has a row with d_row erasures and a column with d_column, which share at most
    n. For MDP codes this gives the paper's (L1+L2+2)(n-k)-(n-1). A burst of b rows takes b n symbols
    from each column, so b n < d_column is safe.

    Parameters
    ----------
    code : Code
        Any 2D code; it need not be MDP.

    Returns
    -------
    Guarantees
        With `erasures` and `burst_rows`. Where a distance would take too long to find, they are lower bounds.
    """
    row, column = _distance(code, "row"), _distance(code, "column")
    return Guarantees(
        erasures=max(row + column - code.n - 1, row - 1, column - 1),
        burst_rows=(column - 1) // code.n,
    )


def _distance(code: Code, direction: str) -> int:
    """d_L of G_0's code, or the last column distance that is cheap enough to find; 1 if there is no code."""
    line = find_line_code(code, direction, (0,))
    if line is None:
        return 1
    return affordable_distances(line, min(line.L + 1, window_cells(line)))[-1]
