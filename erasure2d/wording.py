"""Figures in sentences."""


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
