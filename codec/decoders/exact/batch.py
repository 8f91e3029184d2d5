"""The exact solver: restores every message symbol that the received data determines, and no other."""

import hashlib

import numpy as np

from codec.algebra.fields import Field
from codec.decoders.plan import Progress, Step
from codec.decoders.tape import MISSING, ZERO, grown, with_room
from codec.kernels.arithmetic import ROW_ALIGN, aligned

from .batch_kernels import (
    COLUMNS,
    NONE,
    PLACE,
    POOL_USED,
    POOL_WAITING,
    SOLVED_IN,
    VALUE,
    Equations,
    System,
    eliminate,
    solve_cancelling,
)

# An undetermined symbol passes for determined with probability 2^-PROBE_BITS at most.
PROBE_BITS = 128


def solve_exactly(progress: Progress) -> None:
    """Add to `progress` whatever the received equations determine, given what it already knows."""
    if progress.message.min() != MISSING:
        return
    code, field = progress.code, progress.code.gf
    word, message, stamps = progress.received, progress.message, progress.message_step
    if progress.zero_tail:
        word = np.pad(word, ((0, code.mu1), (0, code.mu2), (0, 0)), constant_values=ZERO)
    taps, memory = code.taps, (code.mu1, code.mu2)
    down, across = taps.down, taps.across
    by_columns = code.mu2 * message.shape[0] < code.mu1 * message.shape[1]  # the narrower band
    if by_columns:
        word, message, stamps = (array.swapaxes(0, 1) for array in (word, message, stamps))
        down, across, memory = across, down, memory[::-1]

    system = _number_unknowns(field, message, memory)
    count, stride = len(system.unknowns), (message.shape[1] + 2 * memory[1]) * code.k
    band = min(count, memory[0] * stride + (memory[1] + 1) * code.k) + 2 * ROW_ALIGN
    # Of a line's equations, only those that lead a new row keep their terms.
    line_terms = (min(count, word[0].size) + 1) * (band + len(taps.factors))
    offsets = taps.source - down * stride - across * code.k
    origin = memory[0] * stride + memory[1] * code.k
    equations = Equations(
        np.ascontiguousarray(word), taps.starts, offsets, taps.factors, origin, stride, code.k, line_terms
    )

    line = 0
    while line < len(word):
        used, waiting = system.counts[[POOL_USED, POOL_WAITING]].tolist()
        progress.tape = with_room(progress.tape, 2 * count, waiting + 3 * line_terms)
        system = system._replace(pool=grown(system.pool, used, 2 * line_terms))
        line = eliminate(field.arithmetic, progress.tape, system, equations, line)
    if waiting := int(system.counts[POOL_WAITING]):
        progress.tape = with_room(progress.tape, count, waiting)
        needed = np.zeros(count, bool)
        solve_cancelling(field.arithmetic, progress.tape, system, _probes(progress, count), needed, len(word) - 1)

    solved = np.flatnonzero(system.unknowns[:, SOLVED_IN] != NONE)
    solved_in = system.unknowns[solved, SOLVED_IN]
    has_step = np.bincount(solved_in) > 0
    places = np.unravel_index(np.flatnonzero(message == MISSING)[solved], message.shape)
    message[places] = system.unknowns[solved, VALUE]
    stamps[places] = (len(progress.steps) - 1 + np.cumsum(has_step))[solved_in]
    direction = "column" if by_columns else "row"
    progress.steps += [Step("exact", "eliminate", direction, line) for line in np.flatnonzero(has_step).tolist()]


def _number_unknowns(field: Field, message: np.ndarray, memory: tuple[int, int]) -> System:
    """A system without rows, its unknowns in raster order."""
    rows, columns, k = message.shape
    cells = np.full((rows + 2 * memory[0], columns + 2 * memory[1], k), ZERO, np.int32)
    cells[memory[0] : memory[0] + rows, memory[1] : memory[1] + columns] = message
    flat = cells.ravel()
    places = np.flatnonzero(flat == MISSING)
    flat[places] = -1 - np.arange(len(places))
    unknowns = np.full((len(places), COLUMNS), NONE, np.int64)
    unknowns[:, PLACE] = places
    work = field.zeros(aligned(len(places)))
    return System(flat, unknowns, work, field.zeros(0), np.zeros(2, np.int64))


def _probes(progress: Progress, count: int) -> np.ndarray:
    """Uniform random elements (count, lanes), PROBE_BITS or more to a row.

    They follow from the code and the mask, so results repeat, and yet no code can be built against them.
    """
    field, masks = progress.code.gf, (progress.received == MISSING, progress.message == MISSING)
    digest = hashlib.sha256(repr((progress.code.digest, progress.zero_tail, [mask.shape for mask in masks])).encode())
    for mask in masks:
        digest.update(np.packbits(mask).data)
    random, lanes = np.random.default_rng(int.from_bytes(digest.digest())), -(-PROBE_BITS // field.bits)
    if field.is_compiled:
        return random.integers(1 << field.bits, size=(count, aligned(lanes)), dtype=np.uint16)
    size = -(-field.bits // 8)
    values = [int.from_bytes(random.bytes(size)) % (1 << field.bits) for _ in range(count * lanes)]
    return np.array(values, object).reshape(count, lanes)
