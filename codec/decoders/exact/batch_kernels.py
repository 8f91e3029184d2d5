"""The kernels of the exact solver: Gaussian elimination of a banded system, one equation at a time.

An equation is reduced against the rows so far and becomes the row of its lowest unknown. A row
whose other unknowns are all solved is solved at once, and later equations treat it as received.
So light loss costs about one short sum for each lost packet, and only heavy loss fills the band.

An index is often cast to np.uint64. That spares Numba's test for a negative index, which would count from the end.
"""

from typing import NamedTuple

import numpy as np

from codec.decoders.tape import MISSING, SUMS, TERMS, ZERO, Tape, add_term, close_sum, drop_sum
from codec.kernels.arithmetic import ROW_ALIGN, Arithmetic, add_scaled, aligned, clear, invert, multiply
from codec.kernels.jit import helper, kernel

# The columns of System.unknowns.
PLACE = 0  # in System.cells
VALUE = 1  # the slot of its value, or MISSING
RIGHT = 2  # the slot of its row's right-hand side, or MISSING if it leads no row
BASE = 3  # entry u of its row is pool[BASE + u]
LAST = 4  # the last unknown in its row
FIRST_WAITER = 5  # the rows that wait for this unknown, as a linked list...
NEXT_WAITER = 6  # ...which also links the rows that are ready to be solved
SOLVED_IN = 7  # the line of equations that solved it
COLUMNS = 8
NONE = -1

POOL_USED, POOL_WAITING = 0, 1  # indices of System.counts


class System(NamedTuple):
    cells: np.ndarray  # the message with a zero margin, flat: a slot, or -1 - u for unknown u
    unknowns: np.ndarray  # int64 (unknowns, COLUMNS)
    work: np.ndarray  # the equation being reduced, by unknown; all zero between equations
    pool: np.ndarray  # the rows, each cut at multiples of ROW_ALIGN and scaled to lead with 1
    counts: np.ndarray  # the entries of the pool that are used, and those of the rows that wait to be solved
    open_taps: np.ndarray  # room for the taps of one equation that meet an unknown


class Equations(NamedTuple):
    """word[i, j, c] is the sum of factor * cells[origins[i, j] + offset] over the taps of components[i, j] + c."""

    word: np.ndarray  # slots (lines, cells, n)
    origins: np.ndarray  # (lines, cells)
    components: np.ndarray  # (lines, cells)
    tap_starts: np.ndarray
    tap_offsets: np.ndarray
    tap_factors: np.ndarray
    line_terms: int  # the most terms or pool entries that one line of equations can add


@kernel
def eliminate(field: Arithmetic, tape: Tape, system: System, equations: Equations, first_line: int, stop: int) -> int:
    """Take in lines of equations up to `stop`, while the tape and the pool have room; return the next line."""
    _, cells, n = equations.word.shape
    for line in range(first_line, stop):
        terms_needed = tape.used[TERMS] + system.counts[POOL_WAITING] + 2 * equations.line_terms
        if terms_needed > len(tape.sources) or system.counts[POOL_USED] + equations.line_terms > len(system.pool):
            return line
        for cell in range(cells):
            origin = equations.origins[line, cell]
            for index in range(n):
                slot = equations.word[line, cell, index]
                if slot == MISSING:
                    continue
                component = equations.components[line, cell] + index
                taps = slice(equations.tap_starts[component], equations.tap_starts[component + 1])
                offsets = equations.tap_offsets[taps]
                signs = 0  # unknowns are negative in `cells`, so any of them sets the sign bit
                for offset in offsets:
                    signs |= system.cells[np.uint64(origin + offset)]
                if signs < 0:  # it holds an unknown
                    add_term(tape, slot, 1)
                    low, high = _spread(tape, system, origin, offsets, equations.tap_factors[taps])
                    _absorb(field, tape, system, low, high, line)
    return stop


@helper
def _spread(tape: Tape, system: System, origin: int, offsets: np.ndarray, factors: np.ndarray) -> tuple[int, int]:
    """Put an equation's known terms in the open sum and its unknowns in `work`; return their range."""
    # Which terms are known is a toss of a coin, so there is no branch on it: each is written both ways, and kept once.
    term = tape.used[TERMS]
    count = 0
    for tap in range(len(offsets)):
        entry = system.cells[np.uint64(origin + offsets[tap])]
        tape.sources[np.uint64(term)] = entry
        tape.factors[np.uint64(term)] = factors[tap]
        system.open_taps[np.uint64(count)] = tap
        term += entry > ZERO
        count += entry < 0
    tape.used[TERMS] = term
    low, high = len(system.unknowns), -1
    for index in range(count):
        open_tap = np.uint64(system.open_taps[index])
        unknown = -1 - system.cells[np.uint64(origin + offsets[open_tap])]
        system.work[np.uint64(unknown)] = factors[open_tap]
        low, high = min(low, unknown), max(high, unknown)
    return low, high


@helper
def _absorb(field: Arithmetic, tape: Tape, system: System, low: int, high: int, line: int) -> None:
    """Reduce the equation in `work`, and keep it if it says something new."""
    unknowns, work, pool = system.unknowns, system.work, system.pool
    lead, last = NONE, NONE
    u = low
    while u <= high:
        factor = work[np.uint64(u)]
        if factor != 0:
            if unknowns[u, VALUE] != MISSING:  # it is solved: move it to the right-hand side
                add_term(tape, unknowns[u, VALUE], factor)
                work[u] = 0
            elif lead == NONE and unknowns[u, RIGHT] != MISSING:  # it leads a row: subtract that row
                add_term(tape, unknowns[u, RIGHT], factor)
                start, stop = u - u % ROW_ALIGN, aligned(unknowns[u, LAST] + 1)
                base = unknowns[u, BASE]
                add_scaled(field, work[start:stop], pool[base + start : base + stop], factor)
                high = max(high, unknowns[u, LAST])
            else:  # it stays in the equation
                lead = u if lead == NONE else lead
                last = u
        u += 1
    if lead == NONE:  # nothing is left
        drop_sum(tape)
        return

    scale = invert(field, work[lead])
    for term in range(tape.starts[tape.used[SUMS]], tape.used[TERMS]):
        tape.factors[np.uint64(term)] = multiply(field, scale, tape.factors[np.uint64(term)])
    unknowns[lead, RIGHT] = close_sum(tape)
    unknowns[lead, LAST] = last
    if last == lead:  # one unknown is left, so it is solved
        work[lead] = 0
        _solve_from(tape, system, lead, line)
        return
    start, stop = lead - lead % ROW_ALIGN, aligned(last + 1)
    used = system.counts[POOL_USED]
    row = pool[used : used + stop - start]
    source = work[start:stop]
    clear(row)
    add_scaled(field, row, source, scale)
    clear(source)
    unknowns[lead, BASE] = used - start
    system.counts[POOL_USED] += stop - start
    system.counts[POOL_WAITING] += last - lead + 1
    _wait_for(unknowns, lead, last)


@helper
def _wait_for(unknowns: np.ndarray, row: int, unknown: int) -> None:
    unknowns[row, NEXT_WAITER] = unknowns[unknown, FIRST_WAITER]
    unknowns[unknown, FIRST_WAITER] = row


@helper
def _substitute(tape: Tape, system: System, row: int) -> int:
    """The slot of a row's leading unknown, from the values of its other unknowns."""
    add_term(tape, system.unknowns[row, RIGHT], 1)
    base = system.unknowns[row, BASE]
    for u in range(row + 1, system.unknowns[row, LAST] + 1):
        if system.pool[np.uint64(base + u)] != 0:
            add_term(tape, system.unknowns[u, VALUE], system.pool[base + u])
    return close_sum(tape)


@helper
def _solve_from(tape: Tape, system: System, ready: int, line: int) -> None:
    """Solve the row `ready`, then every row that this frees, and so on."""
    unknowns = system.unknowns
    unknowns[ready, NEXT_WAITER] = NONE
    while ready != NONE:
        solved = ready
        ready = unknowns[solved, NEXT_WAITER]
        unknowns[solved, VALUE] = _substitute(tape, system, solved)
        unknowns[solved, SOLVED_IN] = line
        system.cells[unknowns[solved, PLACE]] = unknowns[solved, VALUE]
        waiter = unknowns[solved, FIRST_WAITER]
        while waiter != NONE:
            row = waiter
            waiter = unknowns[row, NEXT_WAITER]
            # It waits next for its last unknown that is still unsolved, if there is one.
            u = solved
            base = unknowns[row, BASE]
            while u > row and (system.pool[np.uint64(base + u)] == 0 or unknowns[u, VALUE] != MISSING):
                u -= 1
            if u > row:
                _wait_for(unknowns, row, u)
            else:
                system.counts[POOL_WAITING] -= unknowns[row, LAST] - row + 1
                unknowns[row, NEXT_WAITER] = ready
                ready = row


@kernel
def find_cancelling(
    field: Arithmetic, system: System, probes: np.ndarray, needed: np.ndarray, line: int, start: int, stop: int
) -> None:
    """Mark as `needed` the waiting rows in which the free unknowns cancel out. The step counts from the last row.

    `probes` (unknowns, lanes) starts random. Back-substitution turns it into random solutions of
    the homogeneous system, and an unknown is determined if it is zero in all of them.
    """
    unknowns, pool = system.unknowns, system.pool
    last = len(unknowns) - 1
    for row in range(last - start, last - stop, -1):
        if unknowns[row, VALUE] != MISSING or unknowns[row, RIGHT] == MISSING:
            continue
        probe = probes[row]
        base = unknowns[row, BASE]
        clear(probe)
        for u in range(row + 1, unknowns[row, LAST] + 1):
            if pool[base + u] != 0 and unknowns[u, VALUE] == MISSING:
                add_scaled(field, probe, probes[u], pool[base + u])
        needed[row] = True
        for lane in range(len(probe)):
            if probe[lane] != 0:
                needed[row] = False
        if needed[row]:
            unknowns[row, SOLVED_IN] = line


@kernel
def mark_needed(field: Arithmetic, system: System, needed: np.ndarray, start: int, stop: int) -> None:
    """A row that is needed also needs its unsolved unknowns."""
    unknowns, pool = system.unknowns, system.pool
    for row in range(start, stop):
        if needed[row] and unknowns[row, RIGHT] != MISSING:
            for u in range(row + 1, unknowns[row, LAST] + 1):
                if pool[unknowns[row, BASE] + u] != 0 and unknowns[u, VALUE] == MISSING:
                    needed[u] = True


@kernel
def solve_needed(field: Arithmetic, tape: Tape, system: System, needed: np.ndarray, start: int, stop: int) -> None:
    """Any solution gives determined unknowns their true values: take the one whose free unknowns are zero.

    The step counts from the last row.
    """
    unknowns = system.unknowns
    last = len(unknowns) - 1
    for row in range(last - start, last - stop, -1):
        if needed[row]:
            unknowns[row, VALUE] = ZERO if unknowns[row, RIGHT] == MISSING else _substitute(tape, system, row)
