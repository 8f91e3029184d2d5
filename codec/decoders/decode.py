"""Decoding: plan on the mask alone, then run the plan over the lanes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from codec.codes.arguments import check_choice
from codec.codes.code import Code
from codec.codes.line_codes import DIRECTIONS

from .exact.batch import solve_exactly
from .execute import execute
from .paper.algorithm1 import RULES
from .paper.algorithm2 import algorithm_2
from .paper.line_steps import both_directions
from .plan import DEGREES, Plan, Progress
from .received import read_mask, read_word

METHODS = ("auto", "paper", "exact")
_AXES = ("R+mu1", "C+mu2")


@dataclass(frozen=True, eq=False)
class Decoded:
    """`message` (R, C, k, lanes) is certain where `known` (R, C, k) is True, and zero elsewhere."""

    message: np.ndarray
    known: np.ndarray
    plan: Plan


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
) -> Decoded:
    """Restore the message from `word` (R+mu1, C+mu2, n, lanes), never reading where `erased` is True.

    `method` is "paper" (Lieb and Pinto's Algorithm 2), "exact" (every symbol that the received
    data determines) or "auto" (the first, then the second on what is left).

    `degrees` says what the receiver knows of the message's size: "known", only "m1" or "m2",
    "unknown", or "zero-tail" (unknown, but the codeword is zero past the grid). Along an axis of
    unknown degree the message is as long as the grid. Algorithm 2 starts with the direction `first`,
    and accepts a window by its "rank" or, as printed, by the column "distance" (`rule`).

    `zeros`, bool (R, C, k), marks message symbols that the receiver knows to be zero, such as padding.

    >>> code = Code([[[[1], [1]], [[0], [1]]]], field=8)  # G = (1, 1 + z2)
    >>> word = code.encode([[[[5]], [[6]]]])
    >>> erased = np.array([[[True, True], [False, False], [False, False]]])
    >>> decode(code, word * ~erased[..., None], erased).message.ravel().tolist()
    [5, 6]
    """
    _check_options(code, method, degrees, first, rule)
    symbols, mask = read_word(code.gf, word, erased, _AXES, code.n)
    progress = Progress(code, mask, degrees, record=True, zeros=zeros)
    plan = _run(progress, method, first, rule)
    message = execute(code.gf, progress.tape, symbols, progress.message)
    return Decoded(code.gf.like(message, word), plan.known, plan)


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
    """The plan that `decode` would follow. It needs only the mask, bool (R+mu1, C+mu2, n).

    >>> from codec import default_code
    >>> erased = np.zeros((12, 12, 2), bool)
    >>> erased[2:6] = True  # as many rows as the memory
    >>> bool(make_plan(default_code(), erased).known.all())
    True
    """
    _check_options(code, method, degrees, first, rule)
    progress = Progress(code, read_mask(erased, _AXES, code.n), degrees, record=False, zeros=zeros)
    return _run(progress, method, first, rule)


def _run(progress: Progress, method: str, first: str, rule: str) -> Plan:
    if method != "exact":
        algorithm_2(both_directions(progress, rule)[first])
    if method != "paper":
        solve_exactly(progress)
    return progress.finish()


def _check_options(code: Code, method: str, degrees: str, first: str, rule: str) -> None:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")
    check_choice("method", method, METHODS)
    check_choice("degrees", degrees, DEGREES)
    check_choice("first", first, DIRECTIONS)
    check_choice("rule", rule, RULES)
