"""What a decoder decides from the mask alone: who restores which symbol, when, and by which sums."""

import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from codec.codes.code import Code

from .received import read_zeros
from .tape import MISSING, ZERO, Tape, new_tape, received_slots

ARRIVED = -1
LOST = -2

# For each reading of the grid's edges: whether the receiver knows the degree m1, and m2, of the message.
DEGREES = {
    "known": (True, True),
    "m1": (True, False),
    "m2": (False, True),
    "unknown": (False, False),
    "zero-tail": (False, False),
}


@dataclass(frozen=True)
class Step:
    """One step of a decoder. `Plan.word_step` and `Plan.message_step` say which symbols it restored."""

    algorithm: str  # "2.1", "2.2" or "2.3" of the paper, or "exact"
    action: str  # "decode", "jump", "close gap", "re-encode", "partial" or "eliminate"
    direction: str  # "row" or "column"
    line: int
    reverse: bool = False  # made in a pass from the last line to the first
    blocks: tuple[int, ...] = ()  # the line was decoded in the code [G_s for s in blocks]


@dataclass(frozen=True, eq=False)
class Plan:
    """The steps of a decoder, and for each symbol the index of the step that restored it.

    Symbols that needed no step hold ARRIVED, and those that stay unknown LOST.
    """

    steps: tuple[Step, ...] = field(repr=False)
    message_step: np.ndarray = field(repr=False)  # (R, C, k)
    word_step: np.ndarray = field(repr=False)  # (R+mu1, C+mu2, n); the exact solver restores no parity

    @property
    def known(self) -> np.ndarray:
        """bool (R, C, k): the message symbols that are certain."""
        return self.message_step != LOST


class Progress:
    """A plan in the making: the slot of every symbol known so far, and the tape behind those slots."""

    def __init__(self, code: Code, erased: np.ndarray, degrees: str, record: bool, zeros: Any = None) -> None:
        """With `record` off, every received packet counts as zero, so that no sum is ever written.

        `zeros`, bool (R, C, k), marks message symbols that are known to be zero.
        """
        self.code = code
        self.known_degrees = DEGREES[degrees]
        self.zero_tail = degrees == "zero-tail"
        rows = erased.shape[0] - code.mu1 * self.known_degrees[0]
        columns = erased.shape[1] - code.mu2 * self.known_degrees[1]
        if min(rows, columns) < 1:
            raise ValueError(
                f"a grid of {erased.shape[0]} x {erased.shape[1]} cells holds no message: "
                f"it must be larger than the code's memory, {code.mu1} x {code.mu2}"
            )
        self.tape: Tape = new_tape(code.gf, erased.size)
        self.received = received_slots(erased) if record else -erased.astype(np.int32)
        self.received.ravel()[_unsent_places(code, rows, columns, erased.shape)] = ZERO
        self.message = np.full((rows, columns, code.k), MISSING, np.int32)
        if code.systematic_components:
            self.message[:] = self.received[self.systematic_places]
        if zeros is not None:
            self.message[read_zeros(zeros, self.message.shape)] = ZERO
            if code.systematic_components:
                self.received[self.systematic_places] = self.message
        self.word = self.received.copy()
        self.steps: list[Step] = []
        self.word_step = _first_stamps(self.word)
        self.message_step = _first_stamps(self.message)

    @property
    def systematic_places(self) -> Any:
        """The index of the message inside the word of a systematic code."""
        rows, columns, _ = self.message.shape
        return np.s_[:rows, :columns, as_index(self.code.systematic_components or ())]

    def finish(self) -> Plan:
        if self.code.systematic_components:
            self.word_step[self.systematic_places] = self.message_step
        return Plan(tuple(self.steps), self.message_step, self.word_step)


def as_index(components: tuple[int, ...]) -> slice | list[int]:
    """A slice if they are neighbours in order: that is quicker, and copies nothing."""
    run = range(components[0], components[0] + len(components))
    return slice(run.start, run.stop) if components == tuple(run) else list(components)


@functools.lru_cache(maxsize=16)
def _unsent_places(code: Code, rows: int, columns: int, shape: tuple[int, ...]) -> np.ndarray:
    return np.flatnonzero(~code.sent(rows, columns)[: shape[0], : shape[1]])


def _first_stamps(slots: np.ndarray) -> np.ndarray:
    return np.minimum(slots, ZERO) + np.int32(ARRIVED)  # MISSING gives LOST
