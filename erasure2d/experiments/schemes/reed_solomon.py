"""Reed-Solomon blocks of any length. Any k packets of a block restore its k tiles, so counting tells all."""

from typing import NamedTuple

import numpy as np

import codec
from erasure2d.lazy import lazy_property
from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout

from .dealing import DealtCode, arrivals_at, deal, look_up, our_times
from .scheme import NOWHERE, Restored, Scheme

WHOLE_PICTURE = 0  # as a block's length
LONGEST_DECODED = 255  # GF(2^8) has room for no longer block


class _Blocks(NamedTuple):
    """The tiles of the blocks and their sending times. Each array has one row for each block."""

    tiles: np.ndarray
    tile_times: np.ndarray
    repair_times: np.ndarray


class ReedSolomon(Scheme):
    """Even blocks of up to `length` packets, repair packets included."""

    kind = "block code"

    def __init__(self, layout: Layout, length: int) -> None:
        super().__init__(layout)
        self.title = f"Reed-Solomon, blocks of {length:,}" if length else "Reed-Solomon, one block"
        self.length: int = length or layout.packet_count

    @property
    def taps(self) -> int:
        return -(-self.layout.tile_count // self._block_count)

    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        return self.timeline(lost, interleave=True).known_at == codec.NEVER

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        blocks = self._dealt_blocks if interleave else self._plain_blocks
        is_tile = blocks.tiles != NOWHERE
        arrivals = arrivals_at(np.hstack([blocks.tile_times, blocks.repair_times]), lost)
        kth_arrival = np.take_along_axis(np.sort(arrivals), is_tile.sum(axis=1, keepdims=True) - 1, axis=1)
        known_at = np.minimum(arrivals[:, : is_tile.shape[1]], kth_arrival)
        order = np.argsort(blocks.tiles[is_tile]).reshape(self.layout.tiles)
        return Timeline(blocks.tile_times[is_tile][order], known_at[is_tile][order])

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        if self.length > LONGEST_DECODED:
            return super().restore(encoded, lost)
        blocks = self._dealt_blocks
        times = np.hstack([blocks.tile_times, blocks.repair_times])[:, : LONGEST_DECODED + 1]
        code = codec.reed_solomon_code(times.shape[1], blocks.tiles.shape[1])
        return DealtCode(code, blocks.tiles[None], times[None]).restore(encoded, lost)

    @property
    def _block_count(self) -> int:
        return min(self.layout.tile_count, -(-self.packets // self.length))

    @lazy_property
    def _dealt_blocks(self) -> _Blocks:
        times = our_times(self.layout)
        tiles = deal(np.arange(self.layout.tile_count), self._block_count)
        return _Blocks(tiles, look_up(times.tiles, tiles), deal(times.repairs, self._block_count, turn=0.5))

    @lazy_property
    def _plain_blocks(self) -> _Blocks:
        """The blocks in plain order: one is sent after another, each with its tiles first."""
        steps = np.arange(self._block_count + 1)
        tiles_before = steps * self.layout.tile_count // self._block_count
        repairs_before = steps * (self.packets - self.layout.tile_count) // self._block_count
        return _Blocks(
            tiles=_runs(tiles_before[:-1], np.diff(tiles_before)),
            tile_times=_runs(tiles_before[:-1] + repairs_before[:-1], np.diff(tiles_before)),
            repair_times=_runs(tiles_before[1:] + repairs_before[:-1], np.diff(repairs_before)),
        )

    def _all_products(self) -> int:
        blocks = self._plain_blocks
        return int((blocks.tiles != NOWHERE).sum(axis=1) @ (blocks.repair_times != NOWHERE).sum(axis=1))


class ChosenBlocks(ReedSolomon):
    """Reed-Solomon blocks whose length the user chooses."""

    @property
    def name(self) -> str:
        return "Reed-Solomon"


def _runs(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Row i counts up from starts[i], and is NOWHERE after counts[i] numbers."""
    steps = np.arange(counts.max())
    return np.where(steps < counts[:, None], starts[:, None] + steps, NOWHERE)
