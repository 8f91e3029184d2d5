"""A code small enough to follow by hand: first with plain sums, and then with the real encoder's weights and field.

There are SIDE x SIDE tiles of one number each. Repair packet (i, j) sums the tiles of rows i-1, i and columns j-1, j.
"""

import hashlib
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

import codec

SIDE = 4
Place = tuple[int, int]  # row and column


class Term(NamedTuple):
    tile: Place
    weight: int


class Subtraction(NamedTuple):
    """A known tile is taken out of a sum."""

    term: Term
    value: int  # of the tile
    product: int
    before: int
    after: int


class Equation(NamedTuple):
    """What a repair packet says, once all known tiles are taken out: the `unknown` terms add up to `rest`."""

    packet: Place
    subtractions: list[Subtraction]
    unknown: list[Term]
    rest: int


class Repair(NamedTuple):
    equation: Equation  # with one unknown tile
    value: int


class Elimination(NamedTuple):
    """Two equations in two tiles, made into one in the second tile: `weight` times that tile is `rest`."""

    first: Equation
    second: Equation
    weight: int  # 0 if both equations say the same
    rest: int
    value: int | None  # of the second tile
    back: Repair | None  # the first tile then follows from the first equation


def drawn_tiles(number: int) -> np.ndarray:
    """Draw uint8 (SIDE, SIDE) tiles from 1 to 9. They depend on `number` alone, on any machine and in any release."""
    stream = hashlib.shake_128(f"lesson {number}".encode()).digest(SIDE * SIDE)
    return np.frombuffer(stream, np.uint8).reshape(SIDE, SIDE) % 9 + 1


class Lesson:
    """The lesson in whole numbers, where every weight is 1."""

    is_weighted = False

    def __init__(self, tiles: np.ndarray) -> None:
        self.tiles = tiles
        self.packets = self._encode()  # (SIDE + 1, SIDE + 1)

    def weight(self, rows_up: int, columns_left: int) -> int:
        return 1

    def times(self, a: int, b: int) -> int:
        return a * b

    def minus(self, a: int, b: int) -> int:
        return a - b

    def divided(self, a: int, b: int) -> int:
        return a // b

    def _encode(self) -> np.ndarray:
        framed = np.pad(self.tiles.astype(int), 1)
        return framed[:-1, :-1] + framed[:-1, 1:] + framed[1:, :-1] + framed[1:, 1:]

    def terms(self, packet: Place) -> list[Term]:
        row, column = packet
        window = [(i, j) for i in (row - 1, row) for j in (column - 1, column) if 0 <= i < SIDE and 0 <= j < SIDE]
        return [Term((i, j), self.weight(row - i, column - j)) for i, j in window]

    def holders(self, tile: Place) -> list[Place]:
        """The repair packets that a tile goes into."""
        row, column = tile
        return [(i, j) for i in (row, row + 1) for j in (column, column + 1)]

    def lose_tile(self, tile: Place) -> Repair:
        return self._repair(packet=tile, known=self._arrived({tile}))

    def lose_row(self, row: int) -> list[Repair]:
        """Lose a row of tiles with its repair packets. The next row's packets give one tile after another."""
        known = self._arrived({(row, column) for column in range(SIDE)})
        repairs = []
        for column in range(SIDE):
            repairs.append(self._repair((row + 1, column), known))
            known[row, column] = repairs[-1].value
        return repairs

    def lose_pair(self, left: Place, right: Place) -> Elimination:
        """Lose two neighbours in a row. Of their repair packets, only the two that hold both arrive."""
        known = self._arrived({left, right})
        upper, lower = (packet for packet in self.holders(left) if packet in self.holders(right))
        first, second = self._equation(upper, known), self._equation(lower, known)
        # Each equation is multiplied by the other's weight of the left tile. That tile drops out of their difference.
        left_in_first, right_in_first = (term.weight for term in first.unknown)
        left_in_second, right_in_second = (term.weight for term in second.unknown)
        weight = self.minus(self.times(left_in_second, right_in_first), self.times(left_in_first, right_in_second))
        rest = self.minus(self.times(left_in_second, first.rest), self.times(left_in_first, second.rest))
        if weight == 0:
            return Elimination(first, second, weight, rest, value=None, back=None)
        known[right] = self.divided(rest, weight)
        return Elimination(first, second, weight, rest, known[right], back=self._repair(upper, known))

    def _arrived(self, lost: Collection[Place]) -> dict[Place, int]:
        return {(i, j): int(self.tiles[i, j]) for i, j in np.ndindex(SIDE, SIDE) if (i, j) not in lost}

    def _equation(self, packet: Place, known: dict[Place, int]) -> Equation:
        rest = int(self.packets[packet])
        subtractions, unknown = [], []
        for term in self.terms(packet):
            if term.tile in known:
                product = self.times(term.weight, known[term.tile])
                subtractions.append(Subtraction(term, known[term.tile], product, rest, self.minus(rest, product)))
                rest = subtractions[-1].after
            else:
                unknown.append(term)
        return Equation(packet, subtractions, unknown, rest)

    def _repair(self, packet: Place, known: dict[Place, int]) -> Repair:
        equation = self._equation(packet, known)
        (term,) = equation.unknown
        return Repair(equation, self.divided(equation.rest, term.weight))


class FieldLesson(Lesson):
    """The lesson in GF(2^8), with the taps and the packets of a real code."""

    is_weighted = True

    def __init__(self, tiles: np.ndarray) -> None:
        self._code = codec.systematic_code(n=2, k=1, mu1=1, mu2=1)  # a cell sends its tile, and then a repair packet
        super().__init__(tiles)

    def weight(self, rows_up: int, columns_left: int) -> int:
        return int(self._code.coefficients[rows_up, columns_left, 1, 0])

    def times(self, a: int, b: int) -> int:
        return int(self._code.gf.multiply(a, b))

    def minus(self, a: int, b: int) -> int:
        return a ^ b

    def divided(self, a: int, b: int) -> int:
        return next(quotient for quotient in range(256) if self.times(quotient, b) == a)

    def _encode(self) -> np.ndarray:
        return self._code.encode(self.tiles.reshape(SIDE, SIDE, 1, 1))[:, :, 1, 0]
