"""What Algorithm 2 is sure to correct: the square theorem and the burst theorem (Section 5)."""

import functools
from dataclasses import dataclass

from codec.codes.code import Code
from codec.codes.line_codes import find_line_code

from .algorithm1 import affordable_distances, window_cells


@dataclass(frozen=True)
class Guarantees:
    """Worst cases, with degrees known and in the code's own order. Typical losses may be far larger."""

    erasures: int  # any this many lost symbols, wherever they lie
    burst_rows: int  # any run of this many rows' worth of cells, if nothing else is lost


@functools.lru_cache(maxsize=64)
def guarantees(code: Code) -> Guarantees:
    """From the column distances d of the first row code and the first column code.

    A stalled decoder has a row with d_row erasures and a column with d_column, which share at most
    n. For MDP codes this is the paper's (L1+L2+2)(n-k)-(n-1). A burst of b rows takes b n symbols
    from each column, so b n < d_column is safe.
    """
    row, column = _distance(code, "row"), _distance(code, "column")
    return Guarantees(max(row + column - code.n - 1, row - 1, column - 1), (column - 1) // code.n)


def _distance(code: Code, direction: str) -> int:
    """d_L of G_0's code, or the last column distance that is cheap enough to find; 1 if there is no code."""
    line = find_line_code(code, direction, (0,))
    return affordable_distances(line, min(line.L + 1, window_cells(line)))[-1] if line else 1
