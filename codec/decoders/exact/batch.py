"""The exact solver: restores every message symbol that the received data determines, and no other."""

import functools
import hashlib
import math
from typing import NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.codes.code import Code
from codec.codes.encoder import Taps
from codec.decoders.plan import Progress, Step
from codec.decoders.tape import MISSING, ZERO, Tape, grown, with_room
from codec.kernels.arithmetic import ROW_ALIGN, aligned
from codec.kernels.steps import TERM_WORK, give_way, in_steps, step_length

from .batch_kernels import (
    COLUMNS,
    NONE,
    PLACE,
    POOL_USED,
    POOL_WAITING,
    RIGHT,
    SOLVED_IN,
    VALUE,
    Equations,
    System,
    eliminate,
    find_cancelling,
    mark_needed,
    solve_needed,
)

# An undetermined symbol passes for determined with probability 2^-PROBE_BITS at most.
PROBE_BITS = 128


class Arrived(NamedTuple):
    """Cells of a codeword, in lines that the solver takes one at a time."""

    slots: np.ndarray  # (lines, cells, n): n neighbouring components of each cell, or MISSING
    rows: np.ndarray  # of each cell in the codeword; with `columns`, it broadcasts to (lines, cells)
    columns: np.ndarray
    components: np.ndarray  # (lines, cells): the first of those n
    digest: bytes  # of the code, and of the cells unless they fill a grid


class Solution(NamedTuple):
    tape: Tape
    direction: str  # of the lines of equations
    lines: np.ndarray  # (R, C, k): the line that solved each symbol, or NONE
    is_free: np.ndarray  # (R, C, k): as many unknowns as further equations are needed


def solve_exactly(progress: Progress) -> None:
    """Add to `progress` whatever the received equations determine, given what it already knows."""
    if progress.message.min() != MISSING:
        return
    word = known_places(progress)
    solution = solve(progress.code, progress.tape, word, progress.message)
    progress.tape = solution.tape
    # Each line of equations that solved a symbol becomes one step.
    solved = (solution.lines != NONE).ravel().nonzero()
    lines = solution.lines.ravel()[solved]
    has_step = np.zeros(max(word.shape[:2]), bool)
    has_step[lines] = True
    step_of_line = has_step.cumsum() + (len(progress.steps) - 1)
    progress.message_step.ravel()[solved] = step_of_line[lines]
    progress.steps += [_step(solution.direction, line) for line in has_step.nonzero()[0].tolist()]


def known_places(progress: Progress) -> np.ndarray:
    """The slots (rows, columns, n) of the received word, and of the zeros past the grid if those are known."""
    if not progress.zero_tail:
        return progress.received
    code = progress.code
    return np.pad(progress.received, ((0, code.mu1), (0, code.mu2), (0, 0)), constant_values=ZERO)


@functools.lru_cache(maxsize=4096)
def _step(direction: str, line: int) -> Step:
    return Step("exact", "eliminate", direction, line)


def solve(code: Code, tape: Tape, word: np.ndarray, message: np.ndarray) -> Solution:
    """Fill in the slots of `message` (R, C, k) that the slots `word` (up to R+mu1, up to C+mu2, n) determine."""
    taps = code.taps
    memory = (code.mu1, code.mu2)
    by_columns = code.mu2 * message.shape[0] < code.mu1 * message.shape[1]  # the narrower band
    if by_columns:
        word, message = word.swapaxes(0, 1), message.swapaxes(0, 1)
        taps = taps._replace(down=taps.across, across=taps.down)
        memory = memory[::-1]
    arrived = Arrived(
        slots=np.ascontiguousarray(word),
        rows=np.arange(word.shape[0])[:, None],
        columns=np.arange(word.shape[1]),
        components=np.zeros(word.shape[:2], np.int64),
        digest=code.digest,
    )
    solution = solve_arrived(code.gf, taps, memory, tape, arrived, message)
    if by_columns:
        return Solution(solution.tape, "column", solution.lines.swapaxes(0, 1), solution.is_free.swapaxes(0, 1))
    return solution


def solve_arrived(
    field: Field, taps: Taps, memory: tuple[int, int], tape: Tape, arrived: Arrived, message: np.ndarray
) -> Solution:
    """As `solve`, for any cells of the codeword. The band is narrow if they are in raster order."""
    mu1, mu2 = memory
    word = arrived.slots
    k = message.shape[2]
    most_taps = int(np.diff(taps.starts).max())
    system = _number_unknowns(field, message, memory, most_taps)
    count = len(system.unknowns)
    stride = (message.shape[1] + 2 * mu2) * k  # from one row of system.cells to the next
    band = min(count, mu1 * stride + (mu2 + 1) * k) + 2 * ROW_ALIGN  # the longest row of the system
    # Of a line's equations, only those that lead a new row keep their terms.
    line_terms = (min(count, word[0].size) + 1) * (band + most_taps)
    equations = Equations(
        word=word,
        origins=(arrived.rows + mu1) * stride + (arrived.columns + mu2) * k,
        components=arrived.components,
        tap_starts=taps.starts,
        tap_offsets=taps.source - taps.down * stride - taps.across * k,
        tap_factors=taps.factors,
        line_terms=line_terms,
    )

    # A kernel cannot allocate, so `eliminate` comes back whenever it needs more room.
    lines_in_a_step = step_length(word[0].size * (band * (band + TERM_WORK) + most_taps * TERM_WORK))
    line = 0
    while line < len(word):
        give_way()
        used, waiting = int(system.counts[POOL_USED]), int(system.counts[POOL_WAITING])
        tape = with_room(tape, 2 * count, waiting + 3 * line_terms)
        system = system._replace(pool=grown(system.pool, used, 2 * line_terms))
        line = eliminate(field.arithmetic, tape, system, equations, line, min(line + lines_in_a_step, len(word)))
    waiting = int(system.counts[POOL_WAITING])
    if waiting:
        tape = with_room(tape, count, waiting)
        needed = np.zeros(count, bool)
        probes = _probes(field, arrived, message, count)
        row_work = band * TERM_WORK
        for start, stop in in_steps(count, row_work):
            find_cancelling(field.arithmetic, system, probes, needed, len(word) - 1, start, stop)
        for start, stop in in_steps(count, row_work):
            mark_needed(field.arithmetic, system, needed, start, stop)
        for start, stop in in_steps(count, row_work):
            solve_needed(field.arithmetic, tape, system, needed, start, stop)

    was_unknown = message == MISSING
    lines = np.full(message.shape, NONE)
    lines[was_unknown] = system.unknowns[:, SOLVED_IN]
    is_free = np.zeros(message.shape, bool)
    is_free[was_unknown] = system.unknowns[:, RIGHT] == MISSING
    # An undetermined unknown may have been given a value on the way to others.
    message[was_unknown] = np.where(system.unknowns[:, SOLVED_IN] == NONE, MISSING, system.unknowns[:, VALUE])
    return Solution(tape, "row", lines, is_free)


def _number_unknowns(field: Field, message: np.ndarray, memory: tuple[int, int], taps: int) -> System:
    """A system without rows, its unknowns in raster order."""
    rows, columns, k = message.shape
    mu1, mu2 = memory
    cells = np.zeros((rows + 2 * mu1, columns + 2 * mu2, k), np.int32)  # of ZERO
    cells[mu1 : mu1 + rows, mu2 : mu2 + columns] = message
    flat = cells.ravel()
    places = np.flatnonzero(flat == MISSING)
    flat[places] = np.arange(-1, -1 - len(places), -1, dtype=np.int32)  # unknown u is written as -1 - u
    unknowns = np.full((len(places), COLUMNS), NONE, np.int64)
    unknowns[:, PLACE] = places
    return System(
        cells=flat,
        unknowns=unknowns,
        work=field.zeros(aligned(len(places))),
        pool=field.zeros(0),
        counts=np.zeros(2, np.int64),
        open_taps=np.empty(taps + 1, np.int64),
    )


def _probes(field: Field, arrived: Arrived, message: np.ndarray, count: int) -> np.ndarray:
    """Uniform random elements (count, lanes), PROBE_BITS or more to a row.

    They follow from the code and the mask, so results repeat, and yet no code can be built against them.
    """
    masks = (arrived.slots == MISSING, message == MISSING)
    digest = hashlib.sha256(repr((arrived.digest, [mask.shape for mask in masks])).encode())
    for mask in masks:
        digest.update(np.packbits(mask).data)
    random = np.random.default_rng(int.from_bytes(digest.digest()))
    lanes = math.ceil(PROBE_BITS / field.bits)
    if field.is_compiled:
        return random.integers(1 << field.bits, size=(count, aligned(lanes)), dtype=np.uint16)
    size = math.ceil(field.bits / 8)
    values = [int.from_bytes(random.bytes(size)) % (1 << field.bits) for _ in range(count * lanes)]
    return np.array(values, object).reshape(count, lanes)
