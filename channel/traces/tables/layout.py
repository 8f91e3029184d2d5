"""Where the header and the rows of a table are, and their cells as pandas reads them."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import Any

from .values import FORMS, LOST_NAMES, NUMERIC, SEQUENCE_NAMES, plain

# A comment, Excel's line "sep=;", or a row of empty cells. "#N/A" is a spreadsheet's cell, and no comment.
_NO_DATA = re.compile(r'\n(?:#(?!N/A|NV|[A-Z/0]+[!?]|#+[,;\t]).*|sep=.*|[ \t,;|"]+$)', re.MULTILINE)
_FIRST_LINES = 200  # show the layout
_MOST_COLUMNS = 1000


class Table:
    """A list on one line counts as one column. Without a header, the names are empty."""

    def __init__(self, text: str) -> None:
        text = re.sub(r"\A# ?(?=\S+\n)", "", text)  # NumPy writes a header as a comment.
        text = _NO_DATA.sub("\n", "\n" + text).replace("[", "").replace("]", "")
        lines = [line for line in text[:100_000].split("\n") if line][:_FIRST_LINES]
        self.separator = _separator(lines[-20:])
        rows = [next(csv.reader([line.strip(" ")], delimiter=self.separator, skipinitialspace=True)) for line in lines]
        start = _first_row_of_data(rows)
        header = lines[start - 1] if start else ""
        above, _, body = text.partition(f"\n{header}\n") if header else ("", "", text[1:])
        self.first_line = above.count("\n") + (2 if header else 1)
        self.body = body.replace(f"\n{header}\n", "\n\n") if header else body  # Joined files repeat their header.
        self.names = [name.strip() for name in rows[start - 1]] if start else []
        width = max(map(len, rows[start:]), default=1)
        self.is_list = width == 1 or (len(self.names) < 2 and len(rows) == start + 1)
        if self.is_list:
            self.names = [" ".join(self.names).strip()]
            self.body = self.body.replace(self.separator, "\n") if width > 1 else self.body
        self.names = self.names or [""] * width

    def chunks(self) -> Iterator[Any]:
        """Data frames of text. They have one column more than the header, for the cells that it does not name."""
        import pandas as pd  # It takes longer to import than all of `channel`.

        if len(self.names) > _MOST_COLUMNS:
            raise ValueError(f"the table has over {_MOST_COLUMNS:,} columns: write a list with one number a line")
        try:
            with pd.read_csv(
                io.BytesIO(self.body.encode(errors="replace")),
                sep=self.separator,
                names=range(len(self.names) + 1),
                dtype=object,
                na_filter=False,
                skipinitialspace=True,
                chunksize=500_000 // len(self.names),
            ) as chunks:
                for chunk in chunks:
                    if not isinstance(chunk.index, pd.RangeIndex) or chunk.pop(len(self.names)).any():
                        raise ValueError("a row has more cells than the header has names")
                    yield chunk
        except pd.errors.ParserError as error:
            raise ValueError(f"the rows below the header are no table: {str(error).strip()}") from None

    def line_of(self, row: int) -> int:
        filled = re.finditer(r'(?:"[^"]*"|[^\n"]+|")++', self.body)
        return self.first_line + self.body.count("\n", 0, next(itertools.islice(filled, row, None)).start())


def _separator(lines: list[str]) -> str:
    """The first of the usual separators that half the lines hold outside quotes."""
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    return next((mark for mark in "\t;|," if 2 * sum(mark in line for line in unquoted) >= len(lines)), " ")


def _first_row_of_data(rows: list[list[str]]) -> int:
    """The one after a header with a known name, or else the first with a number, or else after 'status'."""
    numeric = [index for index, row in enumerate(rows) if any(NUMERIC.fullmatch(cell.strip()) for cell in row)]
    for index, row in enumerate(rows[: max(numeric, default=0)]):
        if index not in numeric and {*map(plain, row)} & {*LOST_NAMES, *SEQUENCE_NAMES}:
            return index + 1
    found = numeric or [index + 1 for index, row in enumerate(rows[:-1]) if "status" in map(plain, row)]
    if not found:
        raise ValueError(f"the file holds no numbers; {FORMS}")
    return found[0]
