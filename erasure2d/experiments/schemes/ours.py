"""The 2D code, under each of its decoders."""

import math
from dataclasses import replace

import numpy as np

import channel
import codec
from erasure2d.pictures.picture import Picture
from erasure2d.pipeline.delays import Timeline, timeline
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import check_cost
from erasure2d.pipeline.steps import draw_losses, missing_tiles
from erasure2d.pipeline.taps import tap_counts

from .scheme import Restored, Scheme


class ExactDecoder(Scheme):
    """Our code under the exact solver. It is interleaved if the layout is."""

    title = "2D code, exact decoder"
    kind = "2D convolutional code"
    is_rival = False
    _method = "exact"

    @property
    def taps(self) -> int:
        return int(tap_counts(self.layout.code).max())

    def left_lost(self, lost: np.ndarray) -> np.ndarray:
        return missing_tiles(self.layout, _on_grid(self.layout, lost), self._method)

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        layout = self._layout_in(interleave)
        return timeline(layout, _on_grid(layout, lost))

    def restore(self, encoded: EncodedPicture, lost: np.ndarray) -> Restored:
        if encoded.layout != self.layout:  # the scheme has another code than the one that was chosen
            check_cost(self.layout)
            encoded = EncodedPicture(Picture(encoded.pixels), self.layout)
        result = encoded.send(channel.Trace(lost), self._method, seed=0)
        return Restored(result.restored, result.grid.missing_tiles, result.decode_seconds)

    def _all_products(self) -> int:
        code = self.layout.code
        copies = code.k if code.systematic_components else 0  # a copy is no product
        return (int(np.count_nonzero(code.coefficients)) - copies) * math.prod(self.layout.message_grid[:2])

    def _layout_in(self, interleave: bool) -> Layout:
        return self.layout if interleave == self.layout.interleave else replace(self.layout, interleave=interleave)


class PapersAlgorithm(ExactDecoder):
    """Our code under the paper's algorithm, which needs the whole grid and so runs after the last packet."""

    title = "2D code, paper's algorithm"
    is_exact = False
    has_delay = False
    _method = "paper"

    def timeline(self, lost: np.ndarray, interleave: bool) -> Timeline:
        layout = self._layout_in(interleave)
        grid = _on_grid(layout, lost)
        sent_at = layout.carried_tiles(layout.sending_times)
        known_at = np.where(missing_tiles(layout, grid, self._method), codec.NEVER, self.packets - 1)
        if layout.code.systematic_components:
            known_at = np.where(layout.carried_tiles(grid), known_at, sent_at)
        return Timeline(sent_at, known_at)


def on_other_code(decoder: type[ExactDecoder], layout: Layout, code: codec.Code, name: str) -> Scheme:
    """Give a decoder another code than the chosen one. That code has a budget of its own."""
    scheme = decoder(replace(layout, code=code))
    scheme.title = scheme.title.replace("2D", name)
    return scheme


def _on_grid(layout: Layout, lost: np.ndarray) -> np.ndarray:
    """bool word_grid, in sending order: the losses in time, as the packets of `layout` meet them."""
    return draw_losses(layout, channel.Trace(lost), seed=0)
