"""Figures in sentences."""

import re
from typing import SupportsInt

_MOST_DIGITS = 5
_RAISED = str.maketrans("0123456789-Nt", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᴺᵗ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NOTATION = re.compile(
    r"""
    (?P<plain> `[^`]*` | "[^"]*" | (?<!\w)'[^']*' | \bwrite\b.* | \S+\.[A-Za-z]\w* )  # This is to be typed, or a file.
    | (?<=[\w)]) \^ (?P<power> -?[0-9]+ | [Nt]\b )
    | \b (?P<letter> z | mu | [GH]_ ) (?P<index> [0-9] ) \b
    """,
    re.VERBOSE,
)


def typeset(text: str) -> str:
    """Writes powers and indices as such. Quotations, file names and advice on what to write stay plain.

    >>> typeset("mu1 = 2, and 1 + z1^2 over GF(2^16) mod x^16 + 1")
    'μ₁ = 2, and 1 + z₁² over GF(2¹⁶) mod x¹⁶ + 1'
    >>> typeset('In z1.png, "z1^x" is not in GF(2^N): write a power as z1^2')
    'In z1.png, "z1^x" is not in GF(2ᴺ): write a power as z1^2'
    """

    def written(found: re.Match[str]) -> str:
        if found["letter"]:
            return found["letter"].replace("mu", "μ").rstrip("_") + found["index"].translate(_LOWERED)
        return found["plain"] or found["power"].translate(_RAISED)

    return _NOTATION.sub(written, text)


def percent(share: float) -> str:
    """Never rounded to none or to all."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "over 99.9%"
    return f"{share:.1%}"


def counted(count: int, thing: str) -> str:
    """
    >>> counted(0, "tile"), counted(1, "tile"), counted(1200, "more packet")
    ('0 tiles', '1 tile', '1,200 more packets')
    """
    return f"{count:,} {thing}" if count == 1 else f"{count:,} {thing}s"


def counted_are(count: int, thing: str) -> str:
    """
    >>> counted_are(1, "tile"), counted_are(2, "tile")
    ('1 tile is', '2 tiles are')
    """
    return f"{counted(count, thing)} {'is' if count == 1 else 'are'}"


def listed(things: list[str]) -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"])
    ('a', 'a, b and c')
    """
    *others, last = things
    return f"{', '.join(others)} and {last}" if others else last


def short_number(value: SupportsInt) -> str:
    """A number of a large field is cut short.

    >>> short_number(65535), short_number(2**64)
    ('65535', '…1616')
    """
    digits = str(int(value))
    return digits if len(digits) <= _MOST_DIGITS else f"…{digits[-4:]}"
