"""GF(2^N) on Python integers, for N > 16.

galois is not used here: two large galois fields corrupt each other across threads, its GF(2^63)
multiplies wrongly, and its inverse is an exponentiation where Euclid's algorithm is far cheaper.
"""


class BigField:
    """Arithmetic modulo an irreducible polynomial; bit t of an integer is the coefficient of x^t."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.bits = modulus.bit_length() - 1
        self._low_bits = (1 << self.bits) - 1
        self._low_powers = [power for power in range(self.bits) if modulus >> power & 1]
        # A modulus with many or high terms reduces faster byte by byte: its multiple for each top byte.
        self._clearing: dict[int, int] = {}
        if 8 * len(self._low_powers) > self.bits - max(self._low_powers, default=0):
            multiples = [0]
            for shift in range(8):
                multiples += [multiple ^ (modulus << shift) for multiple in multiples]
            self._clearing = {multiple >> self.bits: multiple for multiple in multiples}

    def multiply(self, a: int, b: int) -> int:
        if a < b:
            a, b = b, a
        if b <= 1:
            return a * b
        multiples = [0, a]  # a times each polynomial of degree below 4
        for half in range(1, 8):
            doubled = multiples[half] << 1
            multiples += (doubled, doubled ^ a)
        product = 0
        for byte in b.to_bytes((b.bit_length() + 7) // 8):
            product = (product << 4) ^ multiples[byte >> 4]
            product = (product << 4) ^ multiples[byte & 0x0F]
        return self._reduced(product)

    def square(self, a: int) -> int:
        return self._reduced(int(f"{a:b}", 4))  # squaring puts a zero between any two bits

    def power(self, a: int, exponent: int) -> int:
        result = 1
        for bit in f"{exponent:b}":
            result = self.square(result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def _reduced(self, product: int) -> int:
        if self._clearing:
            for shift in range((product.bit_length() - self.bits) // 8 * 8, -1, -8):
                product ^= self._clearing[product >> (self.bits + shift)] << shift
        while overflow := product >> self.bits:
            product &= self._low_bits
            for power in self._low_powers:
                product ^= overflow << power
        return product

    def invert(self, a: int) -> int:
        """By the extended Euclidean algorithm."""
        if a == 0:
            raise ZeroDivisionError("0 has no inverse")
        remainder, other = a, self.modulus
        factor, other_factor = 1, 0  # factor * a = remainder, modulo the modulus
        while remainder != 1:
            shift = remainder.bit_length() - other.bit_length()
            if shift < 0:
                remainder, other = other, remainder
                factor, other_factor = other_factor, factor
                shift = -shift
            remainder ^= other << shift
            factor ^= other_factor << shift
        return factor
