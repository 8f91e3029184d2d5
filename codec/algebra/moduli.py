"""The polynomial of a field: as text, and the questions that galois answers too slowly when N is large."""

import itertools
import math
import re
from collections.abc import Collection

from codec.kernels.bigfield import BigField

_X = 0b10  # the polynomial x: bit t of an integer is the coefficient of x^t
_MOST_TERMS = 17  # as many as a modulus of GF(2^16) can have
_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def polynomial_from_text(text: str, highest_degree: int) -> int:
    """From "x^6 + x + 1", or from the number of its bits: "67" or "0x43". MATLAB's D may stand for x."""
    plain = "".join(text.split()).replace("**", "^")
    plain = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_PLAIN_DIGITS), plain)
    if len(text.split()) == 1 and re.fullmatch("0x[0-9a-fA-F]{1,3000}|[1-9][0-9]{0,3100}", plain):
        if re.fullmatch("[01]{3,}", plain):
            raise ValueError(f"the modulus {plain:.30} could be binary or decimal: write it as a polynomial in x")
        return int(plain, 0)
    terms = [re.fullmatch(r"(1)|[xXDz](?:\^\{?([0-9]{1,9})\}?)?", term) for term in re.split("[-+]", plain)]
    powers = [0 if term[1] else int(term[2] or 1) for term in terms if term]
    if len(powers) < len(terms) or len(set(powers)) < len(powers) or max(powers) > highest_degree:
        raise ValueError(
            f'a modulus is a sum of different powers of x, such as "x^6 + x + 1"; got {text.strip()!r:.40}'
        )
    return sum(1 << power for power in powers)


def polynomial_text(polynomial: int) -> str:
    """Such as "x^6 + x + 1", or in hexadecimal if it has too many terms to read."""
    if polynomial.bit_count() > _MOST_TERMS:
        return hex(polynomial)
    powers = [power for power in reversed(range(polynomial.bit_length())) if polynomial >> power & 1]
    return " + ".join({0: "1", 1: "x"}.get(power, f"x^{power}") for power in powers) or "0"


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
