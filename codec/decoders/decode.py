"""Decoding: plan on the mask alone, then run the plan over the lanes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from codec.codes.arguments import check_choice
from codec.codes.code import Code
from codec.codes.line_codes import DIRECTIONS

from .catalogue import DECODERS
from .contradictions import check_agreement
from .execute import execute
from .paper.algorithm1 import RULES
from .paper.algorithm2 import algorithm_2_one_way
from .paper.line_steps import both_directions
from .plan import DEGREES, Plan, Progress
from .received import WORD_AXES, check_is_code, read_mask, read_word, without_mask
from .tape import Tape, trimmed


@dataclass(frozen=True, eq=False)
class Decoded:
    """What `decode` gives, for a message of R rows and C columns of cells.

    Attributes
    ----------
    message : numpy.ndarray
        (R, C, k, lanes): certain where `known` is True, and zero elsewhere. A galois array if the word was one.
    known : numpy.ndarray
        Booleans (R, C, k): the symbols that arrived or were restored. `known.all()` says that decoding is complete.
    plan : Plan
        The decoder's steps, and which of them restored each symbol.
    """

    message: np.ndarray
    known: np.ndarray
    plan: Plan

    def __repr__(self) -> str:
        known = f"{np.count_nonzero(self.known)} of {self.known.size}"
        return f"<Decoded message of shape {self.message.shape}; symbols known: {known}>"


def decode(
    code: Code,
    word: Any,
    erased: Any,
    method: str = "auto",
    *,
    degrees: str = "known",
    first: str = "column",
    rule: str = "rank",
    zeros: Any = None,
    check: bool = True,
) -> Decoded:
    """Restore as much of a message as possible from a codeword with erasures.

    Too many erasures raise no error: the result says which symbols are known. In the shapes, the message has R rows
    and C columns of cells, and n, k and the memory mu1 and mu2 are the code's.

    The word must be a codeword from its first row and column on, with no wrong symbol. One that contradicts itself
    raises an error: see `check`, and the notes for a window cut out of a codeword.

    Parameters
    ----------
    code : Code
        The code that made the codeword.
    word : galois array or array_like of int
        The codeword as received, (R+mu1, C+mu2, n, lanes). Its erased places are never read.
        In a NumPy masked array, each symbol with a masked lane is erased too.
    erased : array_like of bool, or of 0 and 1
        (R+mu1, C+mu2, n), True where a symbol is erased.
    method : {"auto", "paper", "exact"}, default "auto"
        "paper" is Lieb and Pinto's Algorithm 2. "exact" restores every symbol that the received data determines.
        "auto" runs the first, and then the second on what is left.
    degrees : {"known", "m1", "m2", "unknown", "zero-tail"}, default "known"
        What the receiver knows of the message's degrees m1 = R - 1 and m2 = C - 1: both, one of them, or neither.
        With "zero-tail" it knows only that the codeword is zero past the grid. Along an axis of unknown degree, the
        message is as long as the grid.
    first : {"column", "row"}, default "column"
        The direction that Algorithm 2 starts with.
    rule : {"rank", "distance"}, default "rank"
        When Algorithm 2 accepts a window of a line: see `algorithm_1`. "distance" is the printed rule.
    zeros : array_like of bool, or of 0 and 1, optional
        (R, C, k), True at message symbols that the receiver knows to be zero, such as padding.
    check : bool, default True
        Whether to encode the restored message again, and compare it with what arrived. A true codeword always passes.
        If all is restored, every word that belongs to no codeword is caught. If only a part is, a received symbol is
        compared only where all the message symbols in its sum are known, so a contradiction among the others is
        missed. An error that makes the received symbols fit another codeword can never be caught.
        False saves that time, and is safe where the channel only erases.

    Returns
    -------
    Decoded
        With `message` (R, C, k, lanes), `known` (R, C, k) and `plan`.

    Raises
    ------
    NotACodewordError
        If a received symbol, or a zero of "zero-tail", contradicts the restored message, unless `check` is False.
    ValueError
        If an option is none of its choices, the shapes do not fit the code or each other, the grid is too small to
        hold a message, `zeros` is no mask, or a received symbol lies outside the code's field.
    TypeError
        If `code` is not a `Code`, `erased` is no mask, or `word` does not hold integers.

    Notes
    -----
    A window cut out of a codeword also depends on message cells above it and to its left. To decode it, put mu1 erased
    rows above it and mu2 erased columns to its left, and pass `degrees="unknown"`. Then `message[mu1:, mu2:]` and
    `known[mu1:, mu2:]` belong to the window's cells. If the code is not systematic, a window may determine none.

    Examples
    --------
    >>> code = Code([[[[1], [1]], [[0], [1]]]], field=8)  # G = (1, 1 + z2)
    >>> word = code.encode([[[[5]], [[6]]]])
    >>> erased = np.array([[[True, True], [False, False], [False, False]]])
    >>> decode(code, word * ~erased[..., None], erased).message.ravel().tolist()
    [5, 6]
    """
    _check_options(code, method, degrees, first, rule)
    symbols, mask = read_word(code.gf, word, erased, WORD_AXES, code.n)
    progress = Progress(code, mask, degrees, record=True, zeros=zeros)
    plan = _run(progress, method, first, rule)
    message = execute(code.gf, progress.tape, symbols, progress.message)
    if check:
        check_agreement(code, symbols, mask, message, plan.known, progress.zero_tail)
    return Decoded(code.gf.like(message, without_mask(word)), plan.known, plan)


class Schedule(NamedTuple):
    """A plan with its sums. It decodes any number of words that have the same erasures."""

    plan: Plan
    tape: Tape
    slots: np.ndarray  # (R, C, k): where on the tape each message symbol is

    @classmethod
    def of(cls, code: Code, erased: np.ndarray, method: str, zeros: np.ndarray) -> "Schedule":
        progress = Progress(code, erased, "known", record=True, zeros=zeros)
        plan = _run(progress, method, first="column", rule="rank")
        return cls(plan, trimmed(progress.tape), progress.message)

    def decode(self, code: Code, word: np.ndarray) -> Decoded:
        """As `decode` would with `check=False`. `word` is (R+mu1, C+mu2, n, lanes), as `Code.encode` gives it."""
        return Decoded(execute(code.gf, self.tape, word, self.slots), self.plan.known, self.plan)


def decode_one_way(code: Code, word: Any, erased: Any, direction: str, degrees: str, rule: str) -> Decoded:
    """As `decode` by the paper's algorithm, but along rows alone or columns alone, and with no check."""
    symbols, mask = read_word(code.gf, word, erased, WORD_AXES, code.n)
    progress = Progress(code, mask, degrees, record=True)
    with both_directions(progress, rule) as lines:
        algorithm_2_one_way(lines[direction])
    plan = progress.finish()
    return Decoded(execute(code.gf, progress.tape, symbols, progress.message), plan.known, plan)


def make_plan(
    code: Code,
    erased: Any,
    method: str = "auto",
    *,
    degrees: str = "known",
    first: str = "column",
    rule: str = "rank",
    zeros: Any = None,
) -> Plan:
    """The plan that `decode` would follow. What can be restored depends only on where the erasures are.

    Parameters
    ----------
    code : Code
        The code, whose memory is mu1 and mu2.
    erased : array_like of bool, or of 0 and 1
        (R+mu1, C+mu2, n) for a message of R x C cells. True where a symbol is erased.
    method, degrees, first, rule, zeros
        As for `decode`.

    Returns
    -------
    Plan
        Its `known` (R, C, k) marks the message symbols that `decode` would give.

    Raises
    ------
    ValueError
        If an option is none of its choices, a shape does not fit the code, the grid is too small to hold a message,
        or `zeros` is no mask.
    TypeError
        If `code` is not a `Code`, or `erased` is no mask.

    Examples
    --------
    >>> from codec import default_code
    >>> erased = np.zeros((12, 12, 2), bool)
    >>> erased[2:6] = True  # as many rows as the memory
    >>> bool(make_plan(default_code(), erased).known.all())
    True
    """
    _check_options(code, method, degrees, first, rule)
    progress = Progress(code, read_mask(erased, WORD_AXES, code.n), degrees, record=False, zeros=zeros)
    return _run(progress, method, first, rule)


def _run(progress: Progress, method: str, first: str, rule: str) -> Plan:
    for stage in DECODERS[method].stages:
        stage.run(progress, first, rule)
    return progress.finish()


def _check_options(code: Code, method: str, degrees: str, first: str, rule: str) -> None:
    check_is_code(code)
    check_choice("method", method, DECODERS)
    check_choice("degrees", degrees, DEGREES)
    check_choice("first", first, DIRECTIONS)
    check_choice("rule", rule, RULES)
