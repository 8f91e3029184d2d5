"""Amounts as people type them, in a flag or in the environment."""

import re

_AMOUNT = re.compile(r"(\d+(?:\.\d+)?) ?([kKMG]?)(.*)")  # "64k", "1.5 MB", "9600bit/s"


def read_amount(word: str, thousand: int, units: tuple[str, ...]) -> float | None:
    """None unless it is a number, perhaps with k, M or G, and one of the units."""
    found = _AMOUNT.fullmatch(word.strip())
    if found is None or found[3] not in units:
        return None
    power = ("", "K", "M", "G").index(found[2].upper())
    return float(found[1]) * thousand**power
