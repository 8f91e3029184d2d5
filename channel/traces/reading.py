"""What a reader tells besides the losses: how it took the file, or that it needs a column's name."""

from collections.abc import Sequence
from typing import NamedTuple


class Reading(NamedTuple):
    """How a file was read."""

    form: str  # such as "the output of ping"
    column: str | None = None  # the one that was read, if the file is a table
    columns: tuple[str, ...] = ()  # all that could be named
    notes: tuple[str, ...] = ()  # sentences on what was left out, or could not be checked


class ColumnError(ValueError):
    """The ValueError of `load_trace` for a table that cannot be read until a column, or another one, is named.

    Parameters
    ----------
    message : str
        The cause.
    columns : sequence of str, optional
        The choices.

    Attributes
    ----------
    columns : tuple of str
        What may be passed to `load_trace` as `column`.
    """

    def __init__(self, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.columns: tuple[str, ...] = tuple(columns)
