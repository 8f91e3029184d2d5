"""Curves: how each scheme fares as the loss grows. A sweep needs only plans, never pixels."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import Cost, TooLargeError, check_code, estimate, estimate_delays
from erasure2d.pipeline.presets import needs_thumbnail
from erasure2d.pipeline.steps import draw_losses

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
_POINTS = 17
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


class _Trial(NamedTuple):
    """The result of one trial, for one scheme at one point."""

    left_lost: float  # share of the tiles
    waits: Waits | None  # the delays in plain order, if they are measured


class Sweep:
    """Trials on the 64 x 64 tiles of a 512 x 512 picture, against random "loss" or one "burst" at a random place.

    All schemes meet the same losses. Trials go round all points in turn, so a stopped sweep is still fair.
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
        self.layout = Layout((512, 512, 3), np.dtype(np.uint8), code, 8, interleave)
        check_code(code)
        if needs_thumbnail(code) or estimate(self.layout).seconds > _MAX_PLAN_SECONDS:
            raise TooLargeError("This code is too slow for a sweep. Use a field with N up to 16, or less memory.")
        self.schemes = make_schemes(schemes, self.layout, lengths)
        self._lengths = lengths

        step = math.ceil(100 * _PAST_THE_LIMIT * self.layout.loss_limit / (_POINTS - 1))
        shares = np.minimum(np.arange(_POINTS) * step, 100) / 100
        # Past the limit, fewer packets arrive than the picture has tiles: on average, or wherever the burst lies.
        if against == "loss":
            self.limit: float = self.layout.loss_limit
            self.xs = np.unique(shares).tolist()
        else:
            self.limit = _longest_burst(self.layout)
            self.xs = np.unique(np.rint(shares * self.layout.word_grid[0]).astype(int)).tolist()
        self._results: list[dict[str, list[_Trial]]] = []  # [trial][scheme][point]

    @property
    def trials_done(self) -> int:
        return len(self._results)

    @property
    def trial_cost(self) -> Cost:
        bare = replace(self.layout, shape=self.layout.tiles, tile=1)  # a sweep moves no pixel
        schemes = make_schemes(tuple(self.schemes), bare, self._lengths)
        costs = [estimate_delays(self.layout), *(scheme.cost for scheme in schemes.values())]
        return Cost(len(self.xs) * sum(cost.seconds for cost in costs), _AT_ONCE * max(cost.memory for cost in costs))

    def run(self) -> Iterator[int]:
        """Run the remaining trials, yielding the number done after each."""
        while (trial := self.trials_done) < self.trials:
            losses = [self._draw(x, self.seed * MAX_TRIALS + trial) for x in self.xs]
            tries = [partial(self._try, scheme, losses) for scheme in self.schemes.values()]
            results = dict(zip(self.schemes, run_together(tries, _AT_ONCE), strict=True))
            self._results[trial : trial + 1] = [results]  # so a trial that two callers ran at once counts once
            yield self.trials_done

    def points(self) -> list[Point]:
        results = list(self._results)
        if not results:
            return []
        return [
            self._summarise(key, x, [result[key][index] for result in results])
            for key in self.schemes
            for index, x in enumerate(self.xs)
        ]

    def csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["format_version", "against", "limit", *Point._fields])
        for point in self.points():
            row = (CSV_VERSION, self.against, self.limit, *point)
            writer.writerow(f"{value:.6g}" if isinstance(value, float) else value for value in row)
        return text.getvalue()

    def _draw(self, x: float, seed: int) -> np.ndarray:
        """Draw which packets are lost, in the order in which they are sent."""
        loss = channel.RandomLoss(x) if self.against == "loss" else channel.RandomRowBursts(1, int(x))
        return draw_losses(self.layout, loss, seed)[self.layout.sent]

    def _try(self, scheme: Scheme, losses: list[np.ndarray]) -> list[_Trial]:
        """Try a scheme at each point, from the heaviest loss down. Once an exact one is whole, it stays so."""
        trials = []
        is_whole_from_here = False
        for lost in reversed(losses):
            codec.give_way()
            waits = None
            if self.against == "loss" and scheme.has_delay:
                waits = Waits.of(scheme.timeline(lost, interleave=False))
            if waits is not None and scheme.is_slow_to_solve:  # random loss is alike in any order
                left_lost = waits.never / self.layout.tile_count
            elif is_whole_from_here:
                left_lost = 0.0
            else:
                left_lost = float(scheme.left_lost(lost).mean())
                is_whole_from_here = scheme.is_exact and left_lost == 0
            trials.append(_Trial(left_lost, waits))
        return trials[::-1]

    def _summarise(self, key: str, x: float, trials: list[_Trial]) -> Point:
        left_lost = np.array([trial.left_lost for trial in trials])
        whole = int(np.count_nonzero(left_lost == 0))
        whole_low, whole_high = share_interval(whole, len(trials))
        left_lost_low, left_lost_high = mean_interval(left_lost)
        waits = Waits.together(trial.waits for trial in trials if trial.waits is not None)
        return Point(
            scheme=key,
            x=x,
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
        )


def _longest_burst(layout: Layout) -> int:
    """The most rows that, at their best place, leave as many packets as the picture has tiles."""
    row_packets = layout.sent.sum(axis=(1, 2))
    spare = layout.packet_count - layout.tile_count
    fewest_lost = [np.convolve(row_packets, np.ones(rows, int), "valid").min() for rows in range(1, len(row_packets))]
    return int(np.count_nonzero(np.array(fewest_lost) <= spare))
