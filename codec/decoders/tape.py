"""The arithmetic of a plan: a list of sums, each of the form new slot = sum of factor * slot.

A slot names a packet. 0 is the zero packet, the next slots are the places of the received word
in order, and every sum makes one more. Planners move slot numbers about and never see a value.
"""

from typing import Any, NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.jit import helper

MISSING = -1
ZERO = 0
SUMS, TERMS = 0, 1  # indices of Tape.used


class Tape(NamedTuple):
    """Sum s has the terms starts[s] to starts[s + 1], and makes the slot first_slot + s."""

    starts: np.ndarray
    sources: np.ndarray
    factors: np.ndarray
    used: np.ndarray
    first_slot: int


def new_tape(field: Field, places: int) -> Tape:
    """An empty tape for a word with `places` symbols."""
    return Tape(np.zeros(1, np.int64), np.empty(0, np.int32), field.zeros(0), np.zeros(2, np.int64), places + 1)


def with_room(tape: Tape, sums: int, terms: int) -> Tape:
    """The tape, moved if need be, with room for that much more. Kernels do not check bounds."""
    used_sums, used_terms = tape.used.tolist()
    if used_sums + sums < len(tape.starts) and used_terms + terms <= len(tape.sources):
        return tape
    return tape._replace(
        starts=grown(tape.starts, used_sums + 1, sums),
        sources=grown(tape.sources, used_terms, terms),
        factors=grown(tape.factors, used_terms, terms),
    )


def grown(array: np.ndarray, used: int, more: int) -> np.ndarray:
    """An array that starts with array[:used] and has at least `more` further, unset entries."""
    if used + more <= len(array):
        return array
    larger = np.empty(max(used + more, 2 * len(array)), array.dtype)
    larger[:used] = array[:used]
    return larger


def received_slots(erased: np.ndarray) -> np.ndarray:
    """int32, of the shape of `erased`: each place's own slot, or MISSING."""
    slots = np.arange(1, erased.size + 1, dtype=np.int32).reshape(erased.shape)
    return slots | -erased.astype(np.int32)


@helper
def add_term(tape: Tape, slot: int, factor: Any) -> None:
    """Add factor * slot to the open sum."""
    if slot != ZERO and factor != 0:
        term = tape.used[TERMS]
        tape.sources[term] = slot
        tape.factors[term] = factor
        tape.used[TERMS] = term + 1


@helper
def drop_sum(tape: Tape) -> None:
    tape.used[TERMS] = tape.starts[tape.used[SUMS]]


@helper
def close_sum(tape: Tape) -> int:
    """End the open sum and return its slot. An empty sum or a plain copy costs nothing."""
    sums = tape.used[SUMS]
    first, count = tape.starts[sums], tape.used[TERMS] - tape.starts[sums]
    if count == 0:
        return ZERO
    if count == 1 and tape.factors[first] == 1:
        drop_sum(tape)
        return tape.sources[first]
    tape.starts[sums + 1] = first + count
    tape.used[SUMS] = sums + 1
    return tape.first_slot + sums
