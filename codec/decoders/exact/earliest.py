"""When each unknown is first determined, for equations that arrive in any order.

Eliminating in the order of arrival would fill the matrix. We go in raster order instead, which
keeps the band, and give each row a time: where two rows meet, the earlier one stays. The rows up
to time t then span just what had arrived by t. A second pass does the same from the right, and
leaves the row of each unknown with that unknown alone, at the earliest time that this is possible.
"""

from typing import NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.codes.code import Code
from codec.kernels.arithmetic import ROW_ALIGN, Arithmetic, add_scaled, aligned, clear, invert
from codec.kernels.jit import helper, kernel
from codec.kernels.steps import TERM_WORK, give_way, in_steps

NEVER = np.iinfo(np.int64).max  # the time of what does not arrive, or is not determined


class _Echelon(NamedTuple):
    """At most one row for each leading unknown, scaled to lead with 1."""

    rows: np.ndarray  # row u starts at u rounded down to a multiple of ROW_ALIGN
    last: np.ndarray  # no unknown of the row lies past this one
    times: np.ndarray  # NEVER where there is no row


def message_times(code: Code, arrivals: np.ndarray, given: np.ndarray | None = None) -> np.ndarray:
    """(R, C, k): when each message symbol is first determined, or NEVER.

    `arrivals` (R+mu1, C+mu2, n) holds the time of each symbol of the codeword, or NEVER.
    The symbols where `given` (R, C, k) is True are known from time 0 on.
    """
    rows, columns = arrivals.shape[0] - code.mu1, arrivals.shape[1] - code.mu2
    is_unknown = np.ones((rows, columns, code.k), bool) if given is None else ~given
    unknown_count = int(np.count_nonzero(is_unknown))
    numbers = np.full(is_unknown.shape, -1, np.int32)
    if code.mu2 * rows < code.mu1 * columns:  # going by columns gives the narrower band
        numbers.swapaxes(0, 1)[is_unknown.swapaxes(0, 1)] = np.arange(unknown_count)
    else:
        numbers[is_unknown] = np.arange(unknown_count)
    padded = np.pad(numbers, ((code.mu1, code.mu1), (code.mu2, code.mu2), (0, 0)), constant_values=-1)

    # Each symbol that arrives is one equation.
    i, j, component = np.nonzero(arrivals != NEVER)
    taps = code.taps
    counts = np.diff(taps.starts)
    unknowns = np.full((len(i), counts.max()), -1, np.int32)
    factors = code.gf.zeros(len(i), counts.max())
    stride = padded.shape[1] * code.k
    for each, count in enumerate(counts):
        give_way()
        chosen = np.flatnonzero(component == each)
        own = slice(taps.starts[each], taps.starts[each + 1])
        origins = (i[chosen] + code.mu1) * stride + (j[chosen] + code.mu2) * code.k
        offsets = taps.source[own] - taps.down[own] * stride - taps.across[own] * code.k
        unknowns[chosen, :count] = padded.ravel()[origins[:, None] + offsets]
        factors[chosen, :count] = taps.factors[own]
    times = unknown_times(code.gf, unknown_count, unknowns, factors, arrivals[i, j, component])
    return np.append(times, 0)[numbers]  # the number -1 picks that 0


def unknown_times(field: Field, count: int, unknowns: np.ndarray, factors: np.ndarray, times: np.ndarray) -> np.ndarray:
    """(count,): when each unknown is first determined, or NEVER.

    Equation e arrives at times[e], and gives the sum of factors[e] times unknowns[e], of which -1 is
    none. The work grows with the square of the widest span of unknowns in one equation.
    """
    give_way()
    highest = unknowns.max(axis=1)
    lowest = unknowns.min(axis=1, where=unknowns >= 0, initial=count)
    width = aligned(int((highest - lowest).max(initial=0)) + ROW_ALIGN)
    forward = _empty_echelon(field, count, width)
    backward = _empty_echelon(field, count, width)
    equations = np.ascontiguousarray(unknowns, np.int32), np.ascontiguousarray(factors), times.astype(np.int64)
    order = np.argsort(highest, kind="stable")
    work = field.zeros(aligned(count))
    found = np.empty(count, np.int64)
    row_work = width * (width + TERM_WORK)
    for start, stop in in_steps(len(order), row_work):
        _sweep_forward(field.arithmetic, equations, order[start:stop], forward, work)
    for start, stop in in_steps(count, row_work):
        _sweep_backward(field.arithmetic, forward, backward, work, found, start, stop)
    return found


def _empty_echelon(field: Field, count: int, width: int) -> _Echelon:
    return _Echelon(rows=field.zeros(count, width), last=np.zeros(count, np.int64), times=np.full(count, NEVER))


@kernel
def _sweep_forward(
    field: Arithmetic,
    equations: tuple[np.ndarray, np.ndarray, np.ndarray],
    order: np.ndarray,
    forward: _Echelon,
    work: np.ndarray,
) -> None:
    """The first pass, over the equations that `order` names."""
    unknowns, factors, times = equations
    for equation in order:
        low, high = len(forward.times), -1
        for term in range(unknowns.shape[1]):
            u = unknowns[equation, term]
            if u >= 0:
                work[u] = factors[equation, term]
                low, high = min(low, u), max(high, u)
        _insert(field, forward, work, low, high, times[equation])


@kernel
def _sweep_backward(
    field: Arithmetic, forward: _Echelon, backward: _Echelon, work: np.ndarray, found: np.ndarray, start: int, stop: int
) -> None:
    """A step of the second pass. It leaves the time of each unknown in `found`."""
    top = len(found) - 1
    for lead in range(top - start, top - stop, -1):  # in `backward`, unknown u has the number top - u
        if forward.times[lead] != NEVER:
            for u in range(lead, forward.last[lead] + 1):
                work[top - u] = forward.rows[lead, u - lead + lead % ROW_ALIGN]
            _insert(field, backward, work, top - forward.last[lead], top - lead, forward.times[lead])
        found[lead] = backward.times[top - lead]


@helper
def _insert(field: Arithmetic, echelon: _Echelon, work: np.ndarray, low: int, high: int, time: int) -> None:
    """Take in the row in `work`, whose unknowns lie from `low` to `high`. It leaves `work` zero."""
    u = low
    while u <= high:
        factor = work[np.uint64(u)]
        if factor != 0:
            start = u - u % ROW_ALIGN
            row = echelon.rows[u]
            last = echelon.last[u]
            row_time = echelon.times[u]
            if row_time != NEVER:
                stop = aligned(last + 1)
                add_scaled(field, work[start:stop], row[: stop - start], factor)
            if time < row_time:  # the new row stays, and the difference goes on with the old row's time
                stop = aligned(max(high, last) + 1)
                add_scaled(field, row[: stop - start], work[start:stop], invert(field, factor))
                echelon.last[u] = high
                echelon.times[u] = time
                time = row_time
                if time == NEVER:
                    clear(work[start:stop])
                    return
            high = max(high, last)
        u += 1
