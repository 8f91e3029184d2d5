"""Command lines that cmd, PowerShell and POSIX shells all read alike. The visitor's shell is not the server's."""

import re

_PLAIN = re.compile(r"[A-Za-z0-9_./=+-]+")
# One of the shells reads these as syntax even within double quotes. PowerShell also ends those at a curly quote.
_UNQUOTABLE = re.compile(r'[$%!`"\\“”„]')


def can_be_quoted(word: str) -> bool:
    """Python calls no-break spaces unprintable, but shells take them. A Mac puts one in a screenshot's name."""
    return re.sub("[\u00a0\u202f]", " ", word).isprintable() and not _UNQUOTABLE.search(word)


def command_line(words: list[str]) -> str:
    """Join words into a command line. `can_be_quoted` must be true of each.

    >>> print(command_line(["erasure2d", "run", "R&D.png", "--generator", "1; z1^2"]))
    erasure2d run "R&D.png" --generator "1; z1^2"
    """
    return " ".join(word if _PLAIN.fullmatch(word) else f'"{word}"' for word in words)
