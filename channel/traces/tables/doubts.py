"""Columns that would read as a sound trace, but may well mean something else."""

import re

import numpy as np

from .cells import Cell, is_numeric, whole_number
from .columns import Column

# Total   Sum:   Grand total   average   Summe   Mittelwert   Moyenne
_SUMMARY_LABEL = re.compile(
    r"(?:grand |sub-?)?(?:totals?e?|sum(?:me|mary|a)?|somme|gesamt|count|average|avg|mean|median|mittelwert|moyenne"
    r"|min(?:imum)?|max(?:imum)?)[.:]?",
    re.IGNORECASE,
)
_FEWEST_TO_SUM = 5  # rows. In a shorter list the last number may be the sum by chance, as in 1, 2, 3, 6.
_SAYS_LOST = re.compile(r"los[st]|drop|miss|eras|timed?[ _-]?out", re.IGNORECASE)
_ONE_WAY = re.compile(r"rtp|f_?cnt|counter", re.IGNORECASE)  # nothing answers these, but two gateways may hear them
_ECHO = re.compile(r"icmp|ping|echo", re.IGNORECASE)
_FEW_REPEATS = 0.05  # of the numbers. A link may make so many duplicates by itself.


def refuse_row_of_totals(columns: list[Column], chosen: Column) -> None:
    """One that is labelled so, or a last row that lacks the time or number with which all others begin."""
    lines = {cell.line for cell in chosen.filled}
    for column in columns:
        cells = [cell for cell in column.cells if cell.line in lines]
        labelled = [cell for cell in cells if _SUMMARY_LABEL.fullmatch(cell.text)]
        if 0 < 2 * len(labelled) <= len(cells):
            raise _totals_error(labelled[0])
    *others, last = [cell for cell in columns[0].cells if cell.line in lines] or [Cell(0, "")]
    are_others_numeric = len(others) > 2 and all(is_numeric(cell.text) for cell in others)
    if columns[0] is not chosen and are_others_numeric and not is_numeric(last.text):
        raise _totals_error(last)


def refuse_sum_at_the_end(cells: list[Cell]) -> None:
    """Of sequence numbers."""
    *others, last = cells
    if len(others) >= _FEWEST_TO_SUM and whole_number(last.text) == sum(whole_number(c.text) or 0 for c in others):
        raise _totals_error(last)


def refuse_bare_truths(name: str, cells: list[Cell]) -> None:
    if not _SAYS_LOST.search(name) and any(cell.text.lower() in ("true", "false") for cell in cells):
        raise ValueError(
            "True may mean a reply, as from Test-Connection -Quiet, or a loss. "
            "If it is a loss, call the values 'lost'; if a reply, write OK for True and lost for False"
        )


def refuse_requests_and_replies(name: str, counted: np.ndarray, has_gaps: bool) -> None:
    """In such a list a number that stands once was lost, while among duplicates it arrived."""
    _, times = np.unique(counted, return_counts=True)
    if _ONE_WAY.search(name) or times.min() == times.max():
        return
    repeated = np.mean(times > times.min())
    may_be_ping = not name or _ECHO.search(name)
    if (repeated > _FEW_REPEATS and not has_gaps) or (repeated > 0.5 and may_be_ping):
        raise ValueError(
            "some numbers stand more often than others, so these may be requests and replies together, or duplicates. "
            "List only the replies, as with tshark -Y icmp.type==0, and each of them once"
        )


def _totals_error(cell: Cell) -> ValueError:
    return ValueError(f"line {cell.line} looks like a row of totals, and not a packet: remove it")
