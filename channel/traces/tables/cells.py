"""From lines of text to rows and cells, and what a single cell says."""

import csv
import re
from typing import NamedTuple

FORMS = "a trace is flags (1 for lost, 0 for arrived), the output of ping, or the sequence numbers that arrived"
_SAMPLE_LINES = 20  # the separator is guessed from the last lines, since the first may be a title
# Any number, date or time: -7.25   65,530   2026-03-01T10:00:00Z   TRUE
_NUMERIC = re.compile(r"[-+(]?[\d.,'\s]*\d[\d.,:'\s/TZeE+-]*|true|false", re.IGNORECASE)
# Brackets, and "# a comment", but not a spreadsheet's errors: #N/A   #DIV/0!   ####
_NO_DATA = re.compile(r"[\[\]]|(?<!\S)#(?!N/A|NV|[A-Z/0]+[!?]|#+[,;\t]).*")
_OPEN_CELL = re.compile(r'(?:^|[\t;|,])"(?:[^"]|"")*$')  # 7,"a note that goes on
_GROUPED = re.compile(r"\d{1,3}(?:[,'\s]\d{3})+")  # 65,530
_WHOLE = re.compile(r"(?:\+|seq[ =:]+)?(\d{1,30})(?:[.,]0*(?:e\+0+)?)?")  # 7   7.0   1.000e+00   seq 7
# OK   Success   received
_ARRIVED_WORD = re.compile(r"ok|success|received|arrived|delivered|reply", re.IGNORECASE)
# TIMEOUT   Request timed out.   DestinationHostUnreachable   lost   no reply
_LOST_WORD = re.compile(
    r".*(?:timed?[ _-]?out|unreachable).*|lost|loss|drop(?:ped)?|miss(?:ed|ing)|fail(?:ed|ure)?|no (?:reply|response)",
    re.IGNORECASE,
)


class Row(NamedTuple):
    line: int
    cells: list[str]


class Cell(NamedTuple):
    line: int
    text: str


def split_rows(lines: list[str]) -> list[Row]:
    """The cells of each line that holds any, and its number."""
    kept = []
    for number, line in enumerate(lines, 1):
        data = _NO_DATA.sub("", line)
        if data.strip(' \t,;|"') and not data.startswith("sep="):  # Excel may name its separator so
            kept.append((number, data))
    kept = _with_quotes_closed(kept)
    separator = _separator([line for _, line in kept[-_SAMPLE_LINES:]])
    if separator is None:
        return [Row(number, _split_at_spaces(line)) for number, line in kept]
    return [Row(number, _split_at(separator, line)) for number, line in kept]


def _separator(lines: list[str]) -> str | None:
    """The first of the usual separators that half the lines hold outside quotes."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    for separator in "\t;|,":
        holding = [line for line in unquoted if separator in line]
        if 2 * len(holding) >= len(lines):
            return separator
    return None


def _split_at_spaces(line: str) -> list[str]:
    is_one_quoted_cell = re.fullmatch(r'\s*"[^"]*"\s*', line)
    texts = [line.strip(' "')] if is_one_quoted_cell else line.replace('"', " ").split(" ")
    return [text.strip() for text in texts if text.strip()]


def _split_at(separator: str, line: str) -> list[str]:
    try:
        texts = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"the table cannot be read ({error}); {FORMS}") from None
    return [text.strip().strip("'") for text in texts]


def _with_quotes_closed(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Join the lines of a quoted cell that holds line breaks."""
    joined: list[tuple[int, str]] = []
    unclosed: list[tuple[int, str]] = []
    for number, line in lines:
        has_lone_quote = line.count('"') % 2 == 1
        if unclosed and has_lone_quote:
            first_number = unclosed[0][0]
            texts = [text for _, text in unclosed]
            joined.append((first_number, " ".join([*texts, line])))
            unclosed = []
        elif unclosed or (has_lone_quote and _OPEN_CELL.search(line)):
            unclosed.append((number, line))
        else:
            joined.append((number, line))
    return joined + unclosed


def first_row_of_data(rows: list[Row]) -> int:
    """Its index. A title or a header may stand above it."""
    for index, row in enumerate(rows):
        if _is_data(row.cells) or (index > 0 and _is_header_of(rows[index - 1].cells, row.cells)):
            return index
    raise ValueError(f"the file holds no numbers; {FORMS}")


def _is_data(cells: list[str]) -> bool:
    """A row of a table may hold words too, but a title begins with them and a header has no number."""
    filled = [text for text in cells if text]
    has_number = any(whole_number(text) is not None for text in filled)
    return has_number and (_NUMERIC.match(filled[0]) is not None or len(filled) < 4)


def _is_header_of(names: list[str], cells: list[str]) -> bool:
    if len(names) != len(cells) or len(names) == 1 or any(map(_NUMERIC.fullmatch, names)):
        return False
    return any(map(_NUMERIC.fullmatch, cells))


def is_numeric(text: str) -> bool:
    """Whether it is any number, date or time."""
    return _NUMERIC.fullmatch(text) is not None


def whole_number(text: str) -> int | None:
    """The number in a cell, however a spreadsheet wrote it; None if it holds no whole number from 0 up."""
    if text.isascii() and text.isdigit():
        return int(text[:30])
    if _GROUPED.fullmatch(text):
        return int(re.sub(r"\D", "", text))
    if found := _WHOLE.fullmatch(text):
        return int(found[1])
    return {"false": 0, "true": 1}.get(text.lower())


def says_lost(text: str) -> bool:
    return _LOST_WORD.fullmatch(text) is not None


def says_arrived(text: str) -> bool:
    return _ARRIVED_WORD.fullmatch(text) is not None
