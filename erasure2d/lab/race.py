"""The race: our code and its rivals under the same budget and the same losses in time."""

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from erasure2d.link.delays import Timeline
from erasure2d.link.layout import Layout
from erasure2d.link.limits import Cost, estimate_delays

from .schemes.catalogue import Lengths, distinct, make_schemes
from .schemes.scheme import Scheme
from .waits import Waits, delay_text

MOST_TILES = 6500
_TIE = 1.2  # mean delays within this factor are a tie
_FEWEST_HOLES = 10  # a mean delay of fewer is luck


class Runner(NamedTuple):
    key: str  # of its scheme
    title: str
    timeline: Timeline  # (tile rows, tile columns)
    products: float  # see `Scheme.products`

    @property
    def waits(self) -> Waits:
        return Waits.of(self.timeline)


def race_tile(layout: Layout) -> int:
    """The layout's own tile, or a larger one if there would be too many to follow."""
    sizes = itertools.chain([layout.tile], itertools.count(layout.tile // 8 * 8 + 8, 8))
    return next(size for size in sizes if replace(layout, tile=size).tile_count <= MOST_TILES)


def race(layout: Layout, lost: np.ndarray, lengths: Lengths, dense: bool = False) -> list[Runner]:
    """Ours first. All are interleaved if `layout` is. `lost` is bool word_grid, in sending order."""
    runners = []
    for key, scheme in _schemes(layout, lengths, dense).items():
        title = scheme.title if scheme.is_rival else "2D code"
        runners.append(Runner(key, title, scheme.timeline(lost[layout.sent], layout.interleave), scheme.products))
    return runners


def race_cost(layout: Layout, lengths: Lengths, dense: bool) -> Cost:
    bare = replace(layout, shape=layout.tiles, tile=1)  # a race moves no pixel
    costs = [estimate_delays(layout), *(scheme.cost for scheme in _schemes(bare, lengths, dense).values())]
    return Cost(max(cost.seconds for cost in costs), max(cost.memory for cost in costs))


def _schemes(layout: Layout, lengths: Lengths, dense: bool) -> dict[str, Scheme]:
    keys = ("exact", "reed-solomon", "blocks", "window" if dense else "sparse")
    return distinct(make_schemes(keys, layout, lengths))


def standings(runners: list[Runner]) -> str:
    """Of the schemes that restore the whole picture, who has the shortest mean delay."""
    if not any(runner.waits.holes for runner in runners):
        return "Nothing is lost of the picture, so there is nothing to repair."
    ours = runners[0]
    best = sorted((runner for runner in runners if not runner.waits.never), key=_mean_delay)
    if not best:  # which leaves the fewest lost is mostly the luck of which packets were tiles
        closed = "; ".join(f"{each.title}, {len(each.waits.delays):,} of {each.waits.holes:,}" for each in runners)
        return f"**Nobody wins this race.** Every scheme has given up. Holes closed: {closed}."
    whole = f"Whole at the end: {'; '.join(map(_result, best))}."
    if any(runner.waits.holes < _FEWEST_HOLES for runner in best):
        return f"**Too few tiles are lost to name a winner.** {whole}"
    leaders = [runner for runner in best if _mean_delay(runner) <= _TIE * _mean_delay(best[0])]
    leading_rivals = [runner for runner in leaders if runner is not ours]

    whose = ""
    if not leading_rivals:
        headline = "The 2D code wins this race"
    else:
        outcome = "wins this race" if len(leading_rivals) == len(leaders) else "ties with the 2D code"
        cheapest = min(leading_rivals, key=lambda runner: runner.products)
        headline = f"A rival {outcome}, {_price(cheapest.products / ours.products)}"
        if len(leading_rivals) > 1:
            whose = f" Of the leading rivals, this one needs the least: {cheapest.title}."
    return f"**{headline}.** {whole}{whose}"


def _mean_delay(runner: Runner) -> float:
    return runner.waits.mean or 0


def _price(ratio: float) -> str:
    """Of a rival's arithmetic beside ours."""
    if 1 / _TIE <= ratio <= _TIE:
        return "for about the same arithmetic"
    two_digits = float(f"{ratio:.2g}")
    return f"for {two_digits:,g} times the arithmetic"


def _result(runner: Runner) -> str:
    waits = runner.waits
    if waits.mean is None:
        return f"{runner.title} (it loses no tile)"
    return f"{runner.title} (mean delay {delay_text(waits.mean)})"
