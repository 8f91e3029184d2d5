"""How much loss a code repairs: random loss on top of other losses, and the longest burst."""

import itertools
import statistics
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import codec
from channel import ColumnBurst, Loss, RandomLoss, RowBurst
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import MAX_SECONDS, TooLargeError, estimate
from erasure2d.pipeline.steps import draw_losses, missing_tiles
from erasure2d.pipeline.thresholds import first_failure

from .simulation import lay_out_grid, progress_bar, read_count, read_method, trials_of

_SHARES = np.arange(101) / 100


class Tolerance(NamedTuple):
    """The result of `tolerance`, which explains the fields."""

    always: float | None
    median: float | None
    limit: float | None


class Draw(NamedTuple):
    threshold: int  # the highest whole percentage of random loss that is repaired, or -1 if not even 0 is
    spare: int  # the packets that the other losses leave, less the tiles
    left: int  # the packets that they leave


def tolerance(
    code: codec.Code,
    loss: Loss | None = None,
    grid: tuple[int, int] = (64, 64),
    *,
    method: str = "exact",
    interleave: bool = True,
    trials: int = 100,
    seed: int = 0,
) -> Tolerance:
    """How much random loss a code repairs, on top of another loss.

    The trials are those of `simulate`. Work that takes over two seconds shows its progress on standard error.

    Parameters
    ----------
    code : codec.Code
        The code to try.
    loss : channel.Loss, optional
        What is lost anyway. ``channel.RandomRowBursts(1, 8)`` is a burst of 8 rows at a new place in each trial.
    grid, method, interleave, trials, seed
        As for `simulate`.

    Returns
    -------
    named tuple
        Shares from 0 to 1, in whole percent. A figure is None where `loss` alone is too much.

        - `always` is repaired in every trial, so it tends to fall with more trials.
        - `median` is repaired in half of them.
        - `limit` is what no code with as many packets can pass: beyond it, fewer arrive than the message has symbols.

    Raises
    ------
    ValueError, TypeError
        As for `simulate`.
    TooLargeError
        If one trial could take more than 30 s or 4 GB, or the code is too large for the paper's algorithm.

    Examples
    --------
    >>> tolerance(codec.default_code(), trials=10).limit
    0.53
    """
    layout = lay_out_within_limits(code, grid, interleave)
    method = read_method(method, code)
    trials = read_count("trials", trials)
    draws: list[Draw] = []
    with progress_bar(trials, "trial") as progress:
        for trial_loss, draw_seed in itertools.islice(trials_of(read_loss(loss), read_count("seed", seed, 0)), trials):
            draws.append(one_draw(layout, trial_loss, method, draw_seed, draws))
            progress.update()
    return summarise(draws)


def longest_burst(
    code: codec.Code, grid: tuple[int, int] = (64, 64), *, direction: str = "row", interleave: bool = True
) -> int:
    """The most whole rows, or columns, that the exact solver repairs wherever the burst starts.

    `codec.guarantees` gives the smaller figures that the paper proves for its own algorithm.

    Parameters
    ----------
    code : codec.Code
        The code to try.
    grid, interleave
        As for `simulate`.
    direction : {"row", "column"}
        What the burst takes. The code's tail counts among the rows and columns.

    Returns
    -------
    int
        The length of the burst, when nothing else is lost.

    Raises
    ------
    ValueError, TypeError, TooLargeError
        As for `tolerance`, or if `direction` is unknown.

    Examples
    --------
    >>> longest_burst(codec.default_code()), longest_burst(codec.default_code(), interleave=False)
    (33, 4)
    """
    if direction not in ("row", "column"):
        raise ValueError(f"direction must be 'row' or 'column'; got {direction!r}")
    layout = lay_out_within_limits(code, grid, interleave)
    with progress_bar(layout.word_grid[0 if direction == "row" else 1], "start") as progress:
        return longest_burst_on(layout, direction, progress.update)


def longest_burst_on(layout: Layout, direction: str = "row", after_a_start: Callable[[], object] = lambda: None) -> int:
    """As `longest_burst`, for the layout of any picture."""
    burst, lines = (RowBurst, layout.word_grid[0]) if direction == "row" else (ColumnBurst, layout.word_grid[1])

    def fails(start: int, length: int) -> bool:
        return not repairs(layout, draw_losses(layout, burst(start, length), 0), "exact")

    # A start that bears a burst bears every shorter one, so no start needs a second visit.
    longest = lines
    for start in range(lines):
        while longest and start + longest <= lines and fails(start, longest):
            longest -= 1
        after_a_start()
    return longest


def one_draw(layout: Layout, loss: Loss | None, method: str, seed: int, earlier: Sequence[Draw] = ()) -> Draw:
    """Find the threshold for the very packets that `transmit` loses with `loss | RandomLoss(share)` and this seed.

    The `earlier` draws only tell where to look first.
    """
    lost_from = first_losses(layout, read_loss(loss), seed)
    decoder = codec.DECODERS[method]
    guess = earlier[-1].threshold + 1 if earlier and decoder.is_complete else None
    # Plans far from the threshold are quick, so a bisection takes less time than the one pass of `missing_from`.
    failure = first_failure(lambda percent: not repairs(layout, lost_from <= percent, decoder.quickest), guess)
    left = int(np.count_nonzero(layout.sent & (lost_from > 0)))
    return Draw(failure - 1, left - layout.tile_count, left)


def repairs(layout: Layout, lost: np.ndarray, method: str) -> bool:
    """Whether a decoder restores every tile. `lost` is bool word_grid, in sending order."""
    codec.give_way()
    enough_arrive = np.count_nonzero(layout.sent & ~lost) >= layout.tile_count
    return bool(enough_arrive and not missing_tiles(layout, lost, method).any())


def first_losses(layout: Layout, loss: Loss, seed: int) -> np.ndarray:
    """int word_grid, in sending order: the percentage of random loss from which on each packet is lost."""
    *_, (_, random) = (loss | RandomLoss(0)).streams(seed)
    lost_from = np.searchsorted(_SHARES, random.random(layout.word_grid), side="right")
    lost_from[draw_losses(layout, loss, seed)] = 0
    lost_from[~layout.sent] = len(_SHARES)
    return lost_from


def summarise(draws: Sequence[Draw]) -> Tolerance:
    thresholds = [draw.threshold for draw in draws]
    median = statistics.median_high(thresholds)
    limit = 100 * sum(draw.spare for draw in draws) // max(1, sum(draw.left for draw in draws))
    # The limit is for the mean number of packets, which a few lucky draws can pass.
    percentages = min(thresholds), median, max(limit, median)
    return Tolerance(*(None if percent < 0 else percent / 100 for percent in percentages))


def read_loss(loss: Loss | None) -> Loss:
    if loss is not None and not isinstance(loss, Loss):
        raise TypeError(f"loss must be a loss model such as channel.RandomRowBursts(1, 8), or None; got {loss!r}")
    return RowBurst(0, 0) if loss is None else loss


def lay_out_within_limits(code: codec.Code, grid: tuple[int, int], interleave: bool) -> Layout:
    layout = lay_out_grid(code, grid, interleave)
    if (seconds := estimate(layout).seconds) > MAX_SECONDS:
        raise TooLargeError(
            f"One trial could take about {seconds:,.0f} s with this code, and the limit is {MAX_SECONDS} s. "
            f"Use a smaller grid, less memory, or a field with N up to {codec.MAX_COMPILED_BITS}."
        )
    return layout
