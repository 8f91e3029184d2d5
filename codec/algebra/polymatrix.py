"""Matrices of polynomials in one variable, as arrays (degree + 1, rows, columns) over a Field."""

import math

import numpy as np

from .fields import Field
from .matrices import matmul, null_vectors


def column_degrees(matrix: np.ndarray) -> np.ndarray:
    """(columns,); -1 for a zero column."""
    powers = np.arange(len(matrix))[:, None]
    return np.where((matrix != 0).any(axis=1), powers, -1).max(axis=0)


def trim(matrix: np.ndarray) -> np.ndarray:
    """Without zero coefficients at the top."""
    return np.ascontiguousarray(matrix[: column_degrees(matrix).max(initial=0) + 1])


def evaluate(field: Field, matrix: np.ndarray, point: int) -> np.ndarray:
    """The value at z = point. Any further axes are kept."""
    value = matrix[-1]
    for coefficient in matrix[-2::-1]:
        value = field.multiply(value, point) ^ coefficient
    return value


def toeplitz(matrix: np.ndarray, block_rows: int, block_columns: int, shift: int = 0) -> np.ndarray:
    """The block matrix whose block (a, b) is coefficient a - b + shift."""
    length, rows, columns = matrix.shape
    blocks = np.zeros((block_rows, rows, block_columns, columns), matrix.dtype)
    for a in range(block_rows):
        for b in range(max(0, a + shift - length + 1), min(block_columns, a + shift + 1)):
            blocks[a, :, b] = matrix[a - b + shift]
    return blocks.reshape(block_rows * rows, block_columns * columns)


def column_reduce(field: Field, matrix: np.ndarray) -> np.ndarray:
    """A basis of the same column module with the least column degrees.

    It has as many columns as `matrix` has rank, and their degrees sum to the highest degree of
    its full-size minors.
    """
    matrix = matrix.copy()
    while True:
        degrees = column_degrees(matrix)
        order = [column for column in np.argsort(degrees, kind="stable") if degrees[column] >= 0]
        matrix, degrees = matrix[:, :, order], degrees[order]
        leading = matrix[degrees, :, np.arange(len(order))].T
        dependent = null_vectors(field, leading)
        if not dependent:
            return trim(matrix)
        # The leading coefficients of one column depend on earlier ones: cancel them, and its degree falls.
        column, weights = next(iter(dependent.items()))
        shifted = [np.roll(matrix[:, :, t], degrees[column] - degrees[t], axis=0) for t in range(column + 1)]
        matrix[:, :, column] = matmul(field, np.stack(shifted, axis=-1), weights[: column + 1, None])[..., 0]


def right_kernel(field: Field, matrix: np.ndarray) -> np.ndarray:
    """A minimal basis, right prime and column reduced, of the kernel of a matrix of full row rank."""
    length, rows, columns = matrix.shape
    reach = math.ceil(rows * (length - 1) / (columns - rows)) + 1  # enough for a generic matrix
    while True:
        # Unknowns are ordered by (power, component). The first dependent one of each component
        # gives one column of the kernel's Popov form.
        basis: dict[int, np.ndarray] = {}
        for place, vector in null_vectors(field, toeplitz(matrix, length + reach - 1, reach)).items():
            basis.setdefault(place % columns, vector.reshape(reach, columns))
        if len(basis) >= columns - rows:
            return trim(np.stack(list(basis.values()), axis=-1))
        reach *= 2


def reverse_columns(matrix: np.ndarray) -> np.ndarray:
    """Each column with its coefficients in reverse order."""
    flipped = np.zeros_like(matrix)
    for column, degree in enumerate(column_degrees(matrix)):
        flipped[: degree + 1, :, column] = matrix[: degree + 1, :, column][::-1]
    return flipped
