"""Other codes, sent in the very same packets as ours.

Such a rival sends each tile when we do, and its own repair packets at all our other times. So overhead
and losses are identical. Each of its codewords is dealt out evenly, so that no burst singles it out.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import codec
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import GOLDEN, Layout
from erasure2d.pipeline.steps import timed_decode

from .scheme import NOWHERE, Restored


class OurTimes(NamedTuple):
    tiles: np.ndarray  # when each tile is sent, in the picture's order
    repairs: np.ndarray  # all other times


def our_times(layout: Layout) -> OurTimes:
    tiles = layout.carried_tiles(layout.sending_times).ravel()
    if not layout.carried_tiles(layout.sent).all():  # an odd code may send nothing where a tile would travel
        tiles = np.arange(layout.tile_count) * layout.packet_count // layout.tile_count
    is_repair = np.ones(layout.packet_count, bool)
    is_repair[tiles] = False
    return OurTimes(tiles, np.flatnonzero(is_repair))


def deal(items: np.ndarray, hands: int, turn: float = 0) -> np.ndarray:
    """Deal the items like cards into (hands, rounds). The golden ratio picks the hand that starts each round."""
    rounds = np.pad(items, (0, -len(items) % hands), constant_values=NOWHERE).reshape(-1, hands)
    shifts = ((np.arange(len(rounds)) * GOLDEN + turn) % 1 * hands).astype(int)
    return np.take_along_axis(rounds, (np.arange(hands) + shifts[:, None]) % hands, axis=1).T


def look_up(values: np.ndarray, indices: np.ndarray) -> np.ndarray:
    """Return values[indices], but NOWHERE where the index is NOWHERE."""
    return np.where(indices == NOWHERE, NOWHERE, values[indices])


def arrivals_at(times: np.ndarray, lost: np.ndarray) -> np.ndarray:
    """Return the sending times, with codec.NEVER for packets that are lost or not sent."""
    return np.where((times == NOWHERE) | lost[times], codec.NEVER, times)


@dataclass(frozen=True, eq=False)
class DealtCode:
    """A systematic code over GF(2^8), and where its symbols come from and when they are sent."""

    code: codec.Code
    tiles: np.ndarray  # (R, C, k): the number of the tile in each message symbol; NOWHERE is padding
    times: np.ndarray  # (R, C+mu2, n): when each symbol is sent

    def erased(self, lost: np.ndarray) -> np.ndarray:
        """Mark the erased symbols. Padding is known to be zero, and a repair symbol without a time is never sent."""
        is_repair = np.arange(self.code.n) >= self.code.k
        return np.where(self.times == NOWHERE, is_repair, lost[self.times])

    def by_tile(self, message: np.ndarray) -> np.ndarray:
        """Rearrange a message (R, C, k, ...) as (tile count, ...), in the picture's order and without padding."""
        padding = np.count_nonzero(self.tiles == NOWHERE)
        order = np.argsort(self.tiles, axis=None)[padding:]
        return message.reshape(-1, *message.shape[3:])[order]

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        """Encode and decode the real pixels."""
        plain = replace(encoded.layout, code=codec.default_code(), interleave=False)  # tiles of bytes, in raster order
        message = plain.symbols_from(encoded.pixels).reshape(-1, plain.lanes)[self.tiles]
        message[self.tiles == NOWHERE] = 0
        word, erased = self.code.encode(message), self.erased(lost)
        word[erased] = 0
        decoded, seconds = timed_decode(self.code, word, erased, "exact")
        picture = plain.picture_from(self.by_tile(decoded.message).reshape(*plain.message_grid, -1))
        return Restored(picture, ~self.by_tile(decoded.known).reshape(plain.tiles), seconds)
