"""The arithmetic of a plan: a list of sums, each of the form new slot = sum of factor * slot.

A slot names a packet. 0 is the zero packet, the next slots are the places of the received word
in order, and every sum makes one more. Planners move slot numbers about and never see a value.
"""

from typing import Any, NamedTuple

import numpy as np

from codec.algebra.fields import Field
from codec.kernels.jit import helper

MISSING = -1  # in place of a slot: the packet is not known
ZERO = 0  # the slot of the zero packet
SUMS, TERMS = 0, 1  # indices of Tape.used


class Tape(NamedTuple):
    """Sum s has the terms starts[s] to starts[s + 1], and makes the slot first_slot + s."""

    starts: np.ndarray
    sources: np.ndarray  # for each term: its slot
    factors: np.ndarray  # for each term: what that slot is multiplied by
    used: np.ndarray  # how many sums, and how many terms, are written
    first_slot: int


def new_tape(field: Field, places: int) -> Tape:
    """An empty tape for a word with `places` symbols."""
    return Tape(
        starts=np.zeros(1, np.int64),
        sources=np.empty(0, np.int32),
        factors=field.zeros(0),
        used=np.zeros(2, np.int64),
        first_slot=places + 1,
    )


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


def trimmed(tape: Tape) -> Tape:
    """A copy without the room that was left, for keeping."""
    sums, terms = tape.used.tolist()
    return tape._replace(
        starts=tape.starts[: sums + 1].copy(), sources=tape.sources[:terms].copy(), factors=tape.factors[:terms].copy()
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
    return slots | mask_slots(erased)  # MISSING has every bit set


def mask_slots(erased: np.ndarray) -> np.ndarray:
    """int32, of the shape of `erased`: MISSING where it is True, and ZERO elsewhere."""
    return -erased.astype(np.int32)  # True becomes -1; quicker than np.where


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
    """Forget the terms of the open sum."""
    tape.used[TERMS] = tape.starts[tape.used[SUMS]]


@helper
def close_sum(tape: Tape) -> int:
    """End the open sum and return its slot. An empty sum or a plain copy costs nothing."""
    sums = tape.used[SUMS]
    first = tape.starts[sums]
    count = tape.used[TERMS] - first
    if count == 0:
        return ZERO
    if count == 1 and tape.factors[first] == 1:
        drop_sum(tape)
        return tape.sources[first]
    tape.starts[sums + 1] = first + count
    tape.used[SUMS] = sums + 1
    return tape.first_slot + sums
