"""Multiply out the entries of a generator's text, within a limit on the work."""

import re

import numpy as np

from codec.algebra import matrices
from codec.algebra.fields import FieldLike, as_field, primitive_element
from codec.codes.arguments import check_parameters
from codec.codes.code import RANK_POINTS
from codec.kernels.bigfield import BigField

from . import octal
from .lines import read_table
from .syntax import Node, has_a_generators_shape
from .tokens import mistake, plain_text

# Work is counted in steps of roughly a microsecond. A longer text may take more.
MAX_STEPS = 400_000
STEPS_PER_CHARACTER = 10
MOST_FURTHER_STEPS = 100_000

_SYMPY_MATRIX = re.compile(r"[Mm]atrix\(|\\left\[\\begin\{matrix\}")  # as it prints one, plainly or in LaTeX
_NOT_FROM_PYTHON = re.compile(r"[;^]|[\w)] +[\w(]")  # which has no such signs, and no blank for a product
_WHOLE_NUMBER_OR_ELEMENT = (
    "in SymPy, 2 means 1 + 1, which is 0, but as an element of the field it means x. "
    "For SymPy's meaning, drop each term with an even number, and write 1 for each odd number. "
    "For elements, write the numbers in hexadecimal, as in 0x2"
)

# From the powers of z1 and z2 to the coefficient. It is 0 only where the text says 0, which pads the memory.
Polynomial = dict[tuple[int, int], int]


def read_generator(text: str, field: FieldLike, variables: int) -> np.ndarray:
    """The coefficients (mu1+1, mu2+1, n, k). With one variable, mu1 is 0."""
    text = plain_text(text)
    if "poly2trellis" in text:
        text = octal.from_poly2trellis(text, "D" if variables == 1 else "z2")
        if variables == 2:
            raise ValueError(f"poly2trellis makes a 1D code, for Code1D.from_text. Along each row it is: {text}")
    table = read_table(text, variables)
    if not has_a_generators_shape(table):
        reason = (
            "a generator needs two entries or more, with commas between"
            if len(table) == 1
            else f"a square matrix ({len(table)} x {len(table)}) is no generator: n, its longer side, must exceed k"
        )
        raise mistake(text, table[0][0].start, reason)
    if len(table) < len(table[0]):  # written as k x n
        table = list(zip(*table, strict=True))
    n, k = len(table), len(table[0])
    mu1, mu2 = np.max([entry.degrees for row in table for entry in row], axis=0).tolist()
    check_parameters(n, k, mu1, mu2)

    expander = _Expander(text, field)
    generator = expander.field.zeros(mu1 + 1, mu2 + 1, n, k)
    rows = columns = 1  # without the terms that cancel
    for row, column in np.ndindex(n, k):
        for (down, across), coefficient in expander.expand(table[row][column]).items():
            generator[down, across, row, column] = coefficient
            rows, columns = max(rows, down + 1), max(columns, across + 1)
    if not expander.field.is_compiled:  # the test of the rank will run in plain Python too
        expander.spend(table[0][0], products=n * k * k)
        if matrices.rank(expander.field, generator[0, 0]) < k:  # then it goes on to evaluate G
            at_one_point = mu1 * np.count_nonzero((generator != 0).any(axis=0)) + mu2 * n * k + n * k * k
            expander.spend(table[0][0], products=RANK_POINTS * int(at_one_point))
    return generator[:rows, :columns]


def _looks_like_sympy(text: str) -> bool:
    return bool(_SYMPY_MATRIX.search(text)) or ("**" in text and not _NOT_FROM_PYTHON.search(text))


class _Expander:
    """Turns trees into polynomials, and counts the work before it does it."""

    def __init__(self, text: str, field: FieldLike) -> None:
        self.field = as_field(field)
        self._text = text
        self._may_be_from_sympy = _looks_like_sympy(text)
        self._given_field = field
        self._primitive: int | None = None  # found when it is first needed
        self._arithmetic = BigField(self.field.modulus)
        self._steps_left = MAX_STEPS + min(STEPS_PER_CHARACTER * len(text), MOST_FURTHER_STEPS)
        self._steps_per_product = 5 + self.field.bits // 12 + self.field.bits**2 // 40_000

    def expand(self, node: Node) -> Polynomial:
        if node.kind in ("number", "term"):
            return {node.degrees: self._number(node)}
        if node.kind == "element":
            return {(0, 0): self._element_power(node, self._element(node), node.value)}
        if node.kind == "taps":  # as komm has it, bit t is the tap of D^t
            return {(0, power): 1 for power in range(node.value.bit_length()) if node.value >> power & 1} or {(0, 0): 0}
        if node.kind == "power":
            return self._power(node, self.expand(node.parts[0]), node.value)
        result = self.expand(node.parts[0])
        for part in node.parts[1:]:
            if node.kind == "product":
                result = self._product(node, result, self.expand(part))
            else:
                terms = self.expand(part)
                self.spend(node, steps=len(terms))
                for powers, coefficient in terms.items():
                    _add_term(result, powers, coefficient)
        return result

    def spend(self, node: Node, *, products: int = 0, steps: int = 0) -> None:
        self._steps_left -= steps + products * self._steps_per_product
        if self._steps_left < 0:
            reason = f"this is too much to work out over {self.field}: use fewer or smaller products and powers"
            raise mistake(self._text, node.start, reason)

    def _number(self, node: Node) -> int:
        if self._may_be_from_sympy and node.value > 1 and not self._text.startswith(("0x", "0X"), node.start):
            raise mistake(self._text, node.start, _WHOLE_NUMBER_OR_ELEMENT)
        bits = self.field.bits
        if node.value >> bits:
            largest = (1 << bits) - 1 if self.field.is_compiled else f"2^{bits} - 1"
            reason = f"this number is outside {self.field}, which has 0 to {largest}"
            if node.kind == "number" and octal.is_octal(str(node.value)) and not re.search(r"[zD]|\bx", self._text):
                reason += ". Octal taps are written as in poly2trellis(7, [171 133])"
            raise mistake(self._text, node.start, reason)
        return node.value

    def _element(self, node: Node) -> int:
        if self._primitive is None:
            try:
                self._primitive = primitive_element(self._given_field)
            except ValueError as error:
                raise mistake(self._text, node.start, str(error)) from None
        return self._primitive

    def _product(self, node: Node, left: Polynomial, right: Polynomial) -> Polynomial:
        hard = sum(value > 1 for value in left.values()) * sum(value > 1 for value in right.values())
        self.spend(node, products=hard, steps=len(left) * len(right))  # a factor 0 or 1 needs no arithmetic
        result: Polynomial = {}
        for (down, across), first in left.items():
            for (further_down, further_across), second in right.items():
                powers = (down + further_down, across + further_across)
                _add_term(result, powers, self._arithmetic.multiply(first, second))
        return result

    def _power(self, node: Node, base: Polynomial, exponent: int) -> Polynomial:
        if exponent == 0:
            return {(0, 0): 1}
        if len(base) > 1:
            result = base
            for bit in f"{exponent:b}"[1:]:
                result = self._square(node, result)
                if bit == "1":
                    result = self._product(node, result, base)
            return result
        return {
            (down * exponent, across * exponent): self._element_power(node, coefficient, exponent)
            for (down, across), coefficient in base.items()
        }

    def _square(self, node: Node, base: Polynomial) -> Polynomial:
        """As 1 + 1 = 0, the square of a sum is the sum of the squares."""
        self.spend(node, products=len(base))
        return {(2 * down, 2 * across): self._arithmetic.square(value) for (down, across), value in base.items()}

    def _element_power(self, node: Node, element: int, exponent: int) -> int:
        if element <= 1 or exponent == 1:
            return element
        order = (1 << self.field.bits) - 1  # that of any nonzero element divides this
        exponent %= order
        if self.field.is_compiled:
            tables = self.field.compiled.tables
            return int(tables.exp[int(tables.log[element]) * exponent % order])
        self.spend(node, products=exponent.bit_length())
        return self._arithmetic.power(element, exponent)


def _add_term(polynomial: Polynomial, powers: tuple[int, int], coefficient: int) -> None:
    total = polynomial.get(powers, 0) ^ coefficient
    if coefficient and not total:
        del polynomial[powers]
    else:
        polynomial[powers] = total
