"""Cut a generator's text into numbers, names and signs, each with its place."""

import re
from typing import NamedTuple

MAX_CHARACTERS = 2_000_000
MAX_DIGITS = 3_100  # an element of GF(2^10,000) has up to 3,011
_EXCERPT = 12  # characters that a message quotes

_HEADING = re.compile(r"\s*G *(\([^()\n]{0,20}\) *)?=")  # as in "G(z1, z2) = ..."
_TOKEN = re.compile(
    r"""
      (?P<newline>  \r\n? | [\n\u2028\u2029] )
    | (?P<space>    [^\S\r\n\u2028\u2029]+ )
    | (?P<number>   0[xX][0-9a-fA-F]+ | [0-9]+ )
    | (?P<variable> [zD] (?: _?[0-9]+ | _\{[0-9]+\} | [₀-₉]+ )? )
    | (?P<element>  \\(?:alpha|gamma) | [a\N{GREEK SMALL LETTER ALPHA}\N{GREEK SMALL LETTER GAMMA}] )
    | (?P<raised>   [⁰¹²³⁴-⁹]+ )
    | (?P<power>    \^ | \*\* )
    | (?P<times>    [*·⋅×] | \\cdot )
    | (?P<plus>     [-+−–] )
    | (?P<sign>     [][(){},;] )
    """,
    re.VERBOSE,
)
_PLAIN_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789" * 2, "_{}")


class Token(NamedTuple):
    kind: str  # a group's name in _TOKEN, the sign itself, or "end"
    start: int  # its place in the text
    spelling: str
    value: int = 0  # of a number; for a variable, the axis: 0 for z1, and 1 for z2 or the only one


def mistake(text: str, start: int, reason: str) -> ValueError:
    """An error of one line that points at `text[start]`."""
    lines_before = re.split(r"\r\n?|[\n\u2028\u2029]", text[:start])
    place = f"line {len(lines_before)}, column {len(lines_before[-1]) + 1}"
    rest = (text[start : start + _EXCERPT].splitlines() or [""])[0]
    shown = rest or lines_before[-1][-_EXCERPT:]
    shown = "".join(character if character.isprintable() else "?" for character in shown.replace("\t", " "))
    if not shown:
        return ValueError(f"{place}: {reason}")
    return ValueError(f'{place}, {"at" if rest else "after"} "{shown}": {reason}')


def read_tokens(text: str, variables: int) -> list[Token]:
    """All but the spaces, and then an "end". `variables` is 2 for z1 and z2, or 1 for z or D."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"the generator has {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}")
    heading = _HEADING.match(text)
    start = heading.end() if heading else 0
    tokens = []
    letters = set()  # of the variables so far
    while start < len(text):
        match = _TOKEN.match(text, start)
        if match is None:
            names = "z1, z2" if variables == 2 else "z or D"
            raise mistake(text, start, f"this is not understood: write numbers, a, {names}, + * ^ and brackets")
        kind, spelling = str(match.lastgroup), match.group()
        try:
            if kind in ("number", "raised"):
                _check_end_of_number(spelling, text[match.end() : match.end() + 2], variables)
                tokens.append(Token(kind, start, spelling, _number(spelling)))
            elif kind == "variable":
                tokens.append(Token(kind, start, spelling, _axis(spelling, variables)))
                letters.add(spelling[0])
                if len(letters) > 1:
                    raise ValueError("write z or D for the variable, not both")
            elif kind != "space":
                tokens.append(Token(spelling if kind == "sign" else kind, start, spelling))
        except ValueError as error:
            raise mistake(text, start, str(error)) from None
        start = match.end()
    return [*tokens, Token("end", len(text), "")]


def _number(spelling: str) -> int:
    digits = spelling.translate(_PLAIN_DIGITS).lower()
    if len(digits) > MAX_DIGITS:
        raise ValueError(f"a number may have {MAX_DIGITS:,} digits at most")
    if digits.startswith("0x"):
        return int(digits, 16)
    if digits.startswith("0") and len(digits) > 1:
        raise ValueError("a leading 0 could mean binary or octal: write decimal, or hexadecimal after 0x")
    return int(digits)


def _check_end_of_number(spelling: str, following: str, variables: int) -> None:
    """The last hexadecimal digit of 0x6a^3 could be the element a, and that of 0x1D the variable D."""
    if len(spelling) <= len("0xa"):
        return
    could_be_element = spelling.endswith("a") and re.match(r"\^|\*\*|[z⁰¹²³⁴-⁹]", following)
    could_be_variable = spelling.endswith("D") and variables == 1
    if could_be_element or could_be_variable:
        letter = spelling[-1]
        raise ValueError(
            f"the {letter} could be a hexadecimal digit or a factor: "
            f"write the digit as {letter.swapcase()}, or a space before the factor"
        )


def _axis(spelling: str, variables: int) -> int:
    name = spelling.translate(_PLAIN_DIGITS)
    if variables == 1:
        if name not in ("z", "D"):
            raise ValueError("a 1D code has the one variable z or D, and a power is written as z^2")
        return 1
    if name in ("z", "D"):
        raise ValueError("this could be either variable: write z1 for down the grid, or z2 for across")
    if name not in ("z1", "z2"):
        raise ValueError("the variables are z1 and z2: write a power as z1^2, and a product as z1 z2")
    return 0 if name == "z1" else 1
