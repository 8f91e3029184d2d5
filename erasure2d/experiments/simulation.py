"""Failure rates of one code, on any grid and against any losses. Like a sweep, it needs only plans."""

import itertools
import numbers
import sys
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

import codec
from channel import Loss
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import MAX_MEMORY, TooLargeError, check_code, estimate
from erasure2d.pipeline.steps import draw_losses

from .intervals import share_interval

_DRAWS_FOR_A_SEED = 2**64  # so that two seeds share no trial
_QUIET_SECONDS = 2  # progress is shown only after this time


class FailureRate(NamedTuple):
    """A row of `simulate`, which explains the fields."""

    loss: Loss
    trials: int
    failures: int
    failure_rate: float
    failure_low: float
    failure_high: float
    left_lost: float


def simulate(
    code: codec.Code,
    losses: Iterable[Loss],
    grid: tuple[int, int] = (64, 64),
    *,
    method: str = "exact",
    trials: int = 100,
    max_failures: int | None = None,
    interleave: bool = True,
    seed: int = 0,
) -> list[FailureRate]:
    """How often a decoder fails to restore the whole message, for each of several losses.

    Work that takes over two seconds shows its progress on standard error.

    Parameters
    ----------
    code : codec.Code
        The code to try.
    losses : iterable of channel.Loss
        One for each point of the curve, such as ``[channel.RandomLoss(rate) for rate in (0.4, 0.45, 0.5)]``.
        A `channel.Trace` is replayed from its `start` in the first trial, and from a random place in each later one.
    grid : (int, int)
        (R, C): the rows and columns of cells in the message. The receiver knows them.
    method : {"exact", "paper", "auto"}
        The decoder, as for `codec.decode`.
    trials : int
        The most trials for each loss.
    max_failures : int, optional
        Go on to the next loss after this many failures. That saves time where failures are common.
    interleave : bool
        Whether rows and columns are sent in a shuffled order, as in `transmit`. With False, the losses fall on the
        code's own grid, as for `codec.decode`.
    seed : int
        0 or more. The same seed gives the same rows. A row does not depend on the other losses in the list.

    Returns
    -------
    list of named tuples
        One for each loss, ready for `pandas.DataFrame`:

        - `loss`, the `trials` that were run, and the `failures` among them, in which some message symbol stayed lost.
        - `failure_rate`, their quotient. Stopping at `max_failures` makes it a little high on average.
        - `failure_low` and `failure_high`, a 95% confidence interval. It is valid with `max_failures` too.
        - `left_lost`, the mean share of the message's symbols that stayed lost.

    Raises
    ------
    ValueError
        If `method` is unknown, `seed` is negative, or a count or a side of the grid is below 1.
    TypeError
        If an argument is of another type.
    TooLargeError
        If one trial could take more than 4 GB, or the code is too large for the paper's algorithm.

    Examples
    --------
    >>> import channel
    >>> losses = [channel.RandomLoss(0.2), channel.RandomLoss(0.8)]
    >>> [(row.trials, row.failures) for row in simulate(codec.default_code(), losses, trials=20, max_failures=5)]
    [(20, 0), (5, 5)]
    """
    layout = lay_out_grid(code, grid, interleave)
    models = _read_losses(losses)
    trials = read_count("trials", trials)
    enough_failures = trials if max_failures is None else read_count("max_failures", max_failures)
    seed = read_count("seed", seed, least=0)
    method = read_method(method, code)

    rows = []
    total = len(models) * trials
    with progress_bar(total, "trial") as progress:
        for loss in models:
            done = failures = 0
            left_lost = 0.0
            for share in _shares_left_lost(layout, loss, method, seed):
                done += 1
                failures += share > 0
                left_lost += share
                progress.update()
                if done == trials or failures == enough_failures:
                    break
            total -= trials - done  # these trials were spared
            progress.total = total
            low, high = share_interval(failures, done)
            rows.append(FailureRate(loss, done, failures, failures / done, low, high, left_lost / done))
    return rows


def progress_bar(total: int, unit: str) -> tqdm:
    return tqdm(total=total, unit=unit, delay=_QUIET_SECONDS, leave=False, disable=sys.stderr is None)


def trials_of(loss: Loss, seed: int) -> Iterator[tuple[Loss, int]]:
    """Yield each trial's loss and seed, without end. From the second on, a trace begins at a random place."""
    first_draw = seed * _DRAWS_FOR_A_SEED
    yield loss, first_draw
    for draw in itertools.count(first_draw + 1):
        yield loss.at_random_start(draw), draw


def _shares_left_lost(layout: Layout, loss: Loss, method: str, seed: int) -> Iterator[float]:
    """Yield, for one trial after another, the share of the message's symbols that stays lost."""
    previous = b""
    share = 0.0
    for trial in trials_of(loss, seed):
        lost = draw_losses(layout, *trial)
        pattern = lost.tobytes()
        if pattern != previous:  # a loss that involves no chance needs only one plan
            erased = layout.to_code_order(lost) if layout.interleave else lost
            known = codec.make_plan(layout.code, erased, method).known
            share = (known.size - int(np.count_nonzero(known))) / known.size
            previous = pattern
        yield share


def lay_out_grid(code: codec.Code, grid: Any, interleave: bool) -> Layout:
    """The layout of a picture that has one pixel for each symbol of the message."""
    if not isinstance(code, codec.Code):
        raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")
    try:
        rows, columns = grid
    except (TypeError, ValueError) as error:
        raise type(error)(f"grid must be (rows, columns), such as (64, 64); got {grid!r}") from None
    rows, columns = read_count("the grid's rows", rows), read_count("the grid's columns", columns)
    layout = Layout((rows, columns * code.k), np.dtype(np.uint8), code, 1, bool(interleave))
    memory = estimate(layout).memory
    if memory > MAX_MEMORY:
        raise TooLargeError(
            f"A grid of {rows:,} × {columns:,} cells could take about {memory / 2**30:,.1f} GB with this code, "
            f"and the limit is {MAX_MEMORY // 2**30} GB. Use a smaller grid."
        )
    return layout


def read_method(method: str, code: codec.Code) -> str:
    """Check that a decoder can take the code, and name the quickest one that repairs the same."""
    names = tuple(codec.DECODERS)
    if method not in names:
        raise ValueError(f"method must be one of {', '.join(map(repr, names))}; got {method!r}")
    method = codec.DECODERS[method].quickest
    if any(stage.uses_line_codes for stage in codec.DECODERS[method].stages):
        check_code(code)
    return method


def _read_losses(losses: Any) -> list[Loss]:
    wanted = "losses must be a list of loss models, such as [channel.RandomLoss(0.3)]"
    if not isinstance(losses, Iterable):
        raise TypeError(f"{wanted}; got {losses!r}")
    models = list(losses)
    for loss in models:
        if not isinstance(loss, Loss):
            raise TypeError(f"{wanted}; it holds {loss!r}")
    return models


def read_count(name: str, value: Any, least: int = 1) -> int:
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    if value < least:
        raise ValueError(f"{name} must be {least} or more, got {value}")
    return int(value)
