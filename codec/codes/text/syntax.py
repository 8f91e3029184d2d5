"""Read a generator's tokens into a table of trees. Nesting and powers are checked here, and nothing is multiplied.

list    = sum, with a comma, a semicolon or a line's end before each further one
sum     = product + product + ...
product = power power ...
power   = atom, or atom ^ number
atom    = number, a, variable, a whole term, or ( list )
"""

from typing import NamedTuple

from codec.codes.arguments import MAX_MEMORY

from .tokens import STARTS_A_FACTOR, Token, mistake

MAX_NESTING = 20
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Node(NamedTuple):
    kind: str  # "number", "taps", "element", "term", "sum", "product", "power", "row" or "rows"
    start: int  # its place in the text
    parts: tuple["Node", ...] = ()
    value: int = 0  # of a number, the tap of a term, or the exponent of a power or of the element a
    degrees: tuple[int, int] = (0, 0)  # in z1 and z2, if no term cancels

    @property
    def is_list(self) -> bool:
        return self.kind in ("row", "rows")


Table = list[tuple[Node, ...]]  # the entries as they are written, in rows of equal length


def has_a_generators_shape(table: Table) -> bool:
    return len(table) != len(table[0])


def parse(text: str, tokens: list[Token]) -> Table:
    whole = _Parser(text, tokens).whole()
    items = whole.parts if whole.is_list else (whole,)
    rows = items if whole.kind == "rows" or items[0].is_list else (whole,)
    table = [row.parts if row.kind == "row" else (row,) for row in rows]
    for row, entries in zip(rows, table, strict=True):
        for entry in entries:
            if entry.is_list:
                raise mistake(text, entry.start, "an entry is one polynomial, but here is a list")
        if len(entries) != len(table[0]):
            reason = f"rows must be equally long: the first has {len(table[0])} and this one {len(entries)}"
            raise mistake(text, row.start, reason)
    return table


class _Parser:
    """One method for each line of the grammar above."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self._text = text
        self._tokens = iter(tokens)
        self._next = next(self._tokens)
        self._nesting = 0

    def whole(self) -> Node:
        node = self._list()
        if self._next.kind != "end":
            raise self._mistake(self._next, "this bracket has no partner")
        return node

    def _list(self) -> Node:
        """A list of one item is that item, so (1 + z1) is a polynomial."""
        self._skip_newlines()
        rows = [[self._sum()]]
        comma_at_line_end = None
        while self._next.kind in (",", ";", "newline"):
            separator = self._take()
            if separator.kind == "," and self._next.kind == "newline":
                comma_at_line_end = separator
            self._skip_newlines()
            if separator.kind != "," and self._next.kind in (")", "]", "}", "end"):
                break
            if separator.kind != "," or separator is comma_at_line_end:
                rows.append([])
            rows[-1].append(self._sum())
        if comma_at_line_end and any(len(row) > 1 for row in rows):
            raise self._mistake(
                comma_at_line_end, "the row could end here or go on: drop this comma, or join the lines"
            )
        return _joined("rows", [_joined("row", row) for row in rows])

    def _sum(self) -> Node:
        if self._next.kind == "plus" and self._next.spelling != "+":  # a leading minus
            self._take()
        terms = [self._product()]
        while self._next.kind == "plus":
            self._take()
            self._skip_newlines()
            terms.append(self._product())
        if len(terms) == 1:
            return terms[0]
        down, across = zip(*(term.degrees for term in terms), strict=True)
        return self._checked(Node("sum", terms[0].start, tuple(terms), degrees=(max(down), max(across))))

    def _product(self) -> Node:
        factors = [self._power()]
        while self._next.kind == "times" or self._next.kind in STARTS_A_FACTOR:
            if self._next.kind in ("number", "taps"):
                raise self._mistake(self._next, "this number needs a sign before it: a comma, +, * or ^")
            if self._next.kind == "times":
                self._take()
            factors.append(self._power())
        if len(factors) == 1:
            return factors[0]
        down, across = zip(*(factor.degrees for factor in factors), strict=True)
        return self._checked(Node("product", factors[0].start, tuple(factors), degrees=(sum(down), sum(across))))

    def _power(self) -> Node:
        base = self._atom()
        if self._next.kind not in ("power", "raised"):
            return base
        exponent = self._exponent()
        if self._next.kind in ("power", "raised"):
            raise self._mistake(self._next, "a power of a power needs brackets")
        down, across = base.degrees
        return self._checked(Node("power", base.start, (base,), exponent, (down * exponent, across * exponent)))

    def _exponent(self) -> int:
        sign = self._take()
        if sign.kind == "raised":
            return sign.value
        opening = self._take() if self._next.kind in ("{", "(") else None
        number = self._take()
        if number.kind != "number":
            raise self._mistake(number, "an exponent must be a whole number, 0 or more")
        if opening:
            self._close(opening, "}" if opening.kind == "{" else ")")
        return number.value

    def _atom(self) -> Node:
        token = self._take()
        if token.kind == "variable":
            return Node("term", token.start, (), 1, token.degrees)
        if token.kind in ("number", "taps", "element", "term"):
            return self._checked(Node(token.kind, token.start, (), token.value, token.degrees))
        if token.kind not in _CLOSING:
            raise self._mistake(token, "a term is missing: a number, a, a variable or a bracket")
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise self._mistake(token, f"brackets may be nested {MAX_NESTING} deep at most")
        inside = self._list()
        self._close(token, _CLOSING[token.kind])
        self._nesting -= 1
        return inside if inside.kind == "number" else inside._replace(start=token.start)

    def _close(self, opening: Token, closing: str) -> None:
        token = self._take()
        if token.kind == "end":
            raise self._mistake(opening, "this bracket is never closed")
        if token.kind != closing:
            raise self._mistake(token, f'"{closing}" is expected here')

    def _checked(self, node: Node) -> Node:
        for part in node.parts:
            if part.is_list:
                reason = "a list cannot be added, multiplied or raised: part rows with semicolons, and write each entry"
                raise mistake(self._text, part.start, reason)
        if max(node.degrees) > MAX_MEMORY:
            raise mistake(self._text, node.start, f"this takes a variable past the power {MAX_MEMORY}, the limit")
        return node

    def _take(self) -> Token:
        token = self._next
        self._next = next(self._tokens, token)  # the end stays
        return token

    def _skip_newlines(self) -> None:
        while self._next.kind == "newline":
            self._take()

    def _mistake(self, token: Token, reason: str) -> ValueError:
        return mistake(self._text, token.start, reason)


def _joined(kind: str, items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else Node(kind, items[0].start, tuple(items))
