"""Running a tape over the lanes of a received word."""

import math

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.arithmetic import sum_packets
from codec.kernels.jit import compiled
from codec.kernels.routines import copy_bytes
from codec.kernels.steps import TERM_WORK, in_steps
from codec.kernels.tables import Summer

from .tape import SUMS, ZERO, Tape

_UNUSED = -1  # the home of a sum that nothing needs
CACHE_LINE = 64  # bytes. A vector that lies across two lines takes twice as long to load.


def aligned_empty(shape: tuple[int, ...], dtype: np.dtype) -> np.ndarray:
    """As np.empty, but it begins with a cache line."""
    size = math.prod(shape) * dtype.itemsize
    room = np.empty(size + CACHE_LINE, np.uint8)
    start = -room.ctypes.data % CACHE_LINE
    return room[start : start + size].view(dtype).reshape(shape)


def execute(field: Field, tape: Tape, word: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The packets in the slots `wanted` (any shape) as (*wanted.shape, lanes); zero for MISSING.

    `word` holds checked symbols (..., lanes). Sums that no wanted slot needs are skipped, unless they are few.
    """
    lanes = word.shape[-1]
    slots = np.maximum(wanted, ZERO).ravel()
    sums = int(tape.used[SUMS])
    homes = np.full(sums, _UNUSED, np.int64)
    free = np.empty(sums, np.int64)
    spare_count, longest = _assign_homes(tape.starts, tape.sources, tape.first_slot, slots, homes, free)
    if not field.is_compiled:
        return _execute_objects(field, tape, word.reshape(-1, lanes), homes)[slots].reshape(*wanted.shape, lanes)
    result = aligned_empty((*wanted.shape, lanes), word.dtype)
    spare = aligned_empty((spare_count, lanes), word.dtype)
    places = (word.ctypes.data, result.ctypes.data, spare.ctypes.data)
    addresses = np.empty(tape.first_slot + sums, np.int64)
    gathered = np.empty(longest, np.int64)
    size = lanes * word.itemsize
    summer = field.compiled.summer(size)
    copied = 0
    for step in in_steps(sums, work_of_each=longest * (size + TERM_WORK)):
        copied = _execute(summer, tape, slots, homes, places, (addresses, gathered), size, step, copied)
    return result


def _execute_objects(field: Field, tape: Tape, packets: np.ndarray, homes: np.ndarray) -> np.ndarray:
    """The packet of every slot, in plain Python, for fields too large for tables."""
    values = field.zeros(tape.first_slot + len(homes), packets.shape[1])
    values[1 : tape.first_slot] = packets
    for index in np.flatnonzero(homes != _UNUSED):
        terms = slice(tape.starts[index], tape.starts[index + 1])
        products = field.multiply(tape.factors[terms, None], values[tape.sources[terms]])
        values[tape.first_slot + index] = np.bitwise_xor.reduce(products)
    return values


@compiled
def _assign_homes(
    starts: np.ndarray, sources: np.ndarray, first_slot: int, slots: np.ndarray, homes: np.ndarray, free: np.ndarray
) -> tuple[int, int]:
    """Give each needed sum a home: its place in the result, or len(slots) + a spare packet's number.

    Returns the number of spare packets and the length of the longest sum.
    """
    for place in range(len(slots)):
        if slots[place] >= first_slot:
            homes[slots[place] - first_slot] = place
    homeless = 0
    spare_count = 0
    longest = 1
    for index in range(len(homes)):
        homeless += homes[index] == _UNUSED
        longest = max(longest, starts[index + 1] - starts[index])
    if 4 * homeless <= len(homes):  # so few that making them all costs less than finding out which are needed
        for index in range(len(homes)):
            if homes[index] == _UNUSED:
                homes[index] = len(slots) + spare_count
                spare_count += 1
        return spare_count, longest
    # Going backwards, a spare packet is taken at a sum's last use and freed where the sum is made.
    free_count = 0
    for index in range(len(homes) - 1, -1, -1):
        if homes[index] == _UNUSED:
            continue
        for term in range(starts[index], starts[index + 1]):
            source = sources[term] - first_slot
            if source >= 0 and homes[source] == _UNUSED:
                if free_count:
                    free_count -= 1
                    homes[source] = free[free_count]
                else:
                    homes[source] = len(slots) + spare_count
                    spare_count += 1
        if homes[index] >= len(slots):
            free[free_count] = homes[index]
            free_count += 1
    return spare_count, longest


@compiled
def _execute(
    summer: Summer,
    tape: Tape,
    slots: np.ndarray,
    homes: np.ndarray,
    places: tuple[int, int, int],
    buffers: tuple[np.ndarray, np.ndarray],
    size: int,
    step: tuple[int, int],
    copied: int,
) -> int:
    """Make every sum of `step` that has a home. The last step also copies the other wanted packets into the result.

    What arrived is already in the result before the place `copied`. Returns that place for the next step.
    """
    start, stop = step
    word, result, spare = places  # the address of each
    addresses, gathered = buffers  # room for the address of every slot, and of the terms of one sum
    if start == 0:
        for slot in range(1, tape.first_slot):
            addresses[slot] = word + (slot - 1) * size
    for index in range(start, stop):
        home = homes[index]
        if home == _UNUSED:
            continue
        # Copying what arrived up to here brings this sum's sources into the cache, in an order that the CPU foresees.
        while copied < home < len(slots):
            if ZERO < slots[copied] < tape.first_slot:
                copy_bytes(result + copied * size, addresses[slots[copied]], size)
            copied += 1
        target = result + home * size if home < len(slots) else spare + (home - len(slots)) * size
        addresses[tape.first_slot + index] = target
        first = tape.starts[index]
        count = tape.starts[index + 1] - first
        for term in range(count):
            gathered[term] = addresses[np.uint32(tape.sources[np.uint64(first + term)])]
        # The addresses are whole, so their origin is 0. A factor takes 2 bytes.
        sum_packets(summer, target, 0, gathered, tape.factors.ctypes.data + 2 * first, count, size)
    if stop < len(homes):
        return copied
    for place in range(len(slots)):  # what is left is a copy of one packet, or zero
        target = result + place * size
        slot = slots[place]
        if slot == ZERO:
            sum_packets(summer, target, 0, gathered, 0, 0, size)  # a sum of no terms
        elif addresses[slot] != target and (place >= copied or slot >= tape.first_slot):
            copy_bytes(target, addresses[slot], size)
    return copied
