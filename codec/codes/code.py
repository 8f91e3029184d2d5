"""2D convolutional codes."""

import hashlib
from functools import lru_cache
from typing import Any

import numpy as np

from codec.algebra import matrices, polymatrix
from codec.algebra.fields import Field, FieldLike

from . import encoder
from .arguments import (
    check_not_masked,
    check_not_negative,
    check_not_transposed,
    check_parameters,
    read_matrix,
    with_python_integers,
)
from .formula import generator_formulas

# The most work for the full test of a generator's rank.
_MAX_RANK_WORK = 200_000_000
_MAX_RANK_WORK_LARGE_FIELD = 200_000
RANK_POINTS = 8  # at which a generator is evaluated before that test


class Code:
    """An (n, k) 2D convolutional code over GF(2^N).

    A message is a grid of cells with k symbols each, and its codeword a grid of cells with n symbols each. Codeword
    cell (r, c) is the sum of generator[i, j] times message cell (r - i, c - j). So a message cell reaches mu1 rows
    down and mu2 columns across: those two numbers are the code's memory.

    Parameters
    ----------
    generator : galois array or array_like of int
        G, of shape (mu1+1, mu2+1, n, k). Entry [i, j] is the coefficient of z1^i z2^j, where z1 runs down the grid
        and z2 across it.
    field : int, str or galois field class, optional
        N, from 1 to 10,000, or the field itself. It is needed unless `generator` is a galois array.
        A name such as "GF(16)" gives the size, while the number 16 means GF(2^16).

    Attributes
    ----------
    n, k : int
        The symbols in a cell of the codeword, and in a cell of the message.
    mu1, mu2 : int
        The memory down the grid, and across it.
    systematic_components : tuple of int or None
        For each of a cell's k message symbols, the place in the codeword's cell that repeats it. None if the code is
        not systematic.

    Raises
    ------
    ValueError
        If the generator has another number of axes, holds a value outside the field, or lacks full column rank;
        unless n > k >= 1; if a memory is above 64 or there are over 65,536 coefficients; or if `field` is not such
        a GF(2^N).
    TypeError
        If the entries are not integers, or are plain integers that come without `field`.
    """

    def __init__(self, generator: Any, field: FieldLike = None) -> None:
        # `gf` is our own Field, and `coefficients` is the generator as plain integers.
        self.gf, self.coefficients = read_matrix(generator, field, "generator", "(mu1+1, mu2+1, n, k)")
        rows, columns, n, k = self.coefficients.shape
        self.mu1: int = rows - 1
        self.mu2: int = columns - 1
        self.n: int = n
        self.k: int = k
        check_not_transposed(n, k)
        check_parameters(n, k, self.mu1, self.mu2)
        if not _has_full_rank(self.gf, self.coefficients):
            raise ValueError(
                f"the generator does not have full column rank {k}, so different messages share a codeword"
            )
        self._encoder = encoder.Encoder(self.gf, self.coefficients)
        self.taps = self._encoder.taps
        self.systematic_components: tuple[int, ...] | None = _repeating_components(self.coefficients)
        self.digest: bytes = _digest(self.gf, self.coefficients)

    def __repr__(self) -> str:
        return f"<Code n={self.n} k={self.k} mu1={self.mu1} mu2={self.mu2} over {self.gf.full_name}>"

    def _repr_latex_(self) -> str | None:
        """For notebooks."""
        return generator_formulas(self.coefficients, self.gf.bits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and (self.digest, self.gf) == (other.digest, other.gf)

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def bits(self) -> int:
        """The N of the field GF(2^N): the bits in each number of a symbol."""
        return self.gf.bits

    @property
    def generator(self) -> Any:
        """A copy of the generator, as a galois array (mu1+1, mu2+1, n, k)."""
        return self.gf.to_galois(self.coefficients)

    @property
    def field(self) -> Any:
        """The galois class of the field GF(2^N). `code.field(values)` makes a galois array."""
        return type(self.generator)

    def encode(self, message: Any) -> np.ndarray:
        """The codeword v = G u of a message u.

        Parameters
        ----------
        message : galois array or array_like of int
            (R, C, k, lanes): R rows and C columns of cells, with values from 0 to 2^N - 1. A symbol is a row of `lanes`
            such numbers, which are all coded alike.

        Returns
        -------
        numpy.ndarray
            (R+mu1, C+mu2, n, lanes). The further rows and columns are the tail. A galois message gives a galois array.

        Raises
        ------
        ValueError
            If `message` has another shape, is empty or masked, holds a value outside the field, or is over another
            field.
        TypeError
            If it does not hold integers.

        Examples
        --------
        >>> code = Code([[[[1], [1]], [[0], [1]]]], field=8)  # G = (1, 1 + z2)
        >>> code.encode([[[[5]], [[6]]]])[0, :, :, 0].tolist()
        [[5, 5], [6, 3], [0, 6]]
        """
        shape = np.shape(message)
        if len(shape) != 4 or shape[2] != self.k or 0 in shape:
            raise ValueError(f"message must have shape (R, C, k={self.k}, lanes), none of them 0, got {shape}")
        check_not_masked(message, "message")
        symbols = self.gf.symbols(message, "message")
        return self.gf.like(self._encoder.encode(symbols), message)

    @with_python_integers
    def sent(self, rows: int, columns: int) -> np.ndarray:
        """Which places of a codeword need a packet.

        Parameters
        ----------
        rows, columns : int
            The size of the message, in cells.

        Returns
        -------
        numpy.ndarray
            Booleans (rows+mu1, columns+mu2, n). False where every message of that size gives zero, as in the tail of
            a systematic component.

        Raises
        ------
        ValueError
            If `rows` or `columns` is negative.
        """
        check_not_negative(rows=rows, columns=columns)
        return _reached(self, rows, columns).copy()


def _repeating_components(coefficients: np.ndarray) -> tuple[int, ...] | None:
    """For each message component, the codeword component that repeats it; None if one has none."""
    has_one_tap = np.count_nonzero(coefficients, axis=(0, 1, 3)) == 1
    repeats = (coefficients[0, 0] == 1) & has_one_tap[:, None]  # (n, k)
    if not repeats.any(axis=0).all():
        return None
    return tuple(repeats.argmax(axis=0).tolist())


def _digest(field: Field, coefficients: np.ndarray) -> bytes:
    """SHA-256 of the polynomial, the shape and the entries, in hexadecimal with commas between."""
    numbers = (field.modulus, *coefficients.shape, *coefficients.ravel().tolist())
    return hashlib.sha256(",".join(f"{number:x}" for number in numbers).encode()).digest()


@lru_cache(maxsize=16)
def _reached(code: Code, rows: int, columns: int) -> np.ndarray:
    reached = np.zeros((code.n, rows + code.mu1, columns + code.mu2), bool)
    for down, across, component in np.argwhere((code.coefficients != 0).any(axis=3)).tolist():
        reached[component, down : down + rows, across : across + columns] = True
    return np.stack(list(reached), axis=-1)


def _has_full_rank(field: Field, coefficients: np.ndarray) -> bool:
    rows, columns, n, k = coefficients.shape
    if matrices.rank(field, coefficients[0, 0]) == k:
        return True
    for z1, z2 in field.draw_nonzero((RANK_POINTS, 2), "rank"):  # full rank at any one point settles it
        at_z1 = polymatrix.evaluate(field, coefficients, z1)
        if matrices.rank(field, polymatrix.evaluate(field, at_z1, z2)) == k:
            return True
    # z1 = z^stride keeps the monomials of every k x k minor apart, so the rank is unchanged.
    stride = k * (columns - 1) + 1
    limit = _MAX_RANK_WORK if field.is_compiled else _MAX_RANK_WORK_LARGE_FIELD
    if (rows * stride * k) ** 2 * n > limit:
        raise ValueError(
            f"the generator lacks full column rank {k} at all points tried, and is too large for a full test"
        )
    flat = field.zeros(rows, stride, n, k)
    flat[:, :columns] = coefficients
    return polymatrix.column_reduce(field, flat.reshape(-1, n, k)).shape[2] == k
