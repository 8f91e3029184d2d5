"""The race: our code and its rivals under the same budget and the same losses in time."""

import itertools
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from erasure2d.pipeline.delays import Timeline
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, estimate_delays

from .draws import ENOUGH, in_draws
from .schemes.catalogue import Lengths, distinct, make_schemes
from .schemes.scheme import Scheme
from .waits import Waits, delay_text

MOST_TILES = 6500
_TIE = 1.2  # mean delays within this factor are a tie
_FEWEST_HOLES = 10  # a mean delay of fewer is luck
_WITHOUT_A_LEADER = {  # the headline, and the words in a tally
    "nothing lost": ("Nothing is lost of the picture {}, so there is nothing to repair", "no tile lost"),
    "all give up": ("Nobody wins: every scheme gives up {}", "all give up"),
    "too few holes": ("Too few tiles are lost to name a winner, {}", "too few tiles lost"),
}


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


class Finish(NamedTuple):
    """How one draw ends."""

    kind: str  # "led", or a key of _WITHOUT_A_LEADER
    leaders: frozenset[str] = frozenset()  # the titles of the quickest, and of those that tie with it


def finish(runners: list[Runner]) -> Finish:
    """Of the schemes that restore the whole picture, who has the shortest mean delay."""
    if not any(runner.waits.holes for runner in runners):
        return Finish("nothing lost")
    whole = _whole(runners)
    if not whole:  # which leaves the fewest lost is mostly the luck of which packets were tiles
        return Finish("all give up")
    if any(runner.waits.holes < _FEWEST_HOLES for runner in whole):
        return Finish("too few holes")
    slowest_tie = _TIE * _mean_delay(whole[0])
    return Finish("led", frozenset(runner.title for runner in whole if _mean_delay(runner) <= slowest_tie))


def standings(runners: list[Runner], finishes: list[Finish]) -> str:
    """The verdict on all draws. `runners` are of any one of them, and give the titles and the arithmetic."""
    for kind, (headline, _) in _WITHOUT_A_LEADER.items():
        count = sum(each.kind == kind for each in finishes)
        if count >= ENOUGH:
            return f"**{headline.format(in_draws(count))}.**"
    agreed = _agreed_leader(runners, [each.leaders for each in finishes])
    return agreed or f"**No winner: the draws disagree.** {_tally(finishes)}"


def played(runners: list[Runner]) -> str:
    """What became of the one draw that is shown."""
    if not any(runner.waits.holes for runner in runners):
        return "In the draw that is played, no tile is lost."
    if whole := _whole(runners):
        return f"Whole at the end of the draw that is played: {'; '.join(map(_result, whole))}."
    closed = "; ".join(f"{each.title}, {len(each.waits.delays):,} of {each.waits.holes:,}" for each in runners)
    return f"In the draw that is played, all give up. Holes closed: {closed}."


def _agreed_leader(runners: list[Runner], leaders: list[frozenset[str]]) -> str | None:
    """`leaders` has those of each draw."""
    ours, *rivals = runners
    wins = leaders.count(frozenset([ours.title]))
    if wins >= ENOUGH:
        return f"**The 2D code wins {in_draws(wins)}.**"
    for outcome, do_we_lead in (("wins", False), ("ties with the 2D code", True)):
        for rival in sorted(rivals, key=lambda runner: runner.products):  # the one with the least arithmetic is named
            count = sum(rival.title in titles and (ours.title in titles) == do_we_lead for titles in leaders)
            if count >= ENOUGH:
                price = _price(rival.products / ours.products)
                return f"**A rival {outcome} {in_draws(count)}, {price}:** {rival.title}."
    return None


def _tally(finishes: list[Finish]) -> str:
    def name(each: Finish) -> str:
        if each.kind != "led":
            return _WITHOUT_A_LEADER[each.kind][1]
        return "a tie" if len(each.leaders) > 1 else f"won by {min(each.leaders)}"

    counts = Counter(map(name, finishes)).most_common()
    return f"Of {len(finishes)} draws: {'; '.join(f'{words} ({count})' for words, count in counts)}."


def _whole(runners: list[Runner]) -> list[Runner]:
    """Those that restore the picture, the quickest first."""
    return sorted((runner for runner in runners if not runner.waits.never), key=_mean_delay)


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
