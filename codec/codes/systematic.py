"""Systematic codes: the default code and its family, and Reed-Solomon blocks to compare them with."""

import functools

import numpy as np

from codec.algebra import matrices
from codec.algebra.fields import Field, FieldLike, as_field

from .arguments import check_parameters, with_python_integers
from .code import Code

# By n, k, mu1 and mu2, the draw of binary taps that seed 0 gives: python -m benchmarks.presets search.
# Packet headers name these codes, so no entry may be changed or added.
_FIRST_BINARY_DRAW = {(8, 7, 4, 2): 920, (4, 3, 6, 3): 816, (3, 2, 6, 2): 216, (2, 1, 4, 4): 629, (3, 1, 4, 4): 942}


@with_python_integers
def systematic_code(n: int, k: int, mu1: int, mu2: int, field: FieldLike = 8, *, seed: int = 0) -> Code:
    """A code that sends each cell's k message symbols as they are, and then n-k weighted sums.

    Its generator is G = (I, P(z1, z2)), and the coefficients of P are pseudo-random. Over GF(2), about three in
    five are 1, as sums that all have the same taps repair little. Over any other field, none is zero.

    Parameters
    ----------
    n, k : int
        The symbols in a cell of the codeword, and in a cell of the message. The rate is k/n.
    mu1, mu2 : int
        The memory: how many rows down, and how many columns across, a message cell reaches. From 0 to 64.
    field : int, str or galois field class, default 8
        The N of GF(2^N), from 1 to 10,000, or the field itself.
        A name such as "GF(16)" gives the size, while the number 16 means GF(2^16).
    seed : int, default 0
        Another seed draws P afresh. Over GF(2) and with little memory, some draws are much better than others.

    Returns
    -------
    Code
        The same arguments give the same code, on any machine and in any release.

    Raises
    ------
    ValueError
        Unless n > k >= 1; if a memory or the field is out of range; or if G would have over 65,536 coefficients.

    Examples
    --------
    >>> systematic_code(3, 2, 6, 2, field=16)
    <Code n=3 k=2 mu1=6 mu2=2 over GF(2^16)>
    """
    if as_field(field).bits == 1:
        return binary_code(n, k, mu1, mu2, draw=_FIRST_BINARY_DRAW.get((n, k, mu1, mu2), 0) + seed)
    return code_without_zero_taps(n, k, mu1, mu2, field, seed)


def code_without_zero_taps(n: int, k: int, mu1: int, mu2: int, field: FieldLike, seed: int) -> Code:
    """Packet headers name this code in every field, though over GF(2) all its taps are 1."""
    check_parameters(n, k, mu1, mu2)
    found = as_field(field)
    return _with_taps(found.draw_nonzero((mu1 + 1, mu2 + 1, n - k, k), f"systematic {seed}"), found)


def binary_code(n: int, k: int, mu1: int, mu2: int, draw: int) -> Code:
    """A systematic code over GF(2), in which a tap is 1 with a chance of three in five."""
    check_parameters(n, k, mu1, mu2)
    from_1_to_255 = as_field(8).draw_nonzero((mu1 + 1, mu2 + 1, n - k, k), f"binary {draw}")
    taps = from_1_to_255 <= 153
    # Whatever is drawn, every message symbol is in a sum, no sum is empty, and the taps reach all four corners.
    diagonal = np.arange(max(n - k, k))
    taps[0, 0, diagonal % (n - k), diagonal % k] = True
    taps[0, mu2, 0, 0] = taps[mu1, 0, 0, 0] = taps[mu1, mu2, 0, 0] = True
    return _with_taps(taps, as_field(1))


def _with_taps(taps: np.ndarray, field: Field) -> Code:
    """The code G = (I, P), for the coefficients of P."""
    rows, columns, sums, k = taps.shape
    generator = field.zeros(rows, columns, k + sums, k)
    generator[0, 0, :k] = field.identity(k)
    generator[:, :, k:] = taps
    return Code(generator, field)


@functools.cache
def default_code() -> Code:
    """The code to start with, of rate 1/2.

    Returns
    -------
    Code
        `systematic_code(2, 1, 4, 4)`: n=2, k=1 and memory 4 in both directions, over GF(2^8).
    """
    return systematic_code(n=2, k=1, mu1=4, mu2=4)


@functools.lru_cache(maxsize=16)
def reed_solomon_code(n: int, k: int) -> Code:
    """A code without memory over GF(2^8): each cell is one block, and any k of its n <= 256 symbols suffice."""
    field = as_field(8)
    points = np.arange(n, dtype=np.uint16)
    powers = np.ones((k, n), np.uint16)
    for power in range(1, k):
        powers[power] = field.multiply(powers[power - 1], points)
    systematic, _ = matrices.row_reduce(field, powers)  # the Vandermonde matrix, now beginning with I
    return Code(systematic.T[None, None], field)
