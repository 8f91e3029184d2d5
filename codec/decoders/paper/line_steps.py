"""The 1D steps that the paper's 2D algorithms are built from: one row or column at a time."""

from collections.abc import Iterable

import numpy as np

from codec.codes.code1d import Code1D
from codec.codes.encoder import Taps, list_taps
from codec.codes.line_codes import e_beta, find_line_code, inverse_filter, oriented
from codec.decoders.plan import Progress, Step
from codec.decoders.tape import MISSING, ZERO, Tape, add_term, close_sum, with_room
from codec.kernels.arithmetic import Arithmetic
from codec.kernels.jit import kernel

from .algorithm1 import may_restart, slide


class Lines:
    """A decoding in progress, seen as rows or as columns.

    Codeword line i is the sum over s of G_s times message line i - s.
    """

    across: "Lines"  # the other direction, set by `both_directions`

    def __init__(self, progress: Progress, direction: str, rule: str) -> None:
        self.progress, self.direction, self._rule = progress, direction, rule
        code, axis = progress.code, int(direction == "column")
        self.word, self.word_step, self.message, self.message_step, generator = (
            oriented(array, direction)
            for array in (
                progress.word,
                progress.word_step,
                progress.message,
                progress.message_step,
                code.coefficients,
            )
        )
        self.memory = len(generator) - 1
        self.e_beta = e_beta(code, direction)
        self.degree_known = progress.known_degrees[axis]  # so the last message line is known to be last
        self._terminated = progress.zero_tail or progress.known_degrees[1 - axis]
        self._taps = list_taps(generator)
        self.erasures = _count_missing(self.word)
        self.unknowns = _count_missing(self.message)
        self._unsure = range(len(self.message))  # the message lines outside it are known
        self._tried: dict[tuple[int, tuple[int, ...], bool], tuple[int, int]] = {}

    @property
    def finished(self) -> bool:
        return self.first_unknown(False) is None

    def first_unknown(self, reverse: bool) -> int | None:
        """The first message line, or the last, that is not yet known. No known line is looked at twice."""
        while self._unsure and not self.unknowns[self._unsure[-reverse]]:
            self._unsure = self._unsure[:-1] if reverse else self._unsure[1:]
        return self._unsure[-reverse] if self._unsure else None

    def open_blocks(self, line: int) -> tuple[int, ...]:
        """The s, highest first, for which message line `line` - s is not yet known."""
        first = max(0, line - self.memory)
        counts = self.unknowns[first : line + 1].tolist()
        return tuple(line - first - offset for offset, count in enumerate(counts) if count)

    def damaged_lines(self, fewest_open: int, most_open: int) -> list[int]:
        """The codeword lines with erasures whose number of open blocks lies in that range."""
        opened = np.convolve(self.unknowns > 0, np.ones(self.memory + 1, int))[: len(self.word)]
        return np.flatnonzero((self.erasures > 0) & (fewest_open <= opened) & (opened <= most_open)).tolist()

    def decode(self, line: int, algorithm: str, action: str, reverse: bool) -> bool:
        """If Algorithm 1 restores all of a line, find its message lines and re-encode what they determine."""
        blocks = self.open_blocks(line)
        code = find_line_code(self.progress.code, self.direction, blocks)
        if code is None or self._erasures_left(line, blocks, code, False) > 0:
            return False
        taps, ahead = inverse_filter(code)
        if ahead and not self._terminated:
            return False
        self.progress.steps.append(Step(algorithm, action, self.direction, line, reverse, blocks))
        length, k = self.message.shape[1:]
        work = np.full((2, self.word.shape[1], code.n), ZERO, np.int32)  # the word, then the message lines
        work[0] = self._repaired_remainder(line, code, self._known_lines(line, blocks), False)
        work[1, :length, : code.k] = np.hstack([self.message[line - block] for block in blocks])
        self._convolve(work[1], np.zeros_like(work[1]), taps, work)
        for index, block in enumerate(blocks):
            self._learn_message(line - block, work[1, :length, index * k : (index + 1) * k])
        self._encode_line(line)
        self.re_encode(
            algorithm, reverse, range(max(0, line - self.memory), min(line + self.memory + 1, len(self.word)))
        )
        return True

    def decode_partly(self, line: int) -> bool:
        """Keep what Algorithm 1 restores of a line, with restarts. True if that is anything."""
        blocks = self.open_blocks(line)
        code = find_line_code(self.progress.code, self.direction, blocks)
        if (
            code is None
            or self._erasures_left(line, blocks, code, restart := may_restart(code, len(blocks), self._rule))
            == self.erasures[line]
        ):
            return False
        self.progress.steps.append(Step("2.3", "partial", self.direction, line, False, blocks))
        known, slots = self._known_lines(line, blocks), self.word[line].copy()
        self._convolve(slots, self._repaired_remainder(line, code, known, restart), self._taps, known)
        self._learn_word(line, slots)
        self._tried[line, blocks, restart] = (self.erasures[line], self.erasures[line])
        if (components := self.progress.code.systematic_components) and line < len(self.message):
            self._learn_message(line, slots[: self.message.shape[1], components])
        return True

    def re_encode(self, algorithm: str, reverse: bool, among: Iterable[int]) -> None:
        """Fill each of these codeword lines whose message lines are all known."""
        for line in among:
            if self.erasures[line] and not self.open_blocks(line):
                self.progress.steps.append(Step(algorithm, "re-encode", self.direction, line, reverse))
                self._encode_line(line)

    def _erasures_left(self, line: int, blocks: tuple[int, ...], code: Code1D, restart: bool) -> int:
        """After Algorithm 1, by a trial on the mask. A line that has not changed is not tried again."""
        erasures, left = self._tried.get((line, blocks, restart), (None, 0))
        if erasures != self.erasures[line]:
            mask = np.minimum(self.word[line], ZERO, order="C")  # zero packets leave the tape as it is
            self.progress.tape = slide(code, self.progress.tape, mask, self._terminated, self._rule, restart)
            left = int(np.count_nonzero(mask))
            self._tried[line, blocks, restart] = (self.erasures[line], left)
        return left

    def _known_lines(self, line: int, blocks: tuple[int, ...]) -> np.ndarray:
        """Slots (memory+1, length, k): entry s is message line `line` - s, or zero if s is open."""
        known = np.full((self.memory + 1, *self.message.shape[1:]), ZERO, np.int32)
        for block in range(max(0, line - len(self.message) + 1), min(self.memory, line) + 1):
            if block not in blocks:
                known[block] = self.message[line - block]
        return known

    def _repaired_remainder(self, line: int, code: Code1D, known: np.ndarray, restart: bool) -> np.ndarray:
        """Slots (cells, n): the line less its known message lines, after Algorithm 1."""
        remainder = np.full(self.word.shape[1:], MISSING, np.int32)
        self._convolve(remainder, self.word[line].copy(), self._taps, known)
        self.progress.tape = slide(code, self.progress.tape, remainder, self._terminated, self._rule, restart)
        return remainder

    def _encode_line(self, line: int) -> None:
        slots = self.word[line].copy()
        self._convolve(slots, np.zeros_like(slots), self._taps, self._known_lines(line, ()))
        self._learn_word(line, slots)

    def _convolve(self, target: np.ndarray, base: np.ndarray, taps: Taps, lines: np.ndarray) -> None:
        progress = self.progress
        progress.tape = with_room(progress.tape, target.size, target.size + len(target) * len(taps.factors))
        _convolve(progress.code.gf.arithmetic, progress.tape, target, base, taps, lines)

    def _learn_word(self, line: int, slots: np.ndarray) -> None:
        cells = self._fill(self.word[line], self.word_step[line], slots)
        self.erasures[line] -= len(cells)
        self.across.erasures -= np.bincount(cells, minlength=len(slots))

    def _learn_message(self, line: int, slots: np.ndarray) -> None:
        cells = self._fill(self.message[line], self.message_step[line], slots)
        self.unknowns[line] -= len(cells)
        self.across.unknowns -= np.bincount(cells, minlength=len(slots))
        if components := self.progress.code.systematic_components:
            repeated = self.word[line].copy()
            repeated[: len(slots), components] = self.message[line]
            self._learn_word(line, repeated)

    def _fill(self, target: np.ndarray, stamps: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Take over the new symbols of a line as the latest step's; return the cell of each."""
        new = np.nonzero((target == MISSING) & (slots != MISSING))
        target[new] = slots[new]
        stamps[new] = len(self.progress.steps) - 1
        return new[0]


def both_directions(progress: Progress, rule: str) -> dict[str, Lines]:
    rows, columns = Lines(progress, "row", rule), Lines(progress, "column", rule)
    rows.across, columns.across = columns, rows
    return {"row": rows, "column": columns}


def _count_missing(slots: np.ndarray) -> np.ndarray:
    return (slots == MISSING).reshape(len(slots), -1).sum(axis=1)


@kernel
def _convolve(
    field: Arithmetic, tape: Tape, target: np.ndarray, base: np.ndarray, taps: Taps, lines: np.ndarray
) -> None:
    """Where target (cells, m) is missing and base is not: target = base + taps applied to `lines`."""
    for cell in range(len(target)):
        for component in range(target.shape[1]):
            if target[cell, component] == MISSING and base[cell, component] != MISSING:
                add_term(tape, base[cell, component], 1)
                for tap in range(taps.starts[component], taps.starts[component + 1]):
                    earlier = cell - taps.across[tap]
                    if 0 <= earlier < lines.shape[1]:
                        add_term(tape, lines[taps.down[tap], earlier, taps.source[tap]], taps.factors[tap])
                target[cell, component] = close_sum(tape)
