"""A code small enough to follow by hand, on a few real symbols. All that it tells comes from `encode` and `decode`."""

from typing import NamedTuple

import numpy as np

import codec

SIDE = 4
Place = tuple[int, int]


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
        self._code, self.tiles = codec.systematic_code(2, 1, 1, 1), tiles
        self._word = self._code.encode(tiles[..., None, None])
        self.packets = self._word[:, :, 1, 0]

    def holders(self, tile: Place) -> list[Place]:
        """The repair packets that a tile goes into."""
        return [(i, j) for i, j in np.argwhere(self._alone(tile, 1)).tolist()]

    def terms(self, packet: Place, tiles: np.ndarray | None = None) -> list[Term]:
        values, window = (
            self.tiles if tiles is None else tiles,
            [(i, j) for i, j in np.ndindex(SIDE, SIDE) if packet in self.holders((i, j))],
        )
        return [
            Term(tile, int(self._alone(tile, 1)[packet]), int(self._alone(tile, int(values[tile]))[packet]))
            for tile in window
        ]

    def lose_tile(self, tile: Place) -> list[Repair]:
        erased = np.zeros(self._word.shape[:3], bool)
        erased[(*tile, 0)] = True
        return self._repairs(erased)

    def lose_row(self, row: int) -> list[Repair]:
        """Its repair packets are lost with it."""
        erased = np.zeros(self._word.shape[:3], bool)
        erased[row] = True
        return self._repairs(erased)

    def _repairs(self, erased: np.ndarray) -> list[Repair]:
        """In the decoder's order. Each step decodes a column, from its first repair packet that holds the lost tile."""
        out = codec.decode(self._code, self._word * ~erased[..., None], erased, "paper", first="column")
        restored, steps, repairs = out.message[:, :, 0, 0], out.plan.message_step[:, :, 0], []
        for i, j in sorted(np.argwhere(steps >= 0).tolist(), key=lambda place: steps[tuple(place)]):
            column = out.plan.steps[steps[i, j]].line
            packet = next(place for place in self.holders((i, j)) if place[1] == column and not erased[(*place, 1)])
            terms = {term.tile: term for term in self.terms(packet, restored)}
            factor = terms.pop((i, j)).factor
            remainder = np.bitwise_xor.reduce([self.packets[packet], *(term.product for term in terms.values())])
            repairs.append(Repair((i, j), packet, list(terms.values()), factor, int(remainder), int(restored[i, j])))
        return repairs

    def _alone(self, tile: Place, value: int) -> np.ndarray:
        """The repair packets of a picture that is zero but for one tile."""
        message = np.zeros((SIDE, SIDE, 1, 1), np.uint8)
        message[tile] = value
        return self._code.encode(message)[:, :, 1, 0]
