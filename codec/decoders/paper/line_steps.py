"""The 1D steps that the paper's 2D algorithms are built from: one row or column at a time."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from codec.codes.code1d import Code1D
from codec.codes.encoder import Taps, list_taps
from codec.codes.line_codes import e_beta, find_line_code, inverse_filter, line_code_with_message, oriented
from codec.decoders.plan import Progress, Step
from codec.decoders.tape import MISSING, ZERO, Tape, add_term, close_sum, with_room
from codec.kernels.arithmetic import Arithmetic
from codec.kernels.jit import kernel
from codec.kernels.steps import give_way

from .algorithm1 import Slider, may_restart


class Lines:
    """A decoding in progress, seen as rows or as columns.

    Codeword line i is the sum over s of the block G_s times message line i - s. Block s is open while
    that message line is unknown. In a systematic code, a step also uses what has arrived of the message
    lines that it solves for.
    """

    across: "Lines"  # the other direction, while within `both_directions`

    def __init__(self, progress: Progress, direction: str, rule: str) -> None:
        self.progress = progress
        self.direction = direction
        self._rule = rule
        code = progress.code
        # Views, so that both directions see what either restores.
        self.word = oriented(progress.word, direction)
        self.word_step = oriented(progress.word_step, direction)
        self.message = oriented(progress.message, direction)
        self.message_step = oriented(progress.message_step, direction)
        generator = oriented(code.coefficients, direction)
        axis = 0 if direction == "row" else 1
        self.memory = len(generator) - 1
        self.e_beta = e_beta(code, direction)
        self.degree_known = progress.known_degrees[axis]  # so the last message line is known to be last
        self._terminated = progress.zero_tail or progress.known_degrees[1 - axis]
        self._copies = list(code.systematic_components or ())
        self._parity = [component for component in range(code.n) if component not in self._copies]
        self.trials = 0  # runs of Algorithm 1 on the mask of a line with erasures
        self.repairs = 0  # and on the symbols of such a line
        self._taps = list_taps(generator)
        self.erasures = _count_missing(self.word)  # in each line of the codeword
        self.unknowns = _count_missing(self.message)  # in each line of the message
        self._unsure = range(len(self.message))  # the message lines outside it are known
        self._sliders: dict[tuple[int, ...], Slider | None] = {}
        self._tried: dict[tuple[int, tuple[int, ...]], tuple[int, int]] = {}  # the latest answers of `_trial`

    @property
    def finished(self) -> bool:
        return self.first_unknown(reverse=False) is None

    def first_unknown(self, reverse: bool) -> int | None:
        """The first message line, or the last, that is not yet known. No known line is looked at twice."""
        while self._unsure:
            line = self._unsure[-1] if reverse else self._unsure[0]
            if self.unknowns[line]:
                return line
            self._unsure = self._unsure[:-1] if reverse else self._unsure[1:]
        return None

    def open_blocks(self, line: int) -> tuple[int, ...]:
        """The s, highest first, for which message line `line` - s is not yet known."""
        first = max(0, line - self.memory)
        counts = self.unknowns[first : line + 1].tolist()
        return tuple(line - first - offset for offset, count in enumerate(counts) if count)

    def lines_with(self, fewest_open: int, most_open: int) -> list[int]:
        """The codeword lines whose number of open blocks lies in that range."""
        opened = np.convolve(self.unknowns > 0, np.ones(self.memory + 1, int))[: len(self.word)]
        return np.flatnonzero((fewest_open <= opened) & (opened <= most_open)).tolist()

    def decode(self, line: int, algorithm: str, action: str, reverse: bool) -> bool:
        """If Algorithm 1 restores all of a line, find its message lines and re-encode what they determine."""
        blocks = self.open_blocks(line)
        slider = self._slider(blocks)
        if slider is None:
            return False
        _, left = self._trial(line, blocks, slider)
        if left > 0:
            return False
        if not self._copies and not self._terminated and _looks_ahead(slider.code):
            return False  # the message would need cells past the line's end
        self.progress.steps.append(Step(algorithm, action, self.direction, line, reverse, blocks))
        repaired = self._repair(line, blocks, slider)
        if not self._copies:  # with copies, the repaired word already begins with the message lines
            repaired = self._invert(line, blocks, slider.code, repaired)
        self._learn_messages(line, blocks, repaired)
        self._encode_line(line)
        nearby = range(max(0, line - self.memory), min(line + self.memory + 1, len(self.word)))
        self.re_encode(algorithm, reverse, nearby)
        return True

    def decode_partly(self, line: int) -> bool:
        """Keep what Algorithm 1 restores of a line, with restarts. True if that is anything."""
        blocks = self.open_blocks(line)
        slider = self._slider(blocks)
        if slider is None:
            return False
        erasures, left = self._trial(line, blocks, slider)
        if left == erasures:
            return False
        self.progress.steps.append(Step("2.3", "partial", self.direction, line, blocks=blocks))
        repaired = self._repair(line, blocks, slider)
        if self._copies:
            remainder = np.full(self.word.shape[1:], MISSING, np.int32)
            remainder[:, self._parity] = repaired[:, slider.code.k :]
            self._learn_messages(line, blocks, repaired)
        else:
            remainder = repaired
        # Add the known message lines back, which `_repair` took out.
        slots = self.word[line].copy()
        self._convolve(slots, remainder, self._taps, self._known_lines(line, blocks))
        self._learn_word(line, slots)
        return True

    def re_encode(self, algorithm: str, reverse: bool, among: Iterable[int]) -> None:
        """Fill each of these codeword lines whose message lines are all known."""
        for line in among:
            if self.erasures[line] and not self.open_blocks(line):
                self.progress.steps.append(Step(algorithm, "re-encode", self.direction, line, reverse))
                self._encode_line(line)

    def _slider(self, blocks: tuple[int, ...]) -> Slider | None:
        """Algorithm 1 in the line code of these open blocks, if they generate one."""
        if blocks not in self._sliders:
            find = line_code_with_message if self._copies else find_line_code
            code = find(self.progress.code, self.direction, blocks)
            if code is None:
                self._sliders[blocks] = None
            else:
                restart = may_restart(code, len(blocks), self._rule)
                self._sliders[blocks] = Slider(code, self._terminated, self._rule, restart)
        return self._sliders[blocks]

    def _line_word(self, line: int, blocks: tuple[int, ...], slots: np.ndarray) -> np.ndarray:
        """The slots (cells, n) of a line as a word of its line code."""
        if not self._copies:
            return slots
        length, k = self.message.shape[1:]
        word = np.full((len(slots), len(blocks) * k + len(self._parity)), ZERO, np.int32)
        for index, block in enumerate(blocks):
            word[:length, index * k : (index + 1) * k] = self.message[line - block]
        word[:, len(blocks) * k :] = slots[:, self._parity]
        return word

    def _trial(self, line: int, blocks: tuple[int, ...], slider: Slider) -> tuple[int, int]:
        """The erasures before and after Algorithm 1, on the mask. A line that has not changed is not tried again."""
        erasures = int(self.erasures[line])
        if self._copies:  # block 0's message line is in the line itself
            erasures += sum(int(self.unknowns[line - block]) for block in blocks if block)
        erasures_when_tried, _ = self._tried.get((line, blocks), (None, None))
        if erasures_when_tried != erasures:
            give_way()
            # Every known slot becomes ZERO, so that no sum is written.
            mask = np.minimum(self._line_word(line, blocks, self.word[line]), ZERO, order="C")
            if erasures:
                self.trials += 1
                slider.run_on_mask(self.progress.tape, mask)
            self._tried[line, blocks] = (erasures, int(np.count_nonzero(mask)))
        return self._tried[line, blocks]

    def _known_lines(self, line: int, blocks: tuple[int, ...]) -> np.ndarray:
        """Slots (memory+1, length, k): entry s is message line `line` - s, or zero if s is open."""
        known = np.full((self.memory + 1, *self.message.shape[1:]), ZERO, np.int32)
        for block in range(max(0, line - len(self.message) + 1), min(self.memory, line) + 1):
            if block not in blocks:
                known[block] = self.message[line - block]
        return known

    def _repair(self, line: int, blocks: tuple[int, ...], slider: Slider) -> np.ndarray:
        """The line less its known message lines, as a word of its line code, after Algorithm 1."""
        remainder = np.full(self.word.shape[1:], MISSING, np.int32)
        self._convolve(remainder, self.word[line].copy(), self._taps, self._known_lines(line, blocks))
        word = self._line_word(line, blocks, remainder)
        erasures, _ = self._tried[line, blocks]
        if erasures:
            self.repairs += 1
        self.progress.tape = slider.run(self.progress.tape, word)
        return word

    def _invert(self, line: int, blocks: tuple[int, ...], code: Code1D, word: np.ndarray) -> np.ndarray:
        """From a whole word of a line code to slots that begin with its message lines."""
        work = np.full((2, *word.shape), ZERO, np.int32)  # the word, then the message lines
        work[0] = word
        work[1, : self.message.shape[1], : code.k] = np.hstack([self.message[line - block] for block in blocks])
        taps, _ = inverse_filter(code)
        self._convolve(work[1], np.zeros_like(word), taps, work)
        return work[1]

    def _encode_line(self, line: int) -> None:
        if self.erasures[line]:
            give_way()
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

    def _learn_messages(self, line: int, blocks: tuple[int, ...], slots: np.ndarray) -> None:
        """`slots` (cells, ...) begins with the message lines of `blocks`."""
        length, k = self.message.shape[1:]
        for index, block in enumerate(blocks):
            own = line - block
            cells = self._fill(self.message[own], self.message_step[own], slots[:length, index * k : (index + 1) * k])
            self.unknowns[own] -= len(cells)
            self.across.unknowns -= np.bincount(cells, minlength=length)
            if self._copies:
                repeated = self.word[own].copy()
                repeated[:length, self._copies] = self.message[own]
                self._learn_word(own, repeated)

    def _fill(self, target: np.ndarray, stamps: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Take over the new symbols of a line as the latest step's; return the cell of each."""
        new = np.nonzero((target == MISSING) & (slots != MISSING))
        target[new] = slots[new]
        stamps[new] = len(self.progress.steps) - 1
        return new[0]


@contextmanager
def both_directions(progress: Progress, rule: str) -> Iterator[dict[str, Lines]]:
    rows, columns = Lines(progress, "row", rule), Lines(progress, "column", rule)
    rows.across, columns.across = columns, rows
    try:
        yield {"row": rows, "column": columns}
    finally:
        del rows.across, columns.across  # or they would keep each other, and the tape, until a garbage collection


def _looks_ahead(code: Code1D) -> bool:
    """Whether a cell of the message can be found only with later cells of the codeword."""
    _, ahead = inverse_filter(code)
    return ahead > 0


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
