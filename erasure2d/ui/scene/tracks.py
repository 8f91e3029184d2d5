"""What a scene looks like at every value of one slider. A track depends on no pixel, so visitors share it."""

import base64
import json
import zlib
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

import channel
from erasure2d.link import summary
from erasure2d.link.layout import Layout
from erasure2d.link.limits import Cost, estimate_delays
from erasure2d.link.thresholds import missing_from
from erasure2d.link.transmission import draw_losses
from erasure2d.ui.components.tiled_picture import packed
from erasure2d.ui.serving import shared_cache
from erasure2d.wording import percent

from .scene import Scene

# By `estimate_delays`, which is for the worst order of arrival. This lets the presets through at 12 megapixels.
_LARGEST_PASS = Cost(seconds=20, memory=400 * 2**20)


class Track(NamedTuple):
    others: Scene  # with all the losses but the slider's own
    models: Sequence[channel.Loss]  # the slider's own, at each of its values from 0 up
    is_solved: bool = False  # the exact solver's results are wanted. Each model must lose all that the last one did.
    setup: str | None = None  # such as "With this burst": it starts a sentence on where the picture breaks

    @property
    def key(self) -> Hashable:
        return "track", self.others.losses_key, tuple(self.models), self.is_solved, self.setup

    @property
    def cost(self) -> Cost:
        return estimate_delays(self.others.layout) if self.is_solved else shared_cache.SMALL


class Packed(NamedTuple):
    """A track as held_sliders.js reads it."""

    text: str  # deflated JSON, in base64
    draws: bytes | None  # deflated, a byte for each tile: the random loss from which on it is lost


def can_be_solved(layout: Layout) -> bool:
    cost = estimate_delays(layout)
    return cost.seconds <= _LARGEST_PASS.seconds and cost.memory <= _LARGEST_PASS.memory


def work_out(track: Track) -> Packed:
    scene, layout, steps = track.others, track.others.layout, len(track.models)
    lost_anyway = scene.lost
    own_from = np.zeros(layout.word_grid, np.uint8)  # counts the values that spare each packet
    lost_counts = []
    for model in track.models:
        own = draw_losses(layout, model, scene.settings.seed)
        own_from += ~own
        lost_counts.append(int(np.count_nonzero(own | lost_anyway)))
    lost_from = np.where(lost_anyway, 0, own_from)
    missing = missing_from(layout, lost_from, steps) if track.is_solved else None

    is_random = isinstance(track.models[0], channel.RandomLoss)
    content: dict[str, Any] = {
        "tiles": layout.tiles,
        "lostAnyway": packed(layout.carried_tiles(lost_anyway)),
        "bands": None if is_random else [_band(layout, model) for model in track.models],
        "missingFrom": None if missing is None else _abridged(missing, layout.carried_tiles(lost_from)),
        "steps": [_words(layout, lost, missing, value) for value, lost in enumerate(lost_counts)],
        "breaks": _where_it_breaks(track.setup, int(missing.min())) if track.setup and missing is not None else "",
    }
    text = base64.b64encode(zlib.compress(json.dumps(content, separators=(",", ":")).encode())).decode()
    return Packed(text, zlib.compress(layout.carried_tiles(own_from).tobytes()) if is_random else None)


def _abridged(missing: np.ndarray, lost: np.ndarray) -> list[int]:
    """-1 stands for a tile that stays missing as soon as it is lost. Most do, and the browser knows when that is."""
    return np.where(missing == lost, -1, missing).ravel().tolist()


def _band(layout: Layout, burst: channel.Loss) -> list[int]:
    """The tiles that it loses: top, bottom, left and right, of which the bottom and the right are past it."""
    rows, columns = layout.tiles
    row_positions, column_positions = layout.picture_positions
    if isinstance(burst, channel.RowBurst):
        top, bottom = np.searchsorted(row_positions, [burst.start, burst.start + burst.rows]).tolist()
        return [top, bottom, 0, columns]
    assert isinstance(burst, channel.ColumnBurst)
    left, right = np.searchsorted(column_positions, [burst.start, burst.start + burst.columns]).tolist()
    return [0, rows, left * layout.code.k, right * layout.code.k]


def _words(layout: Layout, lost: int, missing: np.ndarray | None, value: int) -> dict[str, str]:
    """It does not say "bit for bit", as no pixel has been compared yet."""
    sent = layout.packet_count
    if missing is None:
        outcome, verdict = "unknown", f"{summary.packets_lost(lost, sent)}. Let go to see what is repaired."
    elif count := int(np.count_nonzero(missing <= value)):
        outcome, verdict = "broken", summary.failure(lost, sent, count, layout.tile_count)
    else:
        outcome, verdict = "whole", f"{summary.packets_lost(lost, sent)}; the picture stays whole."
    return {"outcome": outcome, "verdict": verdict, "share": percent(lost / sent), "at": f"{lost / sent:.2%}"}


def _where_it_breaks(setup: str, loss: int) -> str:
    if loss == 0:
        return f"{setup}, the picture breaks even without random loss."
    if loss == 1:
        return f"{setup}, the picture stays whole only without random loss."
    return f"{setup}, the picture stays whole up to {loss - 1}% random loss."
