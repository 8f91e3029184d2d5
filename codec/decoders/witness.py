"""Why a symbol stays lost: a nonzero message that looks like the zero message to the receiver."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np

from codec.codes.arguments import check_choice
from codec.codes.code import Code

from .exact.batch import known_places, solve
from .execute import execute
from .plan import DEGREES, Progress
from .received import WORD_AXES, check_is_code, read_mask
from .tape import MISSING, ZERO, new_tape

_WINDOW_SIDES = (4, 8, 16)  # in cells
# The most witnesses that are compared after one solve. Each takes a lane, and those are slow above GF(2^16).
_MAX_CANDIDATES = 512
_MAX_CANDIDATES_LARGE_FIELD = 4


def witness(code: Code, erased: Any, *, degrees: str = "known") -> np.ndarray | None:
    """A nonzero message whose codeword is zero wherever a symbol arrived: the proof that no decoder restores all.

    Add it to any message, and the two codewords differ only in erased places. So the receiver cannot tell them apart.

    Few nonzero symbols are preferred. The witness has just one if that is possible, and no part of its nonzero symbols
    carries a witness on its own. A lighter one may still exist elsewhere. Equal arguments give the same witness.

    Parameters
    ----------
    code : Code
        The code, whose memory is mu1 and mu2.
    erased : array_like of bool, or of 0 and 1
        (R+mu1, C+mu2, n) for a message of R x C cells. True where a symbol is erased.
    degrees : {"known", "m1", "m2", "unknown", "zero-tail"}, default "known"
        As for `decode`. Along an axis of unknown degree, the message is as long as the grid. With "zero-tail", the
        witness's codeword is also zero past the grid.

    Returns
    -------
    numpy.ndarray or None
        Integers (R, C, k). `code.encode(result[..., None])` is its codeword. None if the received symbols determine
        the whole message.

    Raises
    ------
    ValueError
        If `degrees` is none of its choices, the shape does not fit the code, or the grid is too small to hold a
        message.
    TypeError
        If `code` is not a `Code`, or `erased` holds anything but booleans or 0 and 1.

    Examples
    --------
    >>> code = Code([[[[1], [1]], [[0], [1]]]], field=8)  # G = (1, 1 + z2)
    >>> witness(code, np.array([[[True, True], [True, False], [False, True]]]))[..., 0].tolist()
    [[1, 1]]
    >>> witness(code, np.array([[[True, True], [False, False], [False, False]]])) is None
    True
    """
    check_is_code(code)
    check_choice("degrees", degrees, DEGREES)
    progress = Progress(code, read_mask(erased, WORD_AXES, code.n), degrees, record=False)
    word, message = known_places(progress), progress.message
    found = _lone_symbol(code, word, message.shape)
    if found is None:
        found = _lightest_by_solving(code, word, message)
        if found is None:
            return None
        if np.count_nonzero(found) > 2 and code.gf.is_compiled:  # larger fields are too slow for a second search
            found = min([found, *_in_smallest_windows(code, word, message)], key=np.count_nonzero)
    return found.astype(code.gf.dtype)


def _lone_symbol(code: Code, word: np.ndarray, shape: tuple[int, ...]) -> np.ndarray | None:
    """A witness (R, C, k) of one symbol, if there is a symbol that reaches no known place of the slots `word`."""
    rows, columns, _ = shape
    has_arrived = np.pad(word != MISSING, ((0, code.mu1), (0, code.mu2), (0, 0)))
    is_heard = np.zeros(shape, bool)
    for down, across, component, source in np.argwhere(code.coefficients).tolist():
        is_heard[:, :, source] |= has_arrived[down : down + rows, across : across + columns, component]
    if is_heard.all():
        return None
    found = code.gf.zeros(*shape)
    found.flat[is_heard.argmin()] = 1
    return found


def _lightest_by_solving(code: Code, word: np.ndarray, message: np.ndarray) -> np.ndarray | None:
    """The lightest witness (R, C, k) among those that have a 1 in one free unknown, and 0 in the others.

    The slots `word` and `message` are ZERO or MISSING. In `message`, the determined symbols become ZERO.
    """
    field = code.gf
    is_free = solve(code, new_tape(field, 0), word, message).is_free
    if not is_free.any():
        return None
    chosen = np.flatnonzero(is_free)[: _MAX_CANDIDATES if field.is_compiled else _MAX_CANDIDATES_LARGE_FIELD]
    # Solve again as if the free unknowns had arrived, each as a packet with a 1 in a lane of its own.
    slots = np.where(is_free, np.int32(ZERO), message)
    slots.flat[chosen] = np.arange(1, len(chosen) + 1)
    tape = solve(code, new_tape(field, len(chosen)), word, slots).tape
    packets = field.symbols(field.identity(len(chosen)), "packets")
    candidates = execute(field, tape, packets, slots)  # (R, C, k, lanes): each lane is a witness
    return candidates[..., np.count_nonzero(candidates, axis=(0, 1, 2)).argmin()]


def _in_smallest_windows(code: Code, word: np.ndarray, message: np.ndarray) -> list[np.ndarray]:
    """The lightest witness (R, C, k) in the smallest square windows that hold any, or an empty list.

    A solve of the whole grid may miss these, as it mixes a small cluster of losses with those around it.
    """
    for side in _WINDOW_SIDES:
        if max(code.mu1, code.mu2) <= 2 * side < 2 * max(message.shape[:2]):  # else they cost as much as the grid
            lightest = min(_in_windows(code, word, message, side), key=np.count_nonzero, default=None)
            if lightest is not None:
                return [lightest]
    return []


def _in_windows(code: Code, word: np.ndarray, message: np.ndarray, side: int) -> Iterator[np.ndarray]:
    """Witnesses (R, C, k) that are zero outside a window of side x side cells. The windows overlap by half."""
    step = side // 2
    tops, lefts = (range(0, max(1, length - step), step) for length in message.shape[:2])
    for top, left in itertools.product(tops, lefts):
        window = np.s_[top : top + side, left : left + side]
        if np.count_nonzero(message[window] == MISSING) < 2:
            continue
        rows, columns, _ = message[window].shape
        reached = word[top : top + rows + code.mu1, left : left + columns + code.mu2]
        inside = _lightest_by_solving(code, reached, message[window].copy())
        if inside is not None:
            found = code.gf.zeros(*message.shape)
            found[window] = inside
            yield found
