"""Decide what a blank between two factors means: a product, as we write it, or the end of an entry.

Sage and MATLAB part entries with blanks. They write every product with *, and a matrix in square brackets.
Each reading is tried. One is taken only if the text speaks against the others.
"""

import contextlib
import itertools
from typing import NamedTuple

from .syntax import Node, Table, has_a_generators_shape, parse
from .tokens import BLANK, ENDS_A_FACTOR, NO_GAP, STARTS_A_FACTOR, Token, mistake

_WRITE_EACH = "write * for every product, and a comma between entries"
_MOST_TOKENS = 40_000  # in a text that is read in several ways
_LOOK_AROUND = 6  # tokens, which is enough for a variable with its power, such as z^{12}


class _Joint(NamedTuple):
    """A blank that could be the end of an entry."""

    place: int  # of the token after it, among all tokens
    is_wide: bool
    is_in_square_brackets: bool


def read_entries(text: str, tokens: list[Token]) -> Table:
    joints = _joints(tokens)
    are_in_square_brackets = all(joint.is_in_square_brackets for joint in joints)
    has_commas = _has_commas_in_a_row(tokens)
    if not joints or (has_commas and not are_in_square_brackets):
        return parse(text, tokens)

    wide = [joint for joint in joints if joint.is_wide]
    narrow = [joint for joint in joints if not joint.is_wide]
    repeating = [joint for joint in joints if _repeats_a_variable(tokens, joint.place)]
    has_stars = any(token.kind == "times" for token in tokens)
    multiplies_by_stars = has_stars and any(tokens[joint.place].kind != "plus" for joint in joints)
    speaks_against_products = bool(wide or repeating) or multiplies_by_stars
    may_part_entries = are_in_square_brackets and not has_commas
    if not speaks_against_products and not may_part_entries:
        return parse(text, tokens)

    if len(tokens) > _MOST_TOKENS:
        raise mistake(text, tokens[joints[0].place].start, f"so long a text must leave no doubt: {_WRITE_EACH}")

    # Every blank may end an entry. Or the narrow ones are products, and only the wide ones do, if there are any.
    ways_to_cut = [joints]
    if narrow and not multiplies_by_stars and all(joint.is_wide for joint in repeating):
        ways_to_cut.append(wide)
    tables = [table for cuts in ways_to_cut if (table := _cut(text, tokens, cuts))]
    generators = [table for table in tables if has_a_generators_shape(table)]
    if not tables and not repeating:
        return parse(text, tokens)
    if not tables or len(generators) > 1 or not may_part_entries:
        reason = f"the blank before this could be inside an entry, or end one: {_WRITE_EACH}"
        raise mistake(text, tokens[(repeating or narrow or wide)[0].place].start, reason)
    return (generators or tables)[0]


def _joints(tokens: list[Token]) -> list[_Joint]:
    joints = []
    brackets = [""]  # that are open
    for index, (before, token) in enumerate(itertools.pairwise(tokens), start=1):
        if before.kind in ("(", "[", "{"):
            brackets.append(before.kind)
        elif before.kind in (")", "]", "}") and len(brackets) > 1:
            brackets.pop()
        if token.gap == NO_GAP or before.kind not in ENDS_A_FACTOR:
            continue
        is_in_square_brackets = brackets[-1] == "[" or (before.kind, token.kind) == ("]", "[")
        # MATLAB reads [1 -D] as two entries, and [1 - D] as one.
        is_own_sign = token.kind == "plus" and is_in_square_brackets and _is_glued_to_a_factor(tokens[index + 1])
        if token.kind in STARTS_A_FACTOR or is_own_sign:
            joints.append(_Joint(index, token.gap > BLANK, is_in_square_brackets))
    return joints


def _is_glued_to_a_factor(token: Token) -> bool:
    return token.gap == NO_GAP and token.kind in STARTS_A_FACTOR


def _has_commas_in_a_row(tokens: list[Token]) -> bool:
    """One between two rows in brackets does not count."""
    return any(token.kind == "," and before.kind != "]" for before, token in itertools.pairwise(tokens))


def _repeats_a_variable(tokens: list[Token], index: int) -> bool:
    """Nobody writes the product D^3 as D D^2."""
    if tokens[index].kind != "variable":
        return False
    for token in reversed(tokens[max(index - _LOOK_AROUND, 0) : index]):
        if token.kind == "variable":
            return token.degrees == tokens[index].degrees
        if token.kind not in ("number", "power", "raised", "{", "}"):
            break
    return False


def _cut(text: str, tokens: list[Token], joints: list[_Joint]) -> Table | None:
    """The table with a comma at each of `joints`. None if that is no matrix, or none that anyone would write."""
    places = {joint.place for joint in joints}
    with_commas = []
    for index, token in enumerate(tokens):
        if index in places:
            with_commas.append(Token(",", token.start, ","))
        if index not in places or token.kind != "plus":  # an entry's own sign changes nothing
            with_commas.append(token)
    with contextlib.suppress(ValueError):
        table = parse(text, with_commas)
        if not places or not any(_could_be_shorter(entry) for row in table for entry in row):
            return table
    return None


def _could_be_shorter(entry: Node) -> bool:
    """Such as 1 + 2 or z1 + z1. These come of cutting "1 + 2 z1" or "z1 + z1 z2" at the blank."""
    if entry.kind != "sum":
        return False
    terms = ["a number" if term.kind == "number" else _without_places(term) for term in entry.parts]
    return len(set(terms)) < len(terms)


def _without_places(node: Node) -> Node:
    return Node(node.kind, 0, tuple(map(_without_places, node.parts)), node.value, node.degrees)
