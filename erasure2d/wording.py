"""Figures in sentences."""

from typing import SupportsInt

_MOST_DIGITS = 5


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
