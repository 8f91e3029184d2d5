"""Systematic codes: the default code and its family, and Reed-Solomon blocks to compare them with."""

import functools

import numpy as np

from codec.algebra import matrices
from codec.algebra.fields import FieldLike, as_field

from .arguments import check_parameters, with_python_integers
from .code import Code


@with_python_integers
def systematic_code(n: int, k: int, mu1: int, mu2: int, field: FieldLike = 8, *, seed: int = 0) -> Code:
    """G = (I, P(z1, z2)), with every coefficient of P nonzero. The same arguments always give the same code.

    >>> systematic_code(3, 2, 6, 2, field=16)
    <Code n=3 k=2 mu1=6 mu2=2 over GF(2^16)>
    """
    check_parameters(n, k, mu1, mu2)
    found = as_field(field)
    generator = found.zeros(mu1 + 1, mu2 + 1, n, k)
    generator[0, 0, :k] = found.identity(k)
    generator[:, :, k:] = found.draw_nonzero((mu1 + 1, mu2 + 1, n - k, k), f"systematic {seed}")
    return Code(generator, found)


@functools.cache
def default_code() -> Code:
    """The systematic code with n=2, k=1 and mu1=mu2=4 over GF(2^8)."""
    return systematic_code(2, 1, 4, 4)


@functools.lru_cache(maxsize=16)
def reed_solomon_code(n: int, k: int) -> Code:
    """A code without memory over GF(2^8): each cell is one block, and any k of its n <= 256 symbols suffice."""
    field, points = as_field(8), np.arange(n, dtype=np.uint16)
    powers = np.ones((k, n), np.uint16)
    for power in range(1, k):
        powers[power] = field.multiply(powers[power - 1], points)
    return Code(matrices.row_reduce(field, powers)[0].T[None, None], field)
