"""Curves: how each scheme fares as the loss grows. A sweep needs only plans, never pixels."""

import csv
import io
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import channel
import codec
from erasure2d.link.delays import timeline
from erasure2d.link.layout import Layout
from erasure2d.link.limits import TooLargeError, check_code, estimate
from erasure2d.link.presets import needs_thumbnail
from erasure2d.link.transmission import draw_losses, missing_tiles

from .intervals import mean_interval, share_interval
from .rivals import RS_BLOCK, count_blocks
from .schemes import OURS, RIVALS, SCHEMES, STREAMS, Lengths, same_losses, stream, with_mdp_code

AXES = ("loss", "burst")
SWEPT_SCHEMES = tuple(
    scheme for scheme in SCHEMES if scheme != "inpaint"
)  # a guess is no restoration, so inpainting equals "none"
DEFAULT_TRIALS, MAX_TRIALS = 20, 10_000
CSV_VERSION = 1
_DEFAULT_LENGTHS = Lengths()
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
    length: int | None  # of the block or the window
    packets_sent: int
    delay: float | None  # of a repaired tile in plain order, on average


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
        self.against, self.trials, self.seed, self.lengths, self.schemes = against, trials, seed, lengths, schemes
        self.layout = layout = Layout((512, 512, 3), np.dtype(np.uint8), code, 8, interleave)
        check_code(code)
        if needs_thumbnail(code) or estimate(layout).seconds > _MAX_PLAN_SECONDS:
            raise TooLargeError("This code is too slow for a sweep. Use a field with N up to 16, or less memory.")
        self._rivals = {scheme: build(layout) for scheme, build in RIVALS.items() if scheme in schemes}
        self._streams = {scheme: stream(scheme, layout, lengths) for scheme in STREAMS if scheme in schemes}
        self._plain, self._mdp = (
            replace(layout, interleave=False),
            with_mdp_code(layout) if "mdp" in schemes else layout,
        )
        row_packets = layout.sent.sum(axis=(1, 2))
        spare, share = layout.packet_count - layout.tile_count, layout.loss_limit
        percents = np.minimum(np.arange(_POINTS) * math.ceil(120 * share / (_POINTS - 1)), 100)
        # Past the limit, fewer packets arrive than the picture has: on average, or wherever the burst lies.
        if against == "loss":
            self.limit, self.xs = share, np.unique(percents / 100).tolist()
        else:
            least = (np.convolve(row_packets, np.ones(rows, int), "valid").min() for rows in range(1, len(row_packets)))
            self.limit = sum(int(lost <= spare) for lost in least)
            self.xs = np.unique(np.rint(percents / 100 * len(row_packets)).astype(int)).tolist()
        self._results: list[list[list[tuple[float, int, int]]]] = []  # [trial][point][scheme], as from `_try`

    @property
    def trials_done(self) -> int:
        return len(self._results)

    def run(self) -> Iterator[int]:
        """Run the remaining trials, yielding the number done after each."""
        while (trial := self.trials_done) < self.trials:
            # A slice, so that a trial run twice by overlapping callers still counts once.
            self._results[trial : trial + 1] = [[self._try(x, self.seed * MAX_TRIALS + trial) for x in self.xs]]
            yield self.trials_done

    def points(self) -> list[Point]:
        results = np.array(self._results).reshape(-1, len(self.xs), len(self.schemes), 3)
        return [
            self._summarise(scheme, x, *results[:, i, j].T)
            for j, scheme in enumerate(self.schemes if len(results) else ())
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

    def _try(self, x: float, seed: int) -> list[tuple[float, int, int]]:
        """For each scheme: the share of tiles left lost, and the sum and the number of the delays of repaired ones."""
        loss = channel.RandomLoss(x) if self.against == "loss" else channel.RandomRowBursts(1, int(x))
        lost, results = draw_losses(self.layout, loss, seed), []
        for scheme in self.schemes:
            delays = self._plain_delays(scheme, lost) if self.against == "loss" else np.empty(0)
            # Against random loss the order makes no difference, so the same run serves.
            missing = delays < 0 if delays.size and scheme in ("window", "xor") else self._missing(scheme, lost)
            results.append((float(missing.mean()), int(delays[delays > 0].sum()), int(np.count_nonzero(delays > 0))))
        return results

    def _plain_delays(self, scheme: str, lost: np.ndarray) -> np.ndarray:
        """Empty for a scheme whose delay is not measured."""
        if scheme == "exact":
            return timeline(self._plain, same_losses(self._plain, self.layout, lost)).delays
        return (
            self._streams[scheme].timeline(lost[self.layout.sent], False).delays if scheme in STREAMS else np.empty(0)
        )

    def _missing(self, scheme: str, lost: np.ndarray) -> np.ndarray:
        layout = self.layout
        if scheme == "none":
            return layout.carried_tiles(lost)
        if rival := self._rivals.get(scheme):
            return ~rival.by_tile(codec.make_plan(rival.code, rival.erased(lost), "exact").known)
        if scheme == "blocks":
            return count_blocks(layout, self.lengths.block_packets(layout), lost)
        if scheme in STREAMS:
            return self._streams[scheme].timeline(lost[layout.sent], True).delays < 0
        if scheme == "mdp":
            layout, lost = self._mdp, same_losses(self._mdp, layout, lost)
        return missing_tiles(layout, lost, scheme if scheme in OURS else "paper")

    def _summarise(
        self, scheme: str, x: float, left_lost: np.ndarray, waited: np.ndarray, repaired: np.ndarray
    ) -> Point:
        trials, whole, layout = (
            len(left_lost),
            int(np.count_nonzero(left_lost == 0)),
            self._mdp if scheme == "mdp" else self.layout,
        )
        lengths = {
            "reed-solomon": RS_BLOCK,
            "blocks": self.lengths.block_packets(layout),
            "window": self.lengths.window,
        }
        budget = layout.tile_count if scheme == "none" else layout.packet_count
        return Point(
            scheme,
            x,
            trials,
            whole / trials,
            *share_interval(whole, trials),
            float(left_lost.mean()),
            *mean_interval(left_lost),
            lengths.get(scheme),
            self._streams[scheme].packets if scheme in STREAMS else budget,
            float(waited.sum() / repaired.sum()) if repaired.any() else None,
        )
