"""Taps in octal, as MATLAB's poly2trellis takes them: the first of K bits is the tap of D^0."""

import re

from codec.codes.arguments import MAX_MEMORY

_LONGEST_CALL = 20_000  # characters
_CALL = re.compile(
    r"""\s* (?: \w+ \s*=\s* )? poly2trellis \( \s* (?P<lengths> [0-9]+ | \[[0-9,\s]+\] ) \s*,\s*
    \[ (?P<rows> [0-9,;\s]+ ) \] \s* (?P<feedback> ,[^()]+ )? \) \s* ;? \s*""",
    re.VERBOSE,
)


def from_poly2trellis(text: str, variable: str) -> str:
    """A call such as "poly2trellis(3, [6 7])" as polynomials in `variable`: "1 + D, 1 + D + D^2"."""
    call = _CALL.fullmatch(text) if len(text) <= _LONGEST_CALL else None
    if call is None:
        raise ValueError("poly2trellis takes constraint lengths and octal numbers, as in poly2trellis(7, [171 133])")
    if call["feedback"]:
        raise ValueError("poly2trellis with feedback is no polynomial generator: leave its third argument out")
    lengths = [int(digits[:9]) for digits in re.findall("[0-9]+", call["lengths"])]
    rows = [numbers for row in re.split("[;\n]", call["rows"]) if (numbers := re.findall("[0-9]+", row))]
    if len(lengths) != len(rows):
        raise ValueError(f"poly2trellis needs a constraint length for each row: {len(rows)}, and not {len(lengths)}")
    if any(len(row) <= len(rows) for row in rows):
        raise ValueError("poly2trellis needs more numbers in each row than there are rows, as n must exceed k")
    return polynomials(rows, lengths, variable)


def polynomials(rows: list[list[str]], lengths: list[int], variable: str) -> str:
    """k rows of n octal numbers, with the constraint length of each row."""
    return "; ".join(
        ", ".join(_polynomial(digits, length, variable) for digits in row)
        for row, length in zip(rows, lengths, strict=True)
    )


def is_octal(digits: str) -> bool:
    return re.fullmatch("[0-7]+", digits) is not None


def _polynomial(digits: str, length: int, variable: str) -> str:
    if not 1 <= length <= MAX_MEMORY + 1:
        raise ValueError(f"a constraint length must be from 1 to {MAX_MEMORY + 1}, got {length}")
    if not is_octal(digits):
        raise ValueError(f"{digits:.30} is not octal, which has the digits 0 to 7")
    bits = f"{int(digits, 8):0{length}b}"
    if len(bits) > length:
        raise ValueError(f"{digits:.30} has {len(bits)} bits, and the constraint length is {length}")
    names = ["1", variable, *(f"{variable}^{power}" for power in range(2, length))]
    return " + ".join(name for name, bit in zip(names, bits, strict=False) if bit == "1") or "0"
