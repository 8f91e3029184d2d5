"""Flags or sequence numbers: bare, or as a column of a table."""

import csv
import re
from typing import NamedTuple

import numpy as np

from .counters import gaps, unwrapped

_FORMS = "a trace is flags (1 for lost, 0 for arrived), the output of ping, or the sequence numbers that arrived"
_NUMERIC = re.compile(r"[-+(]?[\d.,'\s]*\d[\d.,:'\s/TZeE+-]*|true|false", re.IGNORECASE)
_NO_DATA = re.compile(r"[\[\]]|(?<!\S)#(?!N/A|NV|[A-Z/0]+[!?]|#+[,;\t]).*")  # brackets and comments, not a cell's error
_GROUPED = re.compile(r"\d{1,3}(?:[,'\s]\d{3})+")
_DOTTED = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_WHOLE = re.compile(r"\+?(\d{1,30})(?:[.,]0*(?:e\+0+)?)?")
_LOST = re.compile(r"los[st]|drop|miss|eras|flag", re.IGNORECASE)
_ARRIVED = re.compile(r"rec[ev]|arriv|\bok\b|succe|\brx\b|deliver|alive", re.IGNORECASE)
_SEQUENCE = re.compile(r"seq|counter|fcnt", re.IGNORECASE)


class _Cell(NamedTuple):
    line: int
    text: str


def read_table(lines: list[str]) -> np.ndarray:
    """bool, True for lost."""
    rows = _rows(lines)
    start = next((index for index, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    if start is None:
        raise ValueError(f"the file holds no numbers; {_FORMS}")
    names = rows[start - 1][1] if start else []
    body = [(line, cells) for line, cells in rows[start:] if cells != names]  # joined files repeat their header
    widths = {len(cells) for _, cells in body}
    if len(names) > 1 and 1 < max(widths) <= len(names):
        return _values(*_chosen_column(names, body))
    everything = [_Cell(line, text) for line, cells in body for text in cells if text]
    if len(body) > 1 and min(widths) > 1 and not _is_one_list(everything):
        return _values(*_chosen_column([""] * max(widths), body))
    return _values(" ".join(names), everything)


def _rows(lines: list[str]) -> list[tuple[int, list[str]]]:
    """The cells of each line that holds any, and its number."""
    stripped = (_NO_DATA.sub("", line) for line in lines)
    kept = [(number, line) for number, line in enumerate(stripped, 1) if line.strip(' \t,;|"') and line[:4] != "sep="]
    sample = [re.sub(r'"[^"]*"', "", line) for _, line in kept[-20:]]
    separator = next((each for each in "\t;|," if 2 * sum(each in line for line in sample) >= len(sample)), None)
    if separator is None:
        cells = (
            [line.strip(' "')] if re.fullmatch(r'\s*"[^"]*"\s*', line) else line.replace('"', " ").split(" ")
            for _, line in kept
        )
        return [
            (number, [text.strip() for text in row if text.strip()])
            for (number, _), row in zip(kept, cells, strict=True)
        ]
    try:
        split = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for _, line in kept]
    except csv.Error as error:
        raise ValueError(f"the table cannot be read ({error}); {_FORMS}") from None
    return [(number, [text.strip().strip("'") for text in row]) for (number, _), row in zip(kept, split, strict=True)]


def _is_data(cells: list[str]) -> bool:
    """A row of a table may hold words too, but a title begins with them and a header has no number."""
    filled = [text for text in cells if text]
    return any(_whole(text) is not None for text in filled) and (
        _NUMERIC.match(filled[0]) is not None or len(filled) < 4
    )


def _whole(text: str) -> int | None:
    if text.isascii() and text.isdigit():
        return int(text[:30])
    if _GROUPED.fullmatch(text):
        return int(re.sub(r"\D", "", text))
    found = _WHOLE.fullmatch(text)
    return int(found[1]) if found else {"false": 0, "true": 1}.get(text.lower())


def _is_one_list(cells: list[_Cell]) -> bool:
    """Whether rows without a header are one list that was broken into lines: all flags, or mostly counting on."""
    if all(not cell.text.strip("01") for cell in cells):
        return True
    values = [_whole(cell.text) for cell in cells]
    return None not in values and bool(np.isin(np.diff(np.array(values, float)), range(1, 10)).mean() > 0.75)


def _chosen_column(names: list[str], body: list[tuple[int, list[str]]]) -> tuple[str, list[_Cell]]:
    """By its name, or else the only one that holds whole numbers which vary."""
    columns = [
        [_Cell(line, cells[index]) for line, cells in body if cells[index:] and cells[index]]
        for index in range(len(names))
    ]
    values = [{_whole(cell.text) for cell in column} for column in columns]
    flags = [index for index, each in enumerate(values) if each and each <= {0, 1}]
    choices = (
        [index for index in flags if _LOST.search(names[index]) or _ARRIVED.search(names[index])],
        [index for index, name in enumerate(names) if _SEQUENCE.search(name) and columns[index]],
        [index for index, each in enumerate(values) if None not in each and len(each) > 1],
    )
    chosen = next(filter(None, choices), [])
    if len(chosen) == 1:
        return names[chosen[0]], columns[chosen[0]]
    if not chosen:
        raise ValueError(f"no column holds only whole numbers; {_FORMS}")
    listed = " and ".join(repr(names[index][:40]) if names[index] else str(index + 1) for index in chosen[:5])
    raise ValueError(
        f"the columns {listed} could each be the trace: keep one, or call just one of them 'seq' or 'lost'"
    )


def _values(name: str, cells: list[_Cell]) -> np.ndarray:
    texts = [cell.text for cell in cells]
    if not _SEQUENCE.search(name) and not (joined := "".join(texts).replace(" ", "")).strip("01"):
        if not name and len(set(map(len, texts))) > 1 and _count_up(texts):
            raise ValueError(
                "the numbers hold only 0 and 1 but count upwards: put 'seq' or 'lost' on a line above them"
            )
        return _flags(name, np.frombuffer(joined.encode(), np.uint8) == ord("1"))
    numbers = []
    for line, text in cells:
        if (number := _whole(text)) is None or _DOTTED.fullmatch(text):
            hint = "is its point a decimal one? Save it without separators" if _DOTTED.fullmatch(text) else _FORMS
            raise ValueError(f"line {line} holds {text[:40]!r}, which is not a flag or a sequence number; {hint}")
        numbers.append(number)
    if max(numbers) <= 1 and not _SEQUENCE.search(name):
        return _flags(name, np.array(numbers) == 1)
    if 2 * len(set(numbers)) < len(numbers) and len(set(numbers)) < 10:
        line, text = next((cell for cell, number in zip(cells, numbers, strict=True) if number > 1), cells[0])
        raise ValueError(
            f"line {line} holds {text!r}, which is no flag, yet the numbers repeat too much to be a sequence"
        )
    counted = unwrapped(numbers, [cell.line for cell in cells])
    return gaps(counted, int(counted.min()), int(counted.max()))


def _count_up(texts: list[str]) -> bool:
    """Whether flags in groups could as well be sequence numbers, such as 10, 11 and 100."""
    numbers = [int(text) for text in texts if len(text) < 6 and text.isdigit() and text == str(int(text))]
    return len(numbers) == len(texts) and numbers == sorted(set(numbers))


def _flags(name: str, ones: np.ndarray) -> np.ndarray:
    if _ARRIVED.search(name) and not _LOST.search(name):
        raise ValueError(
            f"the flags are called {name[:40]!r}, but here 1 means lost: swap 0 and 1, and call them 'lost'"
        )
    return ones
