"""A 1D convolutional code along each row of tiles."""

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import golden_order

from .dealing import DealtCode, arrivals_at, deal, look_up, our_times
from .scheme import NOWHERE, Restored, Scheme

_MAX_MEMORY = 32


class RowCode(Scheme):
    """A 1D code with the memory whose tail uses up our overhead. It is always dealt over our own packets."""

    title = "1D convolutional code"
    kind = "one code for each row"
    has_delay = False

    @property
    def taps(self) -> int:
        return (self._dealt.code.mu2 + 1) * self._dealt.code.k

    @property
    def packets(self) -> int:
        return int(np.count_nonzero(self._dealt.times != NOWHERE))

    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        plan = codec.make_plan(self._dealt.code, self._dealt.erased(lost), "exact")
        return ~self._dealt.by_tile(plan.known).reshape(self.layout.tiles)

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        dealt = self._dealt
        known_at = codec.message_times(dealt.code, arrivals_at(dealt.times, lost), dealt.tiles == NOWHERE)
        tiles = self.layout.tiles
        return Timeline(our_times(self.layout).tiles.reshape(tiles), dealt.by_tile(known_at).reshape(tiles))

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        return self._dealt.restore(encoded, lost)

    @lazy_property
    def _dealt(self) -> DealtCode:
        ours = our_times(self.layout)
        n = self.layout.code.n
        rows, cells, k = self.layout.message_grid
        tiles = _spread(deal(np.arange(len(ours.tiles)), rows), cells * k).reshape(rows, cells, k)
        repairs = deal(ours.repairs, rows, turn=0.5)
        memory = min(-(-repairs.shape[1] // (n - k)) - cells, _MAX_MEMORY)
        times = np.full((rows, cells + memory, n), NOWHERE)
        times[:, :cells, :k] = look_up(ours.tiles, tiles)
        times[:, :, k:] = _spread(repairs, (cells + memory) * (n - k)).reshape(rows, -1, n - k)
        return DealtCode(codec.systematic_code(n, k, 0, memory), tiles, times)

    def _all_products(self) -> int:
        code = self._dealt.code
        return self.layout.tile_count * (code.mu2 + 1) * (code.n - code.k)


def _spread(hands: np.ndarray, length: int) -> np.ndarray:
    """Interleave the full rounds of each hand, then cut or pad it to `length`."""
    full = int((hands != NOWHERE).all(axis=0).sum())
    mixed = np.hstack([hands[:, np.argsort(golden_order(full))], hands[:, full:]])[:, :length]
    return np.pad(mixed, ((0, 0), (0, length - mixed.shape[1])), constant_values=NOWHERE)
