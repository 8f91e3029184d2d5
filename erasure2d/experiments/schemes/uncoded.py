"""Sending the tiles alone."""

import numpy as np

import codec
from erasure2d.experiments.inpainting import guess, memory_to_guess
from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.limits import Cost

from .dealing import our_times
from .scheme import Restored, Scheme


class NoCode(Scheme):
    """The tiles alone. They are sent at the same times as ours, so the same ones are lost."""

    title = "No code"
    kind = "the tiles alone"
    is_rival = False
    has_delay = False

    @property
    def packets(self) -> int:
        return self.layout.tile_count

    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        return self.timeline(lost, interleave=True).known_at == codec.NEVER

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        sent_at = our_times(self.layout).tiles.reshape(self.layout.tiles)
        return Timeline(sent_at, np.where(lost[sent_at], codec.NEVER, sent_at))

    def _all_products(self) -> int:
        return 0


class Guessing(NoCode):
    title = "No code, holes inpainted"
    kind = "a guess, which restores nothing"

    @property
    def cost(self) -> Cost:
        return Cost(seconds=2, memory=memory_to_guess(self.layout.shape))

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        damaged = super().restore(encoded, lost)
        guessed = guess(damaged.picture, self.layout.pixel_mask(damaged.missing_tiles))
        return damaged if guessed is None else damaged._replace(picture=guessed, is_guessed=True)
