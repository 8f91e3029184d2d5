"""The race: our code and its rivals under the same budget and the same losses in time."""

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, estimate_delays

from .schemes.catalogue import Lengths, distinct, make_schemes
from .schemes.scheme import Scheme
from .waits import Waits

MOST_TILES = 6500
TIE = 1.2  # mean delays within this factor are a tie
_FEWEST_HOLES = 10  # the mean delay of fewer holes is luck


class Runner(NamedTuple):
    key: str  # the scheme's key in the catalogue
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
    """Run each scheme, ours first. All are interleaved if `layout` is. `lost` is bool word_grid, in sending order."""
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


class Finish(NamedTuple):
    """How one draw ends."""

    kind: str  # "led", "nothing lost", "all give up" or "too few holes"
    leaders: frozenset[str] = frozenset()  # the titles of the quickest, and of those that tie with it


def finish(runners: list[Runner]) -> Finish:
    """Find who has the shortest mean delay among the schemes that restore the whole picture."""
    if not any(runner.waits.holes for runner in runners):
        return Finish("nothing lost")
    whole = whole_runners(runners)
    if not whole:  # it is then mostly luck which scheme leaves the fewest tiles lost
        return Finish("all give up")
    if any(runner.waits.holes < _FEWEST_HOLES for runner in whole):
        return Finish("too few holes")
    slowest_tie = TIE * _mean_delay(whole[0])
    return Finish("led", frozenset(runner.title for runner in whole if _mean_delay(runner) <= slowest_tie))


def whole_runners(runners: list[Runner]) -> list[Runner]:
    """List the runners that restore the whole picture, the quickest first."""
    return sorted((runner for runner in runners if not runner.waits.never), key=_mean_delay)


def _mean_delay(runner: Runner) -> float:
    return runner.waits.mean or 0
