"""Decide what tabs and line ends mean: the cells of a spreadsheet, the end of a row, or only a wrapped line."""

import contextlib
import itertools

from .blanks import read_entries
from .syntax import Table, has_a_generators_shape
from .tokens import ENDS_A_FACTOR, NO_GAP, STARTS_A_FACTOR, TAB, Token, mistake, read_tokens


def read_table(text: str, variables: int) -> Table:
    tokens = read_tokens(text, variables)
    if _is_a_spreadsheet(tokens):
        return read_entries(text, _with_commas_for_tabs(text, tokens))
    tokens = _without(tokens, _line_ends_before(tokens, "+"))
    line_ends = _line_ends_before(tokens, "-−–")
    if line_ends:
        return _read_around_minus(text, tokens, line_ends)
    return read_entries(text, tokens)


def _is_a_spreadsheet(tokens: list[Token]) -> bool:
    """Tabs part its cells, and nothing else does."""
    if not any(token.gap == TAB for token in tokens) or any(token.kind in (",", ";", "[") for token in tokens):
        return False
    return any(_starts_a_cell(before, token) for before, token in itertools.pairwise(tokens))


def _starts_a_cell(before: Token, token: Token) -> bool:
    is_minus = token.kind == "plus" and token.spelling != "+"
    return token.gap == TAB and before.kind in ENDS_A_FACTOR and (token.kind in STARTS_A_FACTOR or is_minus)


def _with_commas_for_tabs(text: str, tokens: list[Token]) -> list[Token]:
    with_commas = []
    for before, token in itertools.pairwise([Token("newline", 0, ""), *tokens]):
        if token.gap == TAB:
            tabs = text.count("\t", before.start + len(before.spelling), token.start)
            if tabs > 1 or not _starts_a_cell(before, token):
                raise mistake(text, token.start, "tabs part the cells, and one here is empty or cut short: write 0")
            with_commas.append(Token(",", token.start, ","))
        with_commas.append(token)
    return with_commas


def _line_ends_before(tokens: list[Token], signs: str) -> set[int]:
    """The places of those that stand between a factor and one of `signs`."""
    return {
        place
        for place, token in enumerate(tokens[1:-1], start=1)
        if token.kind == "newline"
        and tokens[place - 1].kind in ENDS_A_FACTOR
        and tokens[place + 1].kind == "plus"
        and tokens[place + 1].spelling in signs
    }


def _without(tokens: list[Token], places: set[int]) -> list[Token]:
    """The token after each of `places` loses its indentation too."""
    if not places:
        return tokens
    return [
        token._replace(gap=NO_GAP) if place - 1 in places else token
        for place, token in enumerate(tokens)
        if place not in places
    ]


def _read_around_minus(text: str, tokens: list[Token], line_ends: set[int]) -> Table:
    """A line that begins with a minus may go on with the entry, or begin a row."""
    joined = _without(tokens, line_ends)
    last_factor = max(place for place, token in enumerate(tokens) if token.kind in ENDS_A_FACTOR)
    has_semicolons = any(token.kind == ";" for token in tokens[:last_factor])
    gaps = {tokens[place + 2].gap != NO_GAP for place in line_ends}
    has_tight_sums = any(
        before.kind in ENDS_A_FACTOR and token.kind == "plus" and token.gap == NO_GAP
        for before, token in itertools.pairwise(tokens)
    )
    # In "1 + z1" a sum's sign has a blank after it, so the minus of "-z2" is that term's own.
    are_own_signs = gaps == {False} and not has_tight_sums
    are_signs_of_sums = gaps == {True} or has_tight_sums
    if are_own_signs and not has_semicolons:
        return read_entries(text, tokens)
    if are_signs_of_sums and has_semicolons and not _has_rows_by_lines(joined):
        return read_entries(text, joined)

    if len(line_ends) == 1:  # with more, each could go its own way
        tables = [table for table in (_generator_or_none(text, tokens), _generator_or_none(text, joined)) if table]
        if len(tables) == 1:
            return tables[0]
    reason = "this line could go on with the entry, or begin a row: join the two lines, or end the first with ;"
    raise mistake(text, tokens[min(line_ends) + 1].start, reason)


def _has_rows_by_lines(tokens: list[Token]) -> bool:
    return any(
        before.kind in ENDS_A_FACTOR and token.kind == "newline" and after.kind in STARTS_A_FACTOR
        for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False)
    )


def _generator_or_none(text: str, tokens: list[Token]) -> Table | None:
    with contextlib.suppress(ValueError):
        table = read_entries(text, tokens)
        if has_a_generators_shape(table):
            return table
    return None
