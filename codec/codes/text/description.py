"""Say what a generator's text was read as, so that its writer can check it."""

import contextlib

from codec.algebra.fields import Field, primitive_element
from codec.algebra.moduli import polynomial_text
from codec.codes.arguments import MAX_MEMORY
from codec.codes.code import Code

from . import octal

_X = 0b10


def describe_code(code: Code) -> str:
    """Such as "n = 2, k = 1, memory 1 down and 2 across, over GF(2^4) mod x^4 + x + 1"."""
    size = f"n = {code.n}, k = {code.k}, memory {code.mu1} down and {code.mu2} across"
    return f"{size}, over {code.gf.spelled_out}{_what_a_is(code.gf)}"


def no_memory_note(code: Code) -> str | None:
    """Numbers alone are constants, but a table of codes means them as octal taps."""
    if code.mu1 or code.mu2:
        return None
    note = "This code has no memory, so each cell is coded by itself."
    rows = [[str(number) for number in row] for row in code.coefficients[0, 0].T.tolist()]
    if not all(octal.is_octal(digits) for row in rows for digits in row):
        return note
    lengths = [max(int(digits, 8).bit_length() for digits in row) for row in rows]
    if not 1 < max(lengths) <= MAX_MEMORY + 1:
        return note
    return f"{note} If the numbers are octal taps in MATLAB's order, write: {octal.polynomials(rows, lengths, 'z2')}"


def _what_a_is(field: Field) -> str:
    """Only where that is not x, which most books mean by it."""
    with contextlib.suppress(ValueError):  # the field is too large for an a
        element = primitive_element(field)
        if element > _X:
            return f", where x is not primitive, so a is {polynomial_text(element)}"
    return ""
