"""Systematic codes with pseudo-random taps, the default code among them."""

import functools

from .code import Code, check_parameters
from .fields import FieldLike, as_field


def systematic_code(n: int, k: int, mu1: int, mu2: int, field: FieldLike = 8, *, seed: int = 0) -> Code:
    """G = (I, P(z1, z2)), with every coefficient of P nonzero. The same arguments always give the same code."""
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
