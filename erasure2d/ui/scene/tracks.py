"""A track: a scene's holes and verdict at every value of one slider. It holds no pixel, so visitors share it.

Its file is deflated. It has a line of JSON, and then the layers of each picture: see `_layers`.
"""

import functools
import json
import operator
import zlib
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.pipeline import summary
from erasure2d.pipeline.layout import Layout, golden_order
from erasure2d.pipeline.limits import Cost, estimate_delays, estimate_for_a_server
from erasure2d.pipeline.painting import pattern_under
from erasure2d.pipeline.steps import draw_losses, missing_tiles
from erasure2d.pipeline.thresholds import missing_from
from erasure2d.pipeline.transmission import Transmission
from erasure2d.ui.serving import offers, turns
from erasure2d.wording import counted, percent

from .losses import as_keys

DAMAGED, PACKETS = "damaged", "packets"  # the names of the damaged picture and of the repair packets in a track
MOST_SECONDS = 2  # the plans of one track may take so much processor time
_FIRST_SECONDS = 0.25  # after this time, the plans' pace tells whether they will take too long
# This bounds `estimate_delays`, which assumes the worst order of arrival. The presets pass at 12 megapixels.
_LARGEST_PASS = Cost(seconds=20, memory=400 * 2**20)
_NEVER, _AS_DAMAGED, _AS_DRAWN = 255, 254, 253  # special values in a layer
_BYTES_FOR_A_MASK = 4  # for each place of a mask, with all that is made from the mask


class Outcome(NamedTuple):
    """What became of one code's packets, at one value of the slider."""

    layout: Layout
    lost: int  # packets
    missing: int  # tiles

    @classmethod
    def of(cls, result: Transmission) -> "Outcome":
        return cls(result.grid.layout, result.packets_lost, result.picture_packets["missing"])


class Track(NamedTuple):
    layouts: dict[str, Layout]  # each key names a restored picture; the last layout also gives the damaged one
    own: Sequence[channel.Loss]  # the slider's loss, at each of its values from 0 up
    others: tuple[channel.Loss, ...]
    verdict: Callable[[dict[str, Outcome]], str]  # gives a headline and then figures; its name goes into the track's
    method: str | None = "exact"  # with None, the track has the damage alone
    paint: str = ""
    seed: int = 0
    setup: str = ""  # such as "With this burst": it starts a sentence on where the picture breaks

    @property
    def draws(self) -> "Track | None":
        """The track of the random loss alone. It has most of the bytes, and stays valid when other sliders move."""
        if not self.method or not isinstance(self.own[0], channel.RandomLoss):
            return None
        return Track(self.layouts, self.own, (channel.RandomLoss(0),), self.verdict, method=None, seed=self.seed)

    def files(self) -> list[offers.Offer]:
        """Offer the file of the random draws, if the track has any, and then the track's own file."""
        return [part.offer() for part in (self.draws, self) if part]

    def offer(self) -> offers.Offer:
        layouts = {
            name: (layout.tiles, layout.code.digest, layout.interleave, self.paint and (layout.shape[:2], layout.tile))
            for name, layout in self.layouts.items()
        }
        verdict = f"{self.verdict.__module__}.{self.verdict.__name__}"
        recipe = (layouts, self.own, as_keys(self.others), verdict, self.method, self.paint, self.seed, self.setup)
        return offers.Offer(offers.name_for(repr(recipe)), functools.partial(work_out, self), self._cost())

    def _cost(self) -> Cost:
        def memory(layout: Layout) -> float:
            solving = estimate_delays if fits_one_pass(layout) else estimate_for_a_server
            return solving(layout).memory + _BYTES_FOR_A_MASK * len(self.own) * layout.sent.size

        return Cost(MOST_SECONDS, sum(map(memory, self.layouts.values())))


def fits_one_pass(layout: Layout) -> bool:
    cost = estimate_delays(layout)
    return cost.seconds <= _LARGEST_PASS.seconds and cost.memory <= _LARGEST_PASS.memory


def work_out(track: Track) -> bytes:
    """Compute a track's file. It holds only the damage if the results would take too long."""
    lost = {name: _losses(track, layout) for name, layout in track.layouts.items()}
    missing = _results(track, lost, track.method) if track.method else {}
    *_, (last, layout) = track.layouts.items()
    picks = {DAMAGED: layout.carried_tiles, PACKETS: layout.repair_plane}
    damage = {name: np.array([pick(mask) for mask in lost[last]]) for name, pick in picks.items()}
    layers = {name: _layers(masks) for name, masks in (damage | missing).items()}
    for name in missing:  # most tiles that stay missing do so as soon as they are lost, and this deflates well
        first = layers[name][0]
        first[first == layers[DAMAGED][0]] = _AS_DAMAGED
    if track.draws:
        for name in damage:
            layers[name][layers[name] > 0] = _AS_DRAWN
    steps = [_step(track, lost, missing, value) for value in range(len(track.own))]
    head = {
        "layers": [[name, *each.shape] for name, each in layers.items()],
        "steps": steps,
        "breaks": _where_it_breaks(track.setup, steps) if track.setup and missing else "",
    }
    line = json.dumps(head, separators=(",", ":")) + "\n"
    return zlib.compress(b"".join([line.encode(), *(each.tobytes() for each in layers.values())]))


def has_results(file: bytes) -> bool:
    head, _, _ = zlib.decompress(file).partition(b"\n")
    return bool(json.loads(head)["steps"][0]["outcome"] != "unknown")


def _losses(track: Track, layout: Layout) -> np.ndarray:
    """Draw the losses at each value of the slider, as bool (values, *word_grid) in sending order."""
    painted = [pattern_under(track.paint, layout)] if track.paint else []
    lost_anyway = draw_losses(layout, functools.reduce(operator.or_, [*track.others, *painted]), track.seed)
    return np.array([lost_anyway | draw_losses(layout, model, track.seed) for model in track.own])


def _results(track: Track, lost: dict[str, np.ndarray], method: str) -> dict[str, np.ndarray]:
    """Find each layout's missing tiles, as bool (values, *tiles). The result is empty if that takes too long."""
    missing = {}
    for name, layout in track.layouts.items():
        masks, values = lost[name], len(track.own)
        is_growing = not (masks[:-1] & ~masks[1:]).any()
        if is_growing and codec.DECODERS[method].is_complete and fits_one_pass(layout):
            first_missing = missing_from(layout, values - masks.sum(axis=0), values)
            missing[name] = first_missing <= np.arange(values)[:, None, None]
        elif (planned := _plan_each(layout, masks, method, MOST_SECONDS / len(lost))) is not None:
            missing[name] = planned
        else:
            return {}
    return missing


def _plan_each(layout: Layout, masks: np.ndarray, method: str, most_seconds: float) -> np.ndarray | None:
    """Plan each distinct mask, or give up with None. The first plans, from all over the slider, foretell the time."""
    patterns = [np.packbits(mask).tobytes() for mask in masks]
    distinct = list(dict(zip(patterns, masks, strict=True)).items())
    missing = {}
    start = turns.seconds_worked()
    for index in golden_order(len(distinct)):
        pattern, mask = distinct[index]
        missing[pattern] = missing_tiles(layout, mask, method)
        seconds = turns.seconds_worked() - start
        is_foretold = seconds > _FIRST_SECONDS and len(missing) < len(distinct)
        if is_foretold and seconds / len(missing) * len(distinct) > most_seconds:
            return None
    return np.array([missing[pattern] for pattern in patterns])


def _layers(masks: np.ndarray) -> np.ndarray:
    """Pack the holes, bool (values, *tiles), into uint8 (layers, tile count).

    Layer 0 has the value at which each tile becomes a hole, layer 1 that at which it closes again, and so on.
    """
    changes = np.diff(masks.reshape(len(masks), -1), axis=0, prepend=False)
    tiles, values = np.nonzero(changes.T)
    layer = np.arange(len(tiles)) - np.searchsorted(tiles, tiles)
    layers = np.full((layer.max(initial=0) + 1, changes.shape[1]), _NEVER, np.uint8)
    layers[layer, tiles] = values
    return layers


def _step(track: Track, lost: dict[str, np.ndarray], missing: dict[str, np.ndarray], value: int) -> dict[str, str]:
    *_, (last, layout) = track.layouts.items()
    counts = {name: int(np.count_nonzero(masks[value])) for name, masks in lost.items()}
    sent = layout.packet_count
    if missing:
        outcomes = {
            name: Outcome(track.layouts[name], counts[name], int(np.count_nonzero(masks[value])))
            for name, masks in missing.items()
        }
        outcome, verdict = "broken" if outcomes[last].missing else "whole", track.verdict(outcomes)
    else:
        outcome, verdict = "unknown", f"Let go to see the result. {summary.packets_lost(counts[last], sent)}."
    return {"outcome": outcome, "verdict": verdict, **figures(layout, lost[last][value])}


def figures(layout: Layout, lost: np.ndarray) -> dict[str, str]:
    """Write the figures that follow a held slider. `lost` is bool word_grid, in sending order."""
    arrived = np.count_nonzero(layout.repair_plane(layout.sent & ~lost))
    holes = counted(int(np.count_nonzero(layout.carried_tiles(lost))), "hole")
    return {
        "share": percent(int(np.count_nonzero(lost)) / layout.packet_count),
        "arrived": f"{arrived:,}",
        "holes": holes if layout.code.systematic_components else counted(layout.tile_count, "tile"),
    }


def _where_it_breaks(setup: str, steps: list[dict[str, str]]) -> str:
    loss = [step["outcome"] for step in steps].index("broken")  # at 100% the picture is always broken
    if loss == 0:
        return f"{setup}, it breaks even without random loss."
    if loss == 1:
        return f"{setup}, it stays whole only without random loss."
    return f"{setup}, it stays whole up to {loss - 1}% random loss."
