"""The race: our code and its rivals under the same budget and the same losses in time."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from erasure2d.link.delays import Timeline, timeline
from erasure2d.link.layout import Layout

from .schemes import Lengths, distinct, stream, title

MOST_TILES = 6500


class Runner(NamedTuple):
    title: str
    timeline: Timeline  # (tile rows, tile columns)
    products: float  # of a packet by a factor, for each packet sent

    @property
    def waits(self) -> np.ndarray:
        """The delays of the tiles that were repaired."""
        return (delays := self.timeline.delays)[delays > 0]

    @property
    def mean_wait(self) -> float:
        return float(self.waits.mean()) if self.waits.size else 0

    @property
    def lost(self) -> int:
        return int(np.count_nonzero(self.timeline.delays < 0))

    def repaired_within(self, deadlines: np.ndarray) -> np.ndarray:
        """The share of its holes that closed within each deadline; 1 if it had none."""
        holes = len(self.waits) + self.lost
        return np.searchsorted(np.sort(self.waits), deadlines, "right") / holes if holes else np.ones(len(deadlines))


def race_tile(layout: Layout) -> int:
    """The layout's own tile, or a larger one if there would be too many to follow."""
    sizes = itertools.chain([layout.tile], itertools.count(layout.tile // 8 * 8 + 8, 8))
    return next(size for size in sizes if replace(layout, tile=size).tile_count <= MOST_TILES)


def race(layout: Layout, lost: np.ndarray, lengths: Lengths) -> list[Runner]:
    """Ours first. All are interleaved if `layout` is. `lost` is bool word_grid, in sending order."""
    in_time, tiles, code = lost[layout.sent], layout.tile_count, layout.code
    taps = np.count_nonzero(code.coefficients) - code.k * bool(code.systematic_components)  # a copy is no product
    runners = [Runner("2D code", timeline(layout, lost), taps * math.prod(layout.message_grid[:2]) / len(in_time))]
    for scheme in distinct(("reed-solomon", "blocks", "window"), lengths):
        rival = stream(scheme, layout, lengths)
        times = Timeline(*(each.reshape(layout.tiles) for each in rival.timeline(in_time, layout.interleave)))
        runners.append(Runner(title(scheme, lengths), times, rival.products * (1 - tiles / rival.packets)))
    return runners


def standings(runners: list[Runner]) -> str:
    """Who loses the fewest tiles, and of those who has the shortest mean delay. Within a fifth it is a tie."""
    if not any(runner.waits.size or runner.lost for runner in runners):
        return "Nothing is lost, so there is nothing to repair."
    ours, fewest = runners[0], min(runner.lost for runner in runners)
    best = sorted((runner for runner in runners if runner.lost == fewest), key=lambda runner: runner.mean_wait)
    leaders = [runner for runner in best if runner.mean_wait <= 1.2 * best[0].mean_wait]
    if rival := next((runner for runner in leaders if runner is not ours), None):
        outcome = "ties with the 2D code" if any(runner is ours for runner in leaders) else "wins this race"
        lead = f"A rival {outcome}, for {float(f'{rival.products / ours.products:.2g}'):g} times the arithmetic"
    else:
        lead = "The 2D code wins this race"
    waits = "; ".join(f"{runner.title} (mean delay {runner.mean_wait:,.0f})" for runner in best)
    return f"**{lead}.** {f'Fewest tiles lost, {fewest:,}' if fewest else 'Whole at the end'}: {waits}."
