"""From lines of text to rows and cells, and what a single cell says."""

import csv
import re
from typing import NamedTuple

FORMS = "a trace is flags (1 for lost, 0 for arrived), the output of ping, or the sequence numbers that arrived"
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
    stripped = (_NO_DATA.sub("", line) for line in lines)
    kept = [(number, line) for number, line in enumerate(stripped, 1) if line.strip(' \t,;|"') and line[:4] != "sep="]
    kept = _with_quotes_closed(kept)
    sample = [re.sub(r'"[^"]*"', "", line) for _, line in kept[-20:]]
    separator = next((each for each in "\t;|," if 2 * sum(each in line for line in sample) >= len(sample)), None)
    if separator is None:
        cells = (
            [line.strip(' "')] if re.fullmatch(r'\s*"[^"]*"\s*', line) else line.replace('"', " ").split(" ")
            for _, line in kept
        )
        return [
            Row(number, [text.strip() for text in row if text.strip()])
            for (number, _), row in zip(kept, cells, strict=True)
        ]
    try:
        split = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for _, line in kept]
    except csv.Error as error:
        raise ValueError(f"the table cannot be read ({error}); {FORMS}") from None
    return [
        Row(number, [text.strip().strip("'") for text in row]) for (number, _), row in zip(kept, split, strict=True)
    ]


def _with_quotes_closed(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Join the lines of a quoted cell that holds line breaks."""
    joined: list[tuple[int, str]] = []
    unclosed: list[tuple[int, str]] = []
    for number, line in lines:
        has_lone_quote = line.count('"') % 2 == 1
        if unclosed and has_lone_quote:
            joined.append((unclosed[0][0], " ".join([*(text for _, text in unclosed), line])))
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


def whole_number(text: str) -> int | None:
    if text.isascii() and text.isdigit():
        return int(text[:30])
    if _GROUPED.fullmatch(text):
        return int(re.sub(r"\D", "", text))
    found = _WHOLE.fullmatch(text)
    return int(found[1]) if found else {"false": 0, "true": 1}.get(text.lower())


def says_lost(text: str) -> bool:
    return _LOST_WORD.fullmatch(text) is not None


def says_arrived(text: str) -> bool:
    return _ARRIVED_WORD.fullmatch(text) is not None
