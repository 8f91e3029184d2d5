"""The search for good taps: many codes meet a few draws, and the best quarter go on to meet more."""

import functools
import itertools
import statistics
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

import codec
from channel import Loss, RandomRowBursts, RowBurst
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import TooLargeError, estimate, estimate_for_a_server
from erasure2d.pipeline.steps import draw_losses
from erasure2d.pipeline.taps import tap_counts

from .simulation import lay_out_grid, progress_bar, read_count, read_method, trials_of
from .tolerance import Draw, Tolerance, one_draw, read_loss, repairs, summarise

# The work follows from estimates, never from a clock, so that the same arguments give the same code.
_USUAL_SECONDS = 40  # the estimates are for the worst case, and the search takes about a quarter of this
_MOST_SECONDS = 600
_ROUNDS = 4
_FEWEST_CODES = 16
_MOST_CODES = 200
_FIRST_SEED = 2**63  # so that `tolerance` judges the result on draws that the search has not seen
_TRIALS_OF_THE_LOSS_ALONE = 20


class Found(NamedTuple):
    code: codec.Code  # the best so far
    tolerance: Tolerance  # on the draws that chose it, which flatter it a little
    done: float  # the share of the work, which is 1 at the end


def design_code(
    n: int = 2,
    k: int = 1,
    mu1: int = 4,
    mu2: int = 4,
    field: codec.FieldLike = 8,
    *,
    taps: int | None = None,
    loss: Loss | None = None,
    grid: tuple[int, int] = (64, 64),
    method: str = "exact",
    interleave: bool = True,
    seed: int = 0,
) -> codec.Code:
    """Search for the systematic code that repairs the most random loss, on top of another loss.

    The search takes about ten seconds, or longer on a large grid, and shows its progress on standard error.

    Parameters
    ----------
    n, k, mu1, mu2, field
        As for `codec.systematic_code`.
    taps : int, optional
        The most message symbols in each repair symbol's sum.
    loss : channel.Loss, optional
        What is lost anyway. With ``channel.RandomRowBursts(1, 8)``, the code repairs 8 rows at every start.
    grid, method, interleave
        As for `simulate`.
    seed : int
        0 or more. Another seed tries other codes. Within a release, the same arguments give the same code.

    Returns
    -------
    codec.Code
        The best that was found. `tolerance` judges it on fresh draws.

    Raises
    ------
    ValueError
        If no code of that memory can repair `loss`, if none was found that does, or if an argument is out of range.
    TypeError
        If an argument is of another type.
    TooLargeError
        If the search could take more than 10 minutes or 4 GB.

    Examples
    --------
    >>> design_code(mu1=2, mu2=1, field=1, taps=4, grid=(4, 4))
    <Code n=2 k=1 mu1=2 mu2=1 over GF(2^1)>
    """
    steps = search(
        n, k, mu1, mu2, field, taps=taps, loss=loss, grid=grid, method=method, interleave=interleave, seed=seed
    )
    with progress_bar(100, "%") as progress:
        for found in steps:
            progress.update(int(100 * found.done) - progress.n)
    return found.code


def search(
    n: int = 2,
    k: int = 1,
    mu1: int = 4,
    mu2: int = 4,
    field: codec.FieldLike = 8,
    *,
    taps: int | None = None,
    loss: Loss | None = None,
    grid: tuple[int, int] = (64, 64),
    method: str = "exact",
    interleave: bool = True,
    seed: int = 0,
) -> Iterator[Found]:
    """Do the work of `design_code`, and yield the best code so far after each draw. The last is the result."""
    usual = lay_out_grid(codec.systematic_code(n, k, mu1, mu2, field), grid, interleave)
    method = read_method(method, usual.code)
    most_taps = usual.code.coefficients[:, :, 0].size if taps is None else read_count("taps", taps)
    loss, seed = read_loss(loss), read_count("seed", seed, least=0)
    draws_in_a_round = _draws_in_a_round(usual, method)
    _check_that_the_memory_suffices(usual, loss)

    codes = itertools.islice(_candidates(usual.code, most_taps, method, seed), draws_in_a_round)
    draws: dict[codec.Code, list[Draw]] = {}
    trials = trials_of(loss, _FIRST_SEED + seed)
    bears_bursts = functools.cache(lambda code: _bears_bursts(replace(usual, code=code), loss, method))

    def best(count: int) -> list[codec.Code]:
        # The mean is steadier than the worst draw, and unlike the median it feels rare early failures.
        ranked = sorted(draws, key=lambda code: -statistics.fmean(draw.threshold for draw in draws[code]))
        return list(itertools.islice(filter(bears_bursts, ranked), count))

    runners = list(dict.fromkeys(codes))
    for round_number in range(_ROUNDS):
        # All codes of a round meet the same draws, so that luck favours none.
        own_trials = list(itertools.islice(trials, draws_in_a_round // len(runners)))
        for turn, ((trial_loss, draw_seed), code) in enumerate(itertools.product(own_trials, runners)):
            so_far = draws.setdefault(code, [])
            so_far.append(one_draw(replace(usual, code=code), trial_loss, method, draw_seed, so_far))
            if round_number == 0 or turn % len(runners) == len(runners) - 1:  # only equal numbers of draws compare
                leaders = best(1)
            for leader in leaders:
                yield Found(leader, summarise(draws[leader]), (round_number + turn / draws_in_a_round) / _ROUNDS)
        runners = best(max(2, len(runners) // 4))
        draws = {code: draws[code] for code in runners}
        if not any(draw.threshold >= 0 for code in runners for draw in draws[code]):
            break
    if not runners or summarise(draws[runners[0]]).median is None:
        raise ValueError(
            f"The search found no code that repairs this loss ({loss}). "
            "More taps, more memory, a larger field or the exact solver may help."
        )
    yield Found(runners[0], summarise(draws[runners[0]]), 1.0)


def _draws_in_a_round(layout: Layout, method: str) -> int:
    """Fit the number of draws to their cost. In the first round, each code meets one."""
    is_exact = codec.DECODERS[method].is_complete
    seconds_for_each = _ROUNDS * (estimate(layout).seconds if is_exact else 2 * estimate_for_a_server(layout).seconds)
    if (seconds := _FEWEST_CODES * seconds_for_each) > _MOST_SECONDS:
        raise TooLargeError(
            f"This search could take about {seconds:,.0f} s, and the limit is {_MOST_SECONDS} s. "
            f"Use a smaller grid, less memory, or a field with N up to {codec.MAX_COMPILED_BITS}."
        )
    return min(max(int(_USUAL_SECONDS / seconds_for_each), _FEWEST_CODES), _MOST_CODES)


def _check_that_the_memory_suffices(layout: Layout, loss: Loss) -> None:
    """With every tap, drawn from a large field, a code all but surely repairs whatever any of its memory does."""
    code = layout.code
    fullest = replace(layout, code=codec.systematic_code(code.n, code.k, code.mu1, code.mu2, 16))
    trials = itertools.islice(trials_of(loss, 0), _TRIALS_OF_THE_LOSS_ALONE)
    repaired = sum(repairs(fullest, draw_losses(fullest, *trial), "exact") for trial in trials)
    if repaired < _TRIALS_OF_THE_LOSS_ALONE / 2 or not _bears_bursts(fullest, loss, "exact"):
        remedies = "more memory or a lower rate" if layout.interleave else "more memory, a lower rate or interleaving"
        raise ValueError(
            f"No systematic code of rate {code.k}/{code.n} and memory ({code.mu1}, {code.mu2}) can repair this loss "
            f"({loss}). Try {remedies}."
        )


def _bears_bursts(layout: Layout, loss: Loss, method: str) -> bool:
    """Try a burst that may fall anywhere at every start, as a few draws could miss the one that fails."""
    bursts = [part for part, _ in loss.streams(0) if isinstance(part, RandomRowBursts) and part.count]
    rows = max((burst.rows for burst in bursts), default=0)
    starts = range(max(1, layout.word_grid[0] - rows + 1) if rows else 0)
    return all(repairs(layout, draw_losses(layout, RowBurst(start, rows), 0), method) for start in starts)


def _candidates(usual: codec.Code, most_taps: int, method: str, seed: int) -> Iterator[codec.Code]:
    """Yield codes without end: first the usual one if it has few enough taps, and then random ones in each shape."""
    n, k, mu1, mu2 = usual.n, usual.k, usual.mu1, usual.mu2
    if tap_counts(usual).max() <= most_taps:
        yield usual
    down, across, _ = np.indices((mu1 + 1, mu2 + 1, k)).reshape(3, -1)
    edges = top, bottom, left, right = down == 0, down == mu1, across == 0, across == mu2
    # The paper's algorithm decodes with the taps on the edges. The exact solver mostly likes them scattered.
    shapes = [bottom | right, top | left, bottom | left, top | right, top | bottom | left | right]
    shapes += [np.ones_like(top)] * (10 if codec.DECODERS[method].is_complete else 1)
    random = np.random.default_rng(seed)
    for shape in itertools.cycle(shapes):
        codec.give_way()
        # Over GF(2), only their gaps make sums differ. In other fields the taps may overflow the shape.
        filling = random.uniform(0.5, 0.85) if usual.bits == 1 else random.uniform(0.6, 1.4)
        count = min(most_taps, max(1, round(filling * np.count_nonzero(shape))))
        full = codec.code_without_zero_taps(n, k, mu1, mu2, usual.gf, int(random.integers(2**32)))
        generator = full.coefficients.copy()
        for repair_symbol in range(k, n):
            priority = shape + random.random(len(shape))
            priority[[np.argmax(priority * edge) for edge in edges]] += 2  # a tap on each edge uses all the memory
            is_left_out = np.argsort(np.argsort(-priority)) >= count
            generator[:, :, repair_symbol][is_left_out.reshape(mu1 + 1, mu2 + 1, k)] = 0
        yield codec.Code(generator, usual.gf)
