"""Exhaustive searches over sets of columns. They grow exponentially, so they refuse past a size."""

import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from codec.kernels.arithmetic import Arithmetic, invert, multiply
from codec.kernels.jit import kernel
from codec.kernels.steps import give_way

from .fields import Field

# The most work for one search, counted as sets of columns x rows x columns in a set^2.
MAX_WORK = 2_000_000_000
MAX_WORK_LARGE_FIELD = 2_000_000
_BATCH = 4096  # sets of columns for one call of the kernel


class SearchTooLargeError(ValueError):
    """An exhaustive search would take too long, so it was not started.

    This ValueError comes from the distances and the MDP tests of `Code1D`, and from the constructions, which use them.
    A search is refused when sets of columns x rows x (columns in a set)^2 passes 2 x 10^9, or 2 x 10^6 above GF(2^16).
    A smaller memory or n helps.
    """


def check_search(field: Field, sets: int, rows: int, size: int, most_work: int = MAX_WORK) -> None:
    """Refuse to go through `sets` sets of `size` columns of height `rows`, if that is too much."""
    limit = min(most_work, MAX_WORK if field.is_compiled else MAX_WORK_LARGE_FIELD)
    if sets * rows * size**2 > limit:
        raise SearchTooLargeError(
            f"this search covers at least {min(sets, 10**18):,} sets of {size} columns, and the limit for that "
            f"size in {field} is {limit // (rows * size**2):,}: use a smaller memory or n"
        )


def has_zero_minor(field: Field, matrix: np.ndarray, lowest: Sequence[int], highest: Sequence[int]) -> bool:
    """Whether a full-size minor is zero, of those whose t-th column lies in lowest[t]..highest[t]."""
    rows, columns = matrix.shape
    ways = [1] * columns  # to choose the columns so far, all of them to the left of this one
    for low, high in zip(lowest, highest, strict=True):
        ending_here = [count if low <= column <= high else 0 for column, count in enumerate(ways)]
        ways = [0, *itertools.accumulate(ending_here)]
    check_search(field, ways[-1], rows, rows)

    def extend(chosen: tuple[int, ...]) -> Iterable[tuple[int, ...]]:
        """Every allowed set of columns that begins with `chosen`."""
        t = len(chosen)
        first = max(lowest[t], chosen[-1] + 1) if chosen else lowest[t]
        last = min(highest[t], columns - rows + t)  # leave room for the columns still to come
        for column in range(first, last + 1):
            if t + 1 == rows:
                yield (*chosen, column)
            else:
                yield from extend((*chosen, column))

    return _search(field, matrix, extend(()), start=0)


def has_light_word(field: Field, checks: np.ndarray, n: int, weight: int, most_work: int = MAX_WORK) -> bool:
    """Whether `checks` has a null vector of at most `weight` nonzero entries, one among its first n."""
    rows, columns = checks.shape
    check_search(field, math.comb(columns, weight) - math.comb(columns - n, weight), rows, weight, most_work)
    # With the first n columns moved to the end, one of them must depend on the columns before it.
    others = columns - n
    sets = (
        (*earlier, last)
        for last in range(others, columns)
        for earlier in itertools.combinations(range(last - 1, -1, -1), weight - 1)
    )
    return _search(field, np.roll(checks, -n, axis=1), sets, start=weight - 1)


def _search(field: Field, matrix: np.ndarray, sets: Iterable[tuple[int, ...]], start: int) -> bool:
    """`_any_dependent`, for more sets than memory holds at once."""
    columns = np.ascontiguousarray(matrix.T)
    remaining = iter(sets)
    while batch := list(itertools.islice(remaining, _BATCH)):
        give_way()
        size = len(batch[0])
        chosen = np.fromiter(itertools.chain.from_iterable(batch), np.int64).reshape(-1, size)
        work = field.zeros(size, len(matrix))  # room for the reduced columns of one set
        leads = np.empty(size, np.int64)  # and for the first nonzero row of each
        if _any_dependent(field.arithmetic, columns, chosen, start, work, leads):
            return True
    return False


@kernel
def _any_dependent(
    field: Arithmetic, columns: np.ndarray, sets: np.ndarray, start: int, work: np.ndarray, leads: np.ndarray
) -> bool:
    """Whether in some set a column at position `start` or later depends on the ones before it."""
    size, height = work.shape
    for index in range(len(sets)):
        shared = 0  # with the set before, whose reduced columns still stand in `work`
        while index > 0 and sets[index, shared] == sets[index - 1, shared]:
            shared += 1
        for t in range(shared, size):
            for i in range(height):
                work[t, i] = columns[sets[index, t], i]
            for earlier in range(t):
                if leads[earlier] < height and work[t, leads[earlier]] != 0:
                    factor = work[t, leads[earlier]]
                    for i in range(leads[earlier], height):
                        work[t, i] ^= multiply(field, factor, work[earlier, i])
            lead = 0
            while lead < height and work[t, lead] == 0:
                lead += 1
            leads[t] = lead
            if lead == height and t >= start:
                return True
            if lead < height and t + 1 < size:
                scale = invert(field, work[t, lead])
                for i in range(lead, height):
                    work[t, i] = multiply(field, scale, work[t, i])
    return False
