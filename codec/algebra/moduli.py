"""Questions about the polynomial of a field that galois answers too slowly when N is large."""

import itertools
import math
from collections.abc import Collection

from codec.kernels.bigfield import BigField

_X = 0b10  # the polynomial x: bit t of an integer is the coefficient of x^t


def is_irreducible(modulus: int) -> bool:
    """Rabin's test: x^(2^N) = x, and x^(2^d) - x shares no factor with the modulus for any other divisor d of N."""
    if modulus < 0b100:  # of degree below 2, only x and x + 1 are irreducible
        return modulus >= _X
    ring = BigField(modulus)
    power = _X
    for squarings in range(1, ring.bits):
        power = ring.square(power)
        if ring.bits % squarings == 0 and _common_factor(modulus, power ^ _X) != 1:
            return False
    return ring.square(power) == _X


def first_generator(modulus: int, factors: Collection[int]) -> int:
    """The least element that is no p-th power for any p in `factors`, distinct primes that divide 2^N - 1."""
    field = BigField(modulus)
    order = (1 << field.bits) - 1

    def is_no_power(element: int, primes: list[int]) -> bool:
        """`element` has been raised to order / prod(primes). Halving the list shares the rest of the work."""
        if not primes:
            return True
        if element == 1:
            return False
        if len(primes) == 1:
            return True
        middle = len(primes) // 2
        lower, upper = primes[:middle], primes[middle:]
        if not is_no_power(field.power(element, math.prod(upper)), lower):
            return False
        return is_no_power(field.power(element, math.prod(lower)), upper)

    rest = order // math.prod(factors)
    return next(element for element in itertools.count(2) if is_no_power(field.power(element, rest), sorted(factors)))


def _common_factor(a: int, b: int) -> int:
    """Euclid's algorithm, on polynomials over GF(2)."""
    while b:
        while (shift := a.bit_length() - b.bit_length()) >= 0:
            a ^= b << shift
        a, b = b, a
    return a
