"""Curves: how each scheme fares as the loss grows. A sweep needs only plans, never pixels."""

import csv
import io
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.lazy import lazy_property
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, TooLargeError, check_code, estimate, estimate_delays
from erasure2d.pipeline.presets import needs_thumbnail
from erasure2d.pipeline.steps import draw_losses

from .comparison import giving_up_loss, loss_limit
from .intervals import mean_interval, share_interval
from .schemes.catalogue import SCHEMES, Lengths, make_schemes
from .schemes.scheme import Scheme
from .together import run_together
from .waits import Waits

AXES = ("loss", "burst")
SWEPT_SCHEMES = tuple(key for key in SCHEMES if key != "inpaint")  # a guess restores nothing, so that equals "none"
DEFAULT_TRIALS = 20
MAX_TRIALS = 10_000
CSV_VERSION = 1
_DEFAULT_LENGTHS = Lengths()
_POINTS = 17  # these are evenly spaced, and all schemes have them
_SCOUTS = 3  # so many draws look for each scheme's threshold
_NEAR = 3  # a scheme has a point at every percent, or row, that is so near to a threshold
_PAST_THE_LIMIT = 1.2  # the points reach this many times the loss that no code can pass
_MAX_PLAN_SECONDS = 1
_AT_ONCE = 2  # so many schemes run side by side, as their solvers release the GIL


class Point(NamedTuple):
    """One scheme at one loss, with 95% confidence intervals. The fields are the CSV's columns: add only at the end."""

    scheme: str
    x: float  # the loss rate, or the burst's rows
    trials: int
    whole: float  # share of pictures restored whole
    whole_low: float
    whole_high: float
    left_lost: float  # share of the tiles
    left_lost_low: float
    left_lost_high: float
    length: int | None  # of the scheme's block or window
    packets_sent: int
    delay: float | None  # the mean delay of a repaired tile, in plain order
    delay_99: int | None  # its 99th percentile
    never_repaired: float | None  # share of the holes in plain order
    order: str  # "interleaved" or "plain": the order of sending behind `whole` and `left_lost`
    other_losses: str  # in words, what is lost at every point


class _Trial(NamedTuple):
    """The result of one trial, for one scheme at one point."""

    left_lost: float  # share of the tiles
    waits: Waits | None  # the delays in plain order, if they are measured


def sweep_layout(code: codec.Code, interleave: bool) -> Layout:
    """Lay out a 512 x 512 picture, or refuse a code that is too slow for a sweep."""
    layout = Layout((512, 512, 3), np.dtype(np.uint8), code, 8, interleave)
    check_code(code)
    if needs_thumbnail(code) or estimate(layout).seconds > _MAX_PLAN_SECONDS:
        raise TooLargeError("This code is too slow for a sweep. Use a field with N up to 16, or less memory.")
    return layout


class Sweep:
    """Trials on the 64 x 64 tiles of a 512 x 512 picture, against random "loss" or one "burst" at a random place.

    The `others` are lost as well. All schemes meet the same losses. Trials go round all points in turn, so a stopped
    sweep is still fair. A step is a percent of loss, or a row of the burst.
    """

    def __init__(
        self,
        code: codec.Code,
        against: str,
        trials: int,
        interleave: bool,
        seed: int,
        lengths: Lengths = _DEFAULT_LENGTHS,
        schemes: tuple[str, ...] = SWEPT_SCHEMES,
        others: Sequence[channel.Loss] = (),
    ) -> None:
        if against not in AXES or not 1 <= trials <= MAX_TRIALS:
            raise ValueError(
                f"a sweep needs 'loss' or 'burst' and 1 to {MAX_TRIALS:,} trials, got {against!r}, {trials}"
            )
        if lengths.block < 0 or lengths.window < 1:
            raise ValueError(
                f"a block needs 0 packets or more and a window 1 or more, got {lengths.block} and {lengths.window}"
            )
        self.against = against
        self.trials = trials
        self.seed = seed
        self.others = others
        self.layout = sweep_layout(code, interleave)
        self.schemes = make_schemes(schemes, self.layout, lengths)
        self._lengths = lengths

        step = math.ceil(100 * _PAST_THE_LIMIT * self.layout.loss_limit / (_POINTS - 1))
        percents = np.minimum(np.arange(_POINTS) * step, 100)
        # Past the limit, fewer packets arrive than the picture has tiles: on average, or wherever the burst lies.
        draws = [draw_losses(self.layout, self._loss(0), seed) for seed in range(DEFAULT_TRIALS)]
        row_packets = (self.layout.sent & ~np.array(draws)).sum(axis=(2, 3)).mean(axis=0)
        if against == "loss":
            self.limit: float = loss_limit(self.layout.tile_count, float(row_packets.sum()))
            self._even_steps = percents.tolist()
        else:
            self.limit = _longest_burst(self.layout.tile_count, row_packets)
            self._even_steps = np.rint(percents / 100 * self.layout.word_grid[0]).astype(int).tolist()
        self._results: list[dict[str, list[_Trial]]] = []  # [trial][scheme][point]

    @property
    def trials_done(self) -> int:
        return len(self._results)

    @property
    def trial_cost(self) -> Cost:
        bare = replace(self.layout, shape=self.layout.tiles, tile=1)  # a sweep moves no pixel
        schemes = make_schemes(tuple(self.schemes), bare, self._lengths)
        costs = [estimate_delays(self.layout), *(scheme.cost for scheme in schemes.values())]
        points = _POINTS + 2 * _NEAR
        return Cost(points * sum(cost.seconds for cost in costs), _AT_ONCE * max(cost.memory for cost in costs))

    def run(self) -> Iterator[int]:
        """Run the remaining trials, yielding the number done after each."""
        while (trial := self.trials_done) < self.trials:
            tries = [partial(self._try, self.schemes[key], steps, trial) for key, steps in self._steps.items()]
            results = dict(zip(self.schemes, run_together(tries, _AT_ONCE), strict=True))
            self._results[trial : trial + 1] = [results]  # so a trial that two callers ran at once counts once
            yield self.trials_done

    def points(self) -> list[Point]:
        results = list(self._results)
        if not results:
            return []
        return [
            self._summarise(key, step, [result[key][index] for result in results])
            for key in self.schemes
            for index, step in enumerate(self._steps[key])
        ]

    def csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["format_version", "against", "limit", *Point._fields])
        for point in self.points():
            row = (CSV_VERSION, self.against, self.limit, *point)
            writer.writerow(f"{value:.6g}" if isinstance(value, float) else value for value in row)
        return text.getvalue()

    @lazy_property
    def _steps(self) -> dict[str, list[int]]:
        """Each scheme's points: the even ones, and every step near to where it gives up."""
        steps = {}
        for key, scheme in self.schemes.items():
            found = [giving_up_loss(scheme, partial(self._draw, trial=trial)) for trial in range(_SCOUTS)]
            near = range(max(min(found) - _NEAR, 0), min(max(found) + _NEAR, self._even_steps[-1]))
            steps[key] = sorted({*self._even_steps, *near})
        return steps

    def _loss(self, step: int) -> channel.Loss:
        swept = channel.RandomLoss(step / 100) if self.against == "loss" else channel.RandomRowBursts(1, step)
        loss: channel.Loss = reduce(operator.or_, [swept, *self.others])
        return loss

    def _draw(self, step: int, trial: int) -> np.ndarray:
        """Draw which packets are lost, in the order in which they are sent."""
        codec.give_way()
        return draw_losses(self.layout, self._loss(step), self.seed * MAX_TRIALS + trial)[self.layout.sent]

    def _try(self, scheme: Scheme, steps: list[int], trial: int) -> list[_Trial]:
        """Try a scheme at each point, from the heaviest loss down. Once an exact one is whole, it stays so."""
        trials = []
        is_whole_from_here = False
        for step in reversed(steps):
            lost = self._draw(step, trial)
            waits = None
            if self.against == "loss" and scheme.has_delay:
                waits = Waits.of(scheme.timeline(lost, interleave=False))
            if waits is not None and scheme.is_slow_to_solve and not self.others:  # random loss is alike in any order
                left_lost = waits.never / self.layout.tile_count
            elif is_whole_from_here:
                left_lost = 0.0
            else:
                left_lost = float(scheme.left_lost(lost).mean())
                is_whole_from_here = scheme.is_exact and left_lost == 0
            trials.append(_Trial(left_lost, waits))
        return trials[::-1]

    def _summarise(self, key: str, step: int, trials: list[_Trial]) -> Point:
        left_lost = np.array([trial.left_lost for trial in trials])
        whole = int(np.count_nonzero(left_lost == 0))
        whole_low, whole_high = share_interval(whole, len(trials))
        left_lost_low, left_lost_high = mean_interval(left_lost)
        waits = Waits.together(trial.waits for trial in trials if trial.waits is not None)
        return Point(
            scheme=key,
            x=step / 100 if self.against == "loss" else step,
            trials=len(trials),
            whole=whole / len(trials),
            whole_low=whole_low,
            whole_high=whole_high,
            left_lost=float(left_lost.mean()),
            left_lost_low=left_lost_low,
            left_lost_high=left_lost_high,
            length=self.schemes[key].length,
            packets_sent=self.schemes[key].packets,
            delay=waits.mean,
            delay_99=waits.percentile(99),
            never_repaired=waits.never_share,
            order="interleaved" if self.schemes[key].is_interleaved else "plain",
            other_losses="; ".join(map(str, self.others)),
        )


def _longest_burst(tile_count: int, row_packets: np.ndarray) -> int:
    """The most rows that, at their best place, leave as many packets as the picture has tiles."""
    spare = row_packets.sum() - tile_count
    fewest_lost = [np.convolve(row_packets, np.ones(rows, int), "valid").min() for rows in range(1, len(row_packets))]
    return int(np.count_nonzero(np.array(fewest_lost) <= spare))
