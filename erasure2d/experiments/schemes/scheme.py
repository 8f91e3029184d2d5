"""What every scheme can tell."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, estimate_for_a_server
from erasure2d.pipeline.transmission import without_pixels

NOWHERE = -1  # in a table of tiles or of times, an entry that is not used


class Restored(NamedTuple):
    picture: np.ndarray
    missing_tiles: np.ndarray  # guessed tiles count as missing
    decode_seconds: float | None = None  # None if no pixels were decoded
    is_guessed: bool = False


class Scheme(ABC):
    """A way to send the tiles of `layout`. It costs nothing until it is asked something.

    All schemes meet the same losses in time. `lost` is always bool (our packets,): a scheme's t-th packet
    is lost if lost[t] is. One that sends more packets than we do starts over in it.
    """

    title: str
    kind: str  # what it is, in a few words
    length: int | None = None  # the length of its blocks or its window
    is_rival = True  # it is another code than ours
    is_exact = True  # it restores all that the data determines, so less loss never defeats it sooner
    has_delay = True  # its timeline is worth measuring in plain order
    is_slow_to_solve = False  # against random loss, a sweep lets the run in plain order serve for both orders

    def __init__(self, layout: Layout) -> None:
        self.layout = layout

    @property
    def name(self) -> str:
        """The title without a length that the user may change."""
        return self.title

    @property
    def is_interleaved(self) -> bool:
        """A rival is always interleaved, which is its best against bursts. Our own codes follow the layout."""
        return self.is_rival or self.layout.interleave

    @property
    def packets(self) -> int:
        """The number of packets that the scheme sends. Most schemes send as many as our code."""
        return self.layout.packet_count

    @property
    def products(self) -> float:
        """The scheme's arithmetic: how many tiles the sender multiplies and adds for each repair packet."""
        return self._all_products() / max(1, self.packets - self.layout.tile_count)

    @property
    def taps(self) -> int:
        """The most tiles that one repair packet mixes."""
        return 0

    @property
    def cost(self) -> Cost:
        """The cost of restoring the picture at the worst loss. Most schemes cost about as much as ours."""
        return estimate_for_a_server(self.layout)

    @abstractmethod
    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        """Mark the tiles that stay lost, when the packets are sent in the order that `is_interleaved` tells."""

    @abstractmethod
    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        """Find when the scheme sends each tile, and when the receiver has it."""

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        """Restore the picture. A scheme that decodes no real pixels gives the original, less the lost tiles."""
        missing = self.left_lost(lost)
        return Restored(without_pixels(encoded.pixels, self.layout.pixel_mask(missing)), missing)

    @abstractmethod
    def _all_products(self) -> int: ...
