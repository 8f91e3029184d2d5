"""What a decoder decides from the mask alone: who restores which symbol, when, and by which sums."""

import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from codec.codes.code import Code

from .received import read_zeros
from .tape import MISSING, ZERO, Tape, mask_slots, new_tape, received_slots

# What Plan.message_step and Plan.word_step hold for a symbol that no step restored.
ARRIVED = -1  # it needed none: it was received, or is known to be zero
LOST = -2  # it stays unknown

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
    """One step of a decoder. `Plan.word_step` and `Plan.message_step` say which symbols it restored.

    Attributes
    ----------
    algorithm : str
        "2.1", "2.2" or "2.3" of the paper, or "exact".
    action : str
        "decode": Algorithm 1 restored a whole line, which gave lines of the message.
        "jump": the same, for a line ahead of the place where decoding was stuck.
        "close gap": the same, working back through the lines that a jump left out.
        "re-encode": a line was filled in from message lines that are all known.
        "partial": Algorithm 1 restored what it could of a line.
        "eliminate": the exact solver took in the equations of a line.
    direction : str
        "row" or "column".
    line : int
        The number of that row or column of the codeword, from 0.
    reverse : bool
        Whether the step was made in a pass from the last line to the first.
    blocks : tuple of int
        The line was decoded in the code [G_s for s in blocks], for the message lines `line` - s: see `line_code`.
        Empty for "re-encode" and "eliminate".
    """

    algorithm: str
    action: str
    direction: str
    line: int
    reverse: bool = False
    blocks: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Plan:
    """The steps of a decoder, and which of them restored each symbol. `decode` and `make_plan` give one.

    In the shapes, the message has R rows and C columns of cells, and n, k and the memory mu1 and mu2 are the code's.

    Attributes
    ----------
    steps : tuple of Step
        In the order in which they were made.
    message_step : numpy.ndarray
        Integers (R, C, k): for each message symbol, the index in `steps` of the step that restored it. It is ARRIVED
        if the symbol needed no step, and LOST if it stays unknown.
    word_step : numpy.ndarray
        Integers (R+mu1, C+mu2, n): the same for the codeword. The exact solver restores only the message, so the
        other erased symbols that it meets stay LOST.
    """

    steps: tuple[Step, ...]
    message_step: np.ndarray
    word_step: np.ndarray

    def __repr__(self) -> str:
        arrived = np.count_nonzero(self.message_step == ARRIVED)
        lost = np.count_nonzero(self.message_step == LOST)
        restored = self.message_step.size - arrived - lost
        return f"<Plan steps={len(self.steps)}; message symbols: {arrived} arrived, {restored} restored, {lost} lost>"

    @property
    def known(self) -> np.ndarray:
        """Booleans (R, C, k): the message symbols that arrived or were restored, and so are certain."""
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
        # Where its degree is known, the message ends before the tail. Elsewhere it may fill the grid.
        knows_m1, knows_m2 = self.known_degrees
        rows = erased.shape[0] - code.mu1 if knows_m1 else erased.shape[0]
        columns = erased.shape[1] - code.mu2 if knows_m2 else erased.shape[1]
        if min(rows, columns) < 1:
            raise ValueError(
                f"a grid of {erased.shape[0]} x {erased.shape[1]} cells holds no message: "
                f"it must be larger than the code's memory, {code.mu1} x {code.mu2}"
            )
        self.tape: Tape = new_tape(code.gf, erased.size)
        self.received = received_slots(erased) if record else mask_slots(erased)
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
    """ARRIVED for each known slot, and LOST for each that is MISSING."""
    return np.minimum(slots, ZERO) + np.int32(ARRIVED)  # as MISSING + ARRIVED is LOST; quicker than np.where
