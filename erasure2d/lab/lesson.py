"""A code small enough to follow by hand, on a few real symbols. All that it tells comes from `encode` and `decode`."""

from typing import NamedTuple

import numpy as np

import codec

SIDE = 4
Place = tuple[int, int]  # row and column
_TILE, _REPAIR = 0, 1  # the two packets of a cell


class Term(NamedTuple):
    tile: Place
    factor: int
    product: int  # the tile's part in the repair packet


class Repair(NamedTuple):
    """A lost tile, solved from one repair packet."""

    tile: Place
    packet: Place
    known: list[Term]  # the packet's other terms
    factor: int
    remainder: int  # the packet less its other terms: factor times the tile
    value: int  # as the decoder gave it


class Lesson:
    """SIDE x SIDE tiles of one symbol each. Repair packet (i, j) mixes the tiles of rows i-1, i and columns j-1, j."""

    def __init__(self, tiles: np.ndarray) -> None:
        self.tiles = tiles
        self._code = codec.systematic_code(n=2, k=1, mu1=1, mu2=1)
        self._word = self._code.encode(tiles.reshape(SIDE, SIDE, 1, 1))  # one tile in a cell, and one lane in a tile
        self.packets = self._word[:, :, _REPAIR, 0]

    def holders(self, tile: Place) -> list[Place]:
        """The repair packets that a tile goes into."""
        return [(i, j) for i, j in np.argwhere(self._alone(tile, 1)).tolist()]

    def terms(self, packet: Place, tiles: np.ndarray | None = None) -> list[Term]:
        """The terms of a repair packet's sum. `tiles` gives other values than the lesson's own."""
        values = self.tiles if tiles is None else tiles
        terms = []
        for i, j in np.ndindex(SIDE, SIDE):
            tile = (i, j)
            factor = int(self._alone(tile, 1)[packet])
            if factor != 0:
                product = int(self._alone(tile, int(values[tile]))[packet])
                terms.append(Term(tile, factor, product))
        return terms

    def lose_tile(self, tile: Place) -> list[Repair]:
        row, column = tile
        erased = np.zeros(self._word.shape[:3], bool)
        erased[row, column, _TILE] = True
        return self._repairs(erased)

    def lose_row(self, row: int) -> list[Repair]:
        """Its repair packets are lost with it."""
        erased = np.zeros(self._word.shape[:3], bool)
        erased[row] = True
        return self._repairs(erased)

    def _repairs(self, erased: np.ndarray) -> list[Repair]:
        """In the decoder's order. Each step decodes a column, from its first repair packet that holds the lost tile."""
        received = self._word.copy()
        received[erased] = 0
        out = codec.decode(self._code, received, erased, "paper", first="column")
        restored = out.message[:, :, 0, 0]
        step_of = out.plan.message_step[:, :, 0]
        repaired_tiles = [(i, j) for i, j in np.argwhere(step_of >= 0).tolist()]

        repairs = []
        for tile in sorted(repaired_tiles, key=lambda place: step_of[place]):
            column = out.plan.steps[step_of[tile]].line
            packet = next((i, j) for i, j in self.holders(tile) if j == column and not erased[i, j, _REPAIR])
            repairs.append(self._solve(tile, packet, restored))
        return repairs

    def _solve(self, tile: Place, packet: Place, restored: np.ndarray) -> Repair:
        """How `tile` follows from `packet`, once the other tiles in its sum are known."""
        terms = {term.tile: term for term in self.terms(packet, restored)}
        unknown = terms.pop(tile)
        known = list(terms.values())
        remainder = int(self.packets[packet])
        for term in known:
            remainder ^= term.product  # in this field, subtracting is XOR too
        return Repair(tile, packet, known, factor=unknown.factor, remainder=remainder, value=int(restored[tile]))

    def _alone(self, tile: Place, value: int) -> np.ndarray:
        """The repair packets of a picture that is zero but for one tile."""
        message = np.zeros((SIDE, SIDE, 1, 1), np.uint8)
        message[tile] = value
        return self._code.encode(message)[:, :, _REPAIR, 0]
