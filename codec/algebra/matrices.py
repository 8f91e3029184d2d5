"""Small dense matrices over a Field."""

import numpy as np

from codec.kernels.arithmetic import Arithmetic, add_scaled, aligned, invert, multiply
from codec.kernels.jit import kernel
from codec.kernels.steps import in_steps

from .fields import Field


def matmul(field: Field, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """(..., p, q) times (q, r)."""
    return np.bitwise_xor.reduce(field.multiply(a[..., None], b), axis=-2)


def row_reduce(field: Field, matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The nonzero rows of the reduced row echelon form, and their pivot columns."""
    rows, columns = matrix.shape
    work = field.zeros(rows, aligned(columns))
    work[:, :columns] = matrix
    pivots = np.empty(rows, np.int64)
    found = 0
    for start, stop in in_steps(columns, work_of_each=work.nbytes):
        found = _row_reduce(field.arithmetic, work, pivots, found, start, stop)
    return work[:found, :columns], pivots[:found]


def rank(field: Field, matrix: np.ndarray) -> int:
    return len(row_reduce(field, matrix)[1])


def null_vectors(field: Field, matrix: np.ndarray) -> dict[int, np.ndarray]:
    """For each column that depends on earlier ones, the null vector whose last nonzero entry is a 1 there."""
    reduced, pivots = row_reduce(field, matrix)
    vectors = {}
    for column in sorted(set(range(matrix.shape[1])) - set(pivots.tolist())):
        vector = field.zeros(matrix.shape[1])
        vector[pivots] = reduced[:, column]
        vector[column] = 1
        vectors[column] = vector
    return vectors


def solve(field: Field, matrix: np.ndarray, right: np.ndarray) -> np.ndarray | None:
    """An X with matrix @ X = right that uses the earliest columns of `matrix`, or None."""
    columns = matrix.shape[1]
    reduced, pivots = row_reduce(field, np.hstack([matrix, right]))
    if (pivots >= columns).any():
        return None
    solution = field.zeros(columns, right.shape[1])
    solution[pivots] = reduced[:, columns:]
    return solution


@kernel
def _row_reduce(field: Arithmetic, work: np.ndarray, pivots: np.ndarray, found: int, start: int, stop: int) -> int:
    """Gauss-Jordan elimination in place, of the columns from `start` to `stop`.

    It adds to the `found` pivots so far, and returns their new count.
    """
    rows, columns = work.shape
    for column in range(start, stop):
        chosen = found
        while chosen < rows and work[chosen, column] == 0:
            chosen += 1
        if chosen == rows:
            continue
        scale = invert(field, work[chosen, column])
        # Scale the chosen row to lead with 1, and swap it into place.
        for j in range(column, columns):
            entry = multiply(field, scale, work[chosen, j])
            work[chosen, j] = work[found, j]
            work[found, j] = entry
        for row in range(rows):
            if row != found and work[row, column] != 0:
                add_scaled(field, work[row], work[found], work[row, column])
        pivots[found] = column
        found += 1
    return found
