"""2D convolutional codes."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from codec.algebra import matrices, polymatrix
from codec.algebra.fields import Field, FieldLike, as_field, is_galois

from . import encoder

MAX_COEFFICIENTS = 1 << 16
MAX_MEMORY = 64
_MAX_RANK_WORK = 200_000_000


class Code:
    """An (n, k) 2D convolutional code over GF(2^N).

    `generator` is a galois array of shape (mu1+1, mu2+1, n, k) whose entry [i, j] is the
    coefficient of z1^i z2^j. Plain integers do as well when `field` gives N or a galois field.
    z1 runs down the grid and z2 across it.
    """

    def __init__(self, generator: Any, field: FieldLike = None) -> None:
        self._field, self._coefficients = read_matrix(generator, field, "generator", "(mu1+1, mu2+1, n, k)")
        rows, columns, n, k = self._coefficients.shape
        self.mu1: int = rows - 1
        self.mu2: int = columns - 1
        self.n: int = n
        self.k: int = k
        check_parameters(n, k, self.mu1, self.mu2)
        if not _has_full_rank(self._field, self._coefficients):
            raise ValueError(
                f"the generator does not have full column rank {k}, so different messages share a codeword"
            )
        self._taps = encoder.list_taps(self._coefficients)

    def __repr__(self) -> str:
        return f"<Code n={self.n} k={self.k} mu1={self.mu1} mu2={self.mu2} over {self._field}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @property
    def bits(self) -> int:
        """N, the bits in a symbol."""
        return self._field.bits

    @property
    def generator(self) -> Any:
        """A copy of the generator, as a galois array (mu1+1, mu2+1, n, k)."""
        return self._field.to_galois(self._coefficients)

    @property
    def field(self) -> Any:
        """The galois field class."""
        return type(self.generator)

    @cached_property
    def systematic_components(self) -> tuple[int, ...] | None:
        """For each message component, the codeword component that repeats it; None if one has none."""
        alone = np.diff(self._taps.starts) == 1
        repeats = (self._coefficients[0, 0] == 1) & alone[:, None]
        return tuple(repeats.argmax(axis=0).tolist()) if repeats.any(axis=0).all() else None

    def encode(self, message: Any) -> np.ndarray:
        """(R, C, k, lanes) -> (R+mu1, C+mu2, n, lanes). A galois message gives a galois word."""
        shape = np.shape(message)
        if len(shape) != 4 or shape[2] != self.k or 0 in shape:
            raise ValueError(f"message must have shape (R, C, k={self.k}, lanes), none of them 0, got {shape}")
        symbols = self._field.symbols(message, "message")
        grid = (shape[0] + self.mu1, shape[1] + self.mu2, self.n)
        return self._field.like(encoder.encode(self._field, self._taps, symbols, grid), message)

    def sent(self, rows: int, columns: int) -> np.ndarray:
        """bool (rows+mu1, columns+mu2, n): False where every message of that size gives zero.

        Such places, like the tail of a systematic component, need no packet.
        """
        return _reached(self, rows, columns).copy()

    @cached_property
    def _identity(self) -> tuple[Any, ...]:
        return self._field, self._coefficients.shape, tuple(self._coefficients.ravel().tolist())


def check_parameters(n: int, k: int, mu1: int, mu2: int) -> None:
    """Refuse impossible or oversized dimensions, before anything of that size is built."""
    if not n > k >= 1:
        raise ValueError(f"a code needs n > k >= 1, got n={n} and k={k}")
    if not (0 <= mu1 <= MAX_MEMORY and 0 <= mu2 <= MAX_MEMORY):
        raise ValueError(f"each memory must be from 0 to {MAX_MEMORY}, got {mu1} and {mu2}")
    if (count := (mu1 + 1) * (mu2 + 1) * n * k) > MAX_COEFFICIENTS:
        raise ValueError(
            f"the generator would have {count:,} coefficients and the limit is {MAX_COEFFICIENTS:,}: "
            "lower the memory, n or k"
        )


def read_matrix(values: Any, field: FieldLike, name: str, axes: str) -> tuple[Field, np.ndarray]:
    """The field, and a checked copy of the coefficients, of a polynomial matrix from a caller."""
    if field is None and not is_galois(values):
        raise TypeError(f"{name} must be a galois array, or come with field=N; got {type(values).__name__}")
    found = as_field(type(values) if field is None else field)
    if not isinstance(values, np.ndarray):
        values = np.array(values, dtype=object)
    if values.ndim != axes.count(",") + 1 or values.size == 0:
        raise ValueError(f"{name} must have shape {axes}, got {values.shape}")
    return found, found.symbols(values, name).astype(found.coefficient_dtype)


@lru_cache(maxsize=16)
def _reached(code: Code, rows: int, columns: int) -> np.ndarray:
    reached = np.zeros((code.n, rows + code.mu1, columns + code.mu2), bool)
    for down, across, component in np.argwhere((code._coefficients != 0).any(axis=3)).tolist():
        reached[component, down : down + rows, across : across + columns] = True
    return np.stack(list(reached), axis=-1)


def _has_full_rank(field: Field, coefficients: np.ndarray) -> bool:
    rows, columns, n, k = coefficients.shape
    if matrices.rank(field, coefficients[0, 0]) == k:
        return True
    for z1, z2 in field.draw_nonzero((8, 2), "rank"):  # full rank at any one point settles it
        if matrices.rank(field, polymatrix.evaluate(field, polymatrix.evaluate(field, coefficients, z1), z2)) == k:
            return True
    # z1 = z^stride keeps the monomials of every k x k minor apart, so the rank is unchanged.
    stride = k * (columns - 1) + 1
    if (rows * stride * k) ** 2 * n > (_MAX_RANK_WORK if field.is_compiled else _MAX_RANK_WORK // 1000):
        raise ValueError(
            f"the generator lacks full column rank {k} at all points tried, and is too large for a full test"
        )
    flat = field.zeros(rows, stride, n, k)
    flat[:, :columns] = coefficients
    return polymatrix.column_reduce(field, flat.reshape(-1, n, k)).shape[2] == k
