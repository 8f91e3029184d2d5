"""Curves: how each scheme fares as the loss grows. A sweep needs only plans, never pixels."""

import csv
import io
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.link.layout import Layout
from erasure2d.link.limits import TooLargeError, check_code, estimate
from erasure2d.link.presets import needs_thumbnail
from erasure2d.link.transmission import draw_losses

from .comparison import OURS, RIVALS
from .intervals import mean_interval, share_interval

AXES = ("loss", "burst")
SWEPT_SCHEMES = ("none", *RIVALS, *OURS)  # a guess is no restoration, so inpainting equals "none"
DEFAULT_TRIALS, MAX_TRIALS = 20, 10_000
CSV_VERSION = 1
_POINTS = 17
_MAX_PLAN_SECONDS = 1


class Point(NamedTuple):
    """One scheme at one loss, with 95% confidence intervals."""

    scheme: str
    x: float  # the loss rate, or the burst's rows
    trials: int
    whole: float  # share of pictures restored whole
    whole_low: float
    whole_high: float
    left_lost: float  # share of the picture's packets
    left_lost_low: float
    left_lost_high: float


class Sweep:
    """Trials on the 64 x 64 tiles of a 512 x 512 picture, against random "loss" or one "burst" at a random place.

    All schemes meet the same losses. Trials go round all points in turn, so a stopped sweep is still fair.
    """

    def __init__(self, code: codec.Code, against: str, trials: int, interleave: bool, seed: int) -> None:
        if against not in AXES or not 1 <= trials <= MAX_TRIALS:
            raise ValueError(
                f"a sweep needs 'loss' or 'burst' and 1 to {MAX_TRIALS:,} trials, got {against!r}, {trials}"
            )
        self.against, self.trials, self.seed = against, trials, seed
        self.layout = layout = Layout((512, 512, 3), np.dtype(np.uint8), code, 8, interleave)
        check_code(code)
        if needs_thumbnail(code) or estimate(layout).seconds > _MAX_PLAN_SECONDS:
            raise TooLargeError("This code is too slow for a sweep. Use a field with N up to 16, or less memory.")
        self._rivals = {scheme: build(layout) for scheme, build in RIVALS.items()}
        row_packets = layout.sent.sum(axis=(1, 2))
        spare = row_packets.sum() - math.prod(layout.tiles)
        share = float(spare / row_packets.sum())
        percents = np.minimum(np.arange(_POINTS) * math.ceil(120 * share / (_POINTS - 1)), 100)
        # Past the limit, fewer packets arrive than the picture has: on average, or wherever the burst lies.
        if against == "loss":
            self.limit, self.xs = share, np.unique(percents / 100).tolist()
        else:
            least = (np.convolve(row_packets, np.ones(rows, int), "valid").min() for rows in range(1, len(row_packets)))
            self.limit = sum(int(lost <= spare) for lost in least)
            self.xs = np.unique(np.rint(percents / 100 * len(row_packets)).astype(int)).tolist()
        self._left_lost: list[list[list[float]]] = []  # [trial][point][scheme]

    @property
    def trials_done(self) -> int:
        return len(self._left_lost)

    def run(self) -> Iterator[int]:
        """Run the remaining trials, yielding the number done after each."""
        while (trial := self.trials_done) < self.trials:
            # A slice, so that a trial run twice by overlapping callers still counts once.
            self._left_lost[trial : trial + 1] = [[self._try(x, self.seed * MAX_TRIALS + trial) for x in self.xs]]
            yield self.trials_done

    def points(self) -> list[Point]:
        shares = np.array(self._left_lost).reshape(-1, len(self.xs), len(SWEPT_SCHEMES))
        return [
            _summarise(scheme, x, shares[:, i, j])
            for j, scheme in enumerate(SWEPT_SCHEMES if len(shares) else ())
            for i, x in enumerate(self.xs)
        ]

    def csv(self) -> str:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["format_version", "against", "limit", *Point._fields])
        for point in self.points():
            row = (CSV_VERSION, self.against, self.limit, *point)
            writer.writerow(f"{value:.6g}" if isinstance(value, float) else value for value in row)
        return text.getvalue()

    def _try(self, x: float, seed: int) -> list[float]:
        """The share of tiles that each scheme leaves lost."""
        layout = self.layout
        loss = channel.RandomLoss(x) if self.against == "loss" else channel.RandomRowBursts(1, int(x))
        lost = draw_losses(layout, loss, seed)
        known = [~layout.carried_tiles(lost)]
        for rival in self._rivals.values():
            known.append(rival.by_tile(codec.make_plan(rival.code, rival.erased(lost), "exact").known))
        for method in OURS:
            known.append(layout.message_tiles(codec.make_plan(layout.code, layout.to_code_order(lost), method).known))
        return [1 - tiles.mean() for tiles in known]


def _summarise(scheme: str, x: float, left_lost: np.ndarray) -> Point:
    trials, whole = len(left_lost), int(np.count_nonzero(left_lost == 0))
    return Point(
        scheme,
        x,
        trials,
        whole / trials,
        *share_interval(whole, trials),
        float(left_lost.mean()),
        *mean_interval(left_lost),
    )
