"""2D convolutional codes."""

import hashlib
from functools import lru_cache
from typing import Any

import numpy as np

from codec.algebra import matrices, polymatrix
from codec.algebra.fields import Field, FieldLike

from . import encoder
from .arguments import check_parameters, read_matrix, with_python_integers

_MAX_RANK_WORK = 200_000_000


class Code:
    """An (n, k) 2D convolutional code over GF(2^N).

    `generator` is a galois array of shape (mu1+1, mu2+1, n, k) whose entry [i, j] is the
    coefficient of z1^i z2^j. Plain integers do as well when `field` gives N or a galois field.
    z1 runs down the grid and z2 across it.

    Not released, but shared within the project, to be read only: `gf` (our own Field),
    `coefficients` (the generator as plain integers), `taps` (its nonzero entries) and `digest`.
    """

    def __init__(self, generator: Any, field: FieldLike = None) -> None:
        self.gf, self.coefficients = read_matrix(generator, field, "generator", "(mu1+1, mu2+1, n, k)")
        rows, columns, n, k = self.coefficients.shape
        self.mu1: int = rows - 1
        self.mu2: int = columns - 1
        self.n: int = n
        self.k: int = k
        check_parameters(n, k, self.mu1, self.mu2)
        if not _has_full_rank(self.gf, self.coefficients):
            raise ValueError(
                f"the generator does not have full column rank {k}, so different messages share a codeword"
            )
        self._encoder = encoder.Encoder(self.gf, self.coefficients)
        self.taps = self._encoder.taps
        # For each message component, the codeword component that repeats it; None if one has none.
        self.systematic_components: tuple[int, ...] | None = _repeating_components(self.coefficients)
        self.digest: bytes = _digest(self.gf, self.coefficients)

    def __repr__(self) -> str:
        return f"<Code n={self.n} k={self.k} mu1={self.mu1} mu2={self.mu2} over {self.gf}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and (self.digest, self.gf) == (other.digest, other.gf)

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def bits(self) -> int:
        """N, the bits in a symbol."""
        return self.gf.bits

    @property
    def generator(self) -> Any:
        """A copy of the generator, as a galois array (mu1+1, mu2+1, n, k)."""
        return self.gf.to_galois(self.coefficients)

    @property
    def field(self) -> Any:
        """The galois field class."""
        return type(self.generator)

    def encode(self, message: Any) -> np.ndarray:
        """(R, C, k, lanes) -> (R+mu1, C+mu2, n, lanes). A galois message gives a galois word.

        >>> code = Code([[[[1], [1]], [[0], [1]]]], field=8)  # G = (1, 1 + z2)
        >>> code.encode([[[[5]], [[6]]]])[0, :, :, 0].tolist()
        [[5, 5], [6, 3], [0, 6]]
        """
        shape = np.shape(message)
        if len(shape) != 4 or shape[2] != self.k or 0 in shape:
            raise ValueError(f"message must have shape (R, C, k={self.k}, lanes), none of them 0, got {shape}")
        symbols = self.gf.symbols(message, "message")
        return self.gf.like(self._encoder.encode(symbols), message)

    @with_python_integers
    def sent(self, rows: int, columns: int) -> np.ndarray:
        """bool (rows+mu1, columns+mu2, n): False where every message of that size gives zero.

        Such places, like the tail of a systematic component, need no packet.
        """
        return _reached(self, rows, columns).copy()


def _repeating_components(coefficients: np.ndarray) -> tuple[int, ...] | None:
    alone = np.count_nonzero(coefficients, axis=(0, 1, 3)) == 1
    repeats = (coefficients[0, 0] == 1) & alone[:, None]
    return tuple(repeats.argmax(axis=0).tolist()) if repeats.any(axis=0).all() else None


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
