"""Questions about the polynomial of a field that galois answers too slowly when N is large."""

import itertools
import math
from collections.abc import Collection

from codec.kernels.bigfield import BigField


def is_irreducible(modulus: int) -> bool:
    """Rabin's test: x^(2^N) = x, and x^(2^d) - x shares no factor with the modulus for any other divisor d of N."""
    if modulus < 4:
        return modulus >= 2
    ring, power = BigField(modulus), 2
    for squarings in range(1, ring.bits):
        power = ring.square(power)
        if ring.bits % squarings == 0 and _common_factor(modulus, power ^ 2) != 1:
            return False
    return ring.square(power) == 2


def first_generator(modulus: int, factors: Collection[int]) -> int:
    """The least element that is no p-th power for any p in `factors`, distinct primes that divide 2^N - 1."""
    field, order = BigField(modulus), (1 << modulus.bit_length() - 1) - 1

    def is_no_power(element: int, primes: list[int]) -> bool:
        """`element` has been raised to order / prod(primes). Halving the list shares the rest of the work."""
        if element == 1 or len(primes) < 2:
            return element != 1 or not primes
        halves = primes[: len(primes) // 2], primes[len(primes) // 2 :]
        return all(is_no_power(field.power(element, math.prod(other)), half) for half, other in (halves, halves[::-1]))

    rest = order // math.prod(factors)
    return next(element for element in itertools.count(2) if is_no_power(field.power(element, rest), sorted(factors)))


def _common_factor(a: int, b: int) -> int:
    while b:
        while (shift := a.bit_length() - b.bit_length()) >= 0:
            a ^= b << shift
        a, b = b, a
    return a
