"""Schemes that send the tiles in a row, with sums of earlier tiles between them. They are solved on their equations."""

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.layout import golden_order

from .scheme import NOWHERE, Scheme


class Sums(NamedTuple):
    """The sums of a scheme. Each array has one row for each repair packet, in plain order."""

    tiles: np.ndarray  # (repairs, terms): the tiles that the packet mixes, or NOWHERE
    factors: np.ndarray  # uint16, of the same shape
    sent_after: np.ndarray  # (repairs,): the tile that it follows; it mixes no later one


class SumScheme(Scheme):
    """A scheme of sums. Interleaving scatters its packets evenly in time. Tiles fill the picture as they are sent."""

    is_slow_to_solve = True

    @property
    def taps(self) -> int:
        return int(np.count_nonzero(self.sums.tiles != NOWHERE, axis=1).max(initial=0))

    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        times, arrived = self._times(lost, interleave=True)
        # When things arrive does not matter here, and the solver is quicker if all come at once.
        known_at = self._solve(np.where(arrived, 0, codec.NEVER), arrived[self._tile_places])
        return known_at[self._in_sending_order(times)] == codec.NEVER

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        times, arrived = self._times(lost, interleave)
        # In plain order, a tile that arrives does so before every sum that holds it.
        settled = np.zeros(self.layout.tile_count, bool) if interleave else arrived[self._tile_places]
        known_at = self._solve(np.where(arrived, times, codec.NEVER), settled)
        order = self._in_sending_order(times)
        return Timeline(times[self._tile_places][order], known_at[order])

    @abstractmethod
    def _make_sums(self) -> Sums: ...

    @lazy_property
    def sums(self) -> Sums:
        return self._make_sums()

    @lazy_property
    def _tile_places(self) -> np.ndarray:
        """The place of each tile among all packets, in plain order."""
        tiles = np.arange(self.layout.tile_count)
        return tiles + np.searchsorted(self.sums.sent_after, tiles)

    @lazy_property
    def _scattered_times(self) -> np.ndarray:
        return np.argsort(golden_order(self.packets))

    def _times(self, lost: np.ndarray, interleave: bool) -> tuple[np.ndarray, np.ndarray]:
        """Tell for each packet of the plain order when it is sent, and whether it arrives."""
        times = self._scattered_times if interleave else np.arange(self.packets)
        return times, ~np.resize(lost, self.packets)[times]

    def _in_sending_order(self, times: np.ndarray) -> np.ndarray:
        """Give each tile of the picture the number that it has in the sums."""
        return np.argsort(times[self._tile_places]).reshape(self.layout.tiles)

    def _solve(self, arrivals: np.ndarray, settled: np.ndarray) -> np.ndarray:
        """From each packet's time of arrival, find when each tile is known, or codec.NEVER.

        The tiles where `settled` is True are there whenever a sum needs them, and so are no unknowns.
        """
        codec.give_way()
        known_at = arrivals[self._tile_places]
        unknown_tiles = np.flatnonzero(~settled)
        if not len(unknown_tiles):
            return known_at
        numbers = np.full(len(settled) + 1, NOWHERE, np.int32)  # the last entry keeps NOWHERE as it is
        numbers[unknown_tiles] = np.arange(len(unknown_tiles))

        repair_arrivals = np.delete(arrivals, self._tile_places)
        repairs = np.flatnonzero(repair_arrivals != codec.NEVER)
        singles = unknown_tiles[known_at[unknown_tiles] != codec.NEVER]  # each is an equation of one term
        single_terms = np.full((len(singles), self.sums.tiles.shape[1]), NOWHERE, np.int32)
        single_terms[:, 0] = numbers[singles]
        known_at[unknown_tiles] = codec.unknown_times(
            codec.default_code().gf,
            count=len(unknown_tiles),
            unknowns=np.vstack([single_terms, numbers[self.sums.tiles[repairs]]]),
            factors=np.vstack([np.ones(single_terms.shape, np.uint16), self.sums.factors[repairs]]),
            times=np.concatenate([known_at[singles], repair_arrivals[repairs]]),
        )
        return known_at

    def _all_products(self) -> int:
        return int(np.count_nonzero(self.sums.tiles != NOWHERE))
