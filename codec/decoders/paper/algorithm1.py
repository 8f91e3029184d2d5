"""Algorithm 1 of the paper: sliding-window decoding of a 1D code on its parity-check matrix.

The printed rule, "distance", accepts a window that holds fewer erasures than the column distance.
The rule "rank" accepts any window whose equations determine its first cell. It restores at least
as much, and needs no search for distances.
"""

import contextlib
import functools
from typing import Any, NamedTuple

import numpy as np

from codec.algebra.minors import SearchTooLargeError
from codec.codes.arguments import check_choice
from codec.codes.code1d import Code1D
from codec.decoders.contradictions import check_parities
from codec.decoders.execute import execute
from codec.decoders.received import read_word, without_mask
from codec.decoders.tape import MISSING, Tape, add_term, close_sum, new_tape, received_slots, with_room
from codec.kernels.arithmetic import Arithmetic, add_scaled, aligned, clear, invert, multiply
from codec.kernels.jit import helper, kernel

RULES = ("rank", "distance")
MAX_WINDOW_SYMBOLS = 512  # the printed algorithm lets a window grow for ever


class _Window(NamedTuple):
    """Equation (2) for the current window, in reduced row echelon form.

    A row holds its coefficients on the erased symbols and then, from column `mixture` on, how
    much it took of each kept parity check.
    """

    rows: np.ndarray
    mixture: int
    allowed: np.ndarray  # the most erasures for a window of each length
    columns: np.ndarray  # (window, n): the column of each erased symbol
    places: np.ndarray  # for each column: cell * n + component
    leads: np.ndarray  # for each row: its leading column
    kept: np.ndarray  # for each kept check: cell * (n - k) + row of H
    syndromes: np.ndarray  # for each kept check: the slot of its known part


def algorithm_1(
    code: Code1D,
    word: Any,
    erased: Any,
    *,
    terminated: bool = True,
    rule: str = "rank",
    restart: bool = False,
    check: bool = True,
) -> tuple[np.ndarray, np.ndarray]:
    """The paper's Algorithm 1: fill the erasures of a 1D codeword from the left, until a cell cannot be restored.

    At each cell with an erasure, a window grows to the right until its parity checks determine that cell.

    Parameters
    ----------
    code : Code1D
        The code that made the codeword.
    word : galois array or array_like of int
        The codeword as received, (cells, n, lanes). Its erased places are never read.
        In a NumPy masked array, each symbol with a masked lane is erased too.
    erased : array_like of bool, or of 0 and 1
        (cells, n), True where a symbol is erased.
    terminated : bool, default True
        Whether the codeword is known to be zero after the last cell.
    rule : {"rank", "distance"}, default "rank"
        "distance", the printed rule, accepts a window with fewer erasures than the column distance. "rank" accepts
        any window whose equations determine its first cell, and so restores at least as much.
    restart : bool, default False
        Whether to pick up again after a failure, in the next window that can be solved whatever lies before it. In a
        complete MDP code, every window with few enough erasures can.
    check : bool, default True
        Whether to test the repaired word by every parity check that holds no erasure. A true codeword always passes.
        False saves that time, and is safe where the channel only erases.

    Returns
    -------
    word : numpy.ndarray
        The repaired codeword, (cells, n, lanes), with zero where erasures remain. A galois array if `word` was one.
    erased : numpy.ndarray
        Booleans (cells, n): the erasures that remain.

    Raises
    ------
    NotACodewordError
        If a parity check fails, unless `check` is False.
    ValueError
        If `rule` is neither of these, the shapes do not fit the code or each other, or a received symbol lies outside
        the code's field.
    TypeError
        If `erased` is no mask, or `word` does not hold integers.

    Notes
    -----
    For a word whose end is cut off, pass `terminated=False`. If its beginning is cut off, put as many erased cells
    before it as the code's memory mu, pass `restart=True`, and drop those cells from the result.

    Examples
    --------
    >>> code = Code1D([[[1], [1]], [[0], [1]]], field=8)  # G = (1, 1 + z)
    >>> erased = np.array([[True, True], [False, False], [False, False]])
    >>> algorithm_1(code, [[[0], [0]], [[6], [3]], [[0], [6]]], erased)[0][0, :, 0].tolist()
    [5, 5]
    """
    check_choice("rule", rule, RULES)
    symbols, mask = read_word(code.gf, word, erased, ("cells",), code.n)
    line = received_slots(mask)
    tape = Slider(code, terminated, rule, restart).run(new_tape(code.gf, mask.size), line)
    repaired, left = execute(code.gf, tape, symbols, line), line == MISSING
    if check:
        check_parities(code, repaired, left, terminated)
    return code.gf.like(repaired, without_mask(word)), left


def window_cells(code: Code1D) -> int:
    """The longest window. Column distances keep growing past L, so it goes well beyond that."""
    return max(1, min(4 * (code.L + 1), MAX_WINDOW_SYMBOLS // code.n))


def affordable_distances(code: Code1D, count: int) -> list[int]:
    """Lower bounds on the first `count` column distances, exact as far as the search limit allows."""
    distances: list[int] = []
    with contextlib.suppress(SearchTooLargeError):
        for j in range(count):
            distances.append(code.column_distance(j))
    last_found = distances[-1] if distances else 1  # column distances never fall
    return distances + [last_found] * (count - len(distances))


@functools.lru_cache(maxsize=1024)
def _allowed_erasures(code: Code1D, rule: str) -> np.ndarray:
    """The most erasures that a window of each length may hold."""
    cells = window_cells(code)
    if rule == "rank":
        return np.full(cells, cells * code.n)  # no limit
    return np.array(affordable_distances(code, cells)) - 1


@functools.lru_cache(maxsize=1024)
def may_restart(code: Code1D, blocks: int, rule: str) -> bool:
    """Whether Algorithm 2.3 restarts in this line code. The paper promises it of one block's complete MDP code."""
    with contextlib.suppress(SearchTooLargeError):
        return rule == "rank" or (blocks == 1 and code.is_complete_mdp())
    return False


class Slider:
    """Algorithm 1 for one code, with its buffers, to be run on any number of lines."""

    def __init__(self, code: Code1D, terminated: bool, rule: str, restart: bool) -> None:
        self.code = code
        self._arithmetic = code.gf.arithmetic
        self._checks = code.checks
        allowed = _allowed_erasures(code, rule)
        cells = len(allowed)
        height = cells * (code.n - code.k)
        mixture = aligned(cells * code.n)
        self._window = _Window(
            rows=np.empty((height, mixture + aligned(height)), code.checks.dtype),
            mixture=mixture,
            allowed=allowed,
            columns=np.empty((cells, code.n), np.int64),
            places=np.empty(mixture, np.int64),
            leads=np.empty(mixture, np.int64),
            kept=np.empty(mixture, np.int64),
            syndromes=np.empty(mixture, np.int64),
        )
        self._tail = len(code.checks) - 1 if terminated else 0  # cells past the end whose checks still hold
        self._keep = restart and rule == "rank"
        if not restart:
            self._stride = 0
        elif rule == "distance":
            self._stride = 1
        else:  # a window that fails still gives all that it determines, so the next may start half a window on
            self._stride = max(1, cells // 2)

    def run(self, tape: Tape, line: np.ndarray) -> Tape:
        """On the slots `line` (cells, n), in place. Returns the tape, which may have moved."""
        erasures = int(np.count_nonzero(line == MISSING))
        height = len(self._window.rows)
        terms_per_check = len(self._checks) * self.code.n + 1
        tape = with_room(tape, sums=erasures * (height + 1), terms=erasures * height * terms_per_check)
        self.run_on_mask(tape, line)
        return tape

    def run_on_mask(self, tape: Tape, line: np.ndarray) -> None:
        """As `run`, for slots that are all ZERO or MISSING. Those leave the tape as it is."""
        end = len(line) + self._tail
        _slide(self._arithmetic, tape, self._checks, line, end, self._window, self._stride, self._keep)


@kernel
def _slide(
    field: Arithmetic,
    tape: Tape,
    checks: np.ndarray,
    line: np.ndarray,
    end: int,
    window: _Window,
    stride: int,
    keep: bool,
) -> None:
    """Parity checks hold at the cells before `end`.

    After a window that fails, the next starts `stride` cells on, or none if that is 0. With `keep`,
    what the failed one determines is restored all the same.
    """
    i = 0
    while i < len(line):
        in_first_cell = _add_columns(line, i, i, window, 0)
        if in_first_cell == 0:
            i += 1
            continue
        first_check = i  # the first that holds no erasure from before the window
        for earlier in range(max(0, i - len(checks) + 1), i):
            for component in range(line.shape[1]):
                if line[earlier, component] == MISSING:
                    first_check = earlier + len(checks)
        # Widen the window a cell at a time, until it determines the erasures of cell i.
        columns = in_first_cell  # one for each erasure in the window
        rank = 0
        accepted = False
        for cell in range(i, min(end, i + len(window.columns))):
            if i < cell < len(line):
                columns = _add_columns(line, i, cell, window, columns)
            if cell < first_check:
                continue
            for check in range(checks.shape[1]):
                rank = _add_check(field, checks, line, i, cell, check, window, columns, rank)
            solved = _count_solved(window, rank, columns, in_first_cell)
            accepted = solved == in_first_cell and columns <= window.allowed[cell - first_check]
            if accepted:
                break
        if accepted or (keep and _count_solved(window, rank, columns, columns) > 0):
            _restore(tape, checks, line, window, columns, rank)
        if not accepted and stride == 0:
            return
        i += 1 if accepted else stride


@helper
def _count_solved(window: _Window, rank: int, columns: int, among: int) -> int:
    """How many of the first `among` erased symbols the window determines."""
    solved = 0
    for row in range(rank):
        if window.leads[row] < among and _is_solved(window, row, columns):
            solved += 1
    return solved


@helper
def _add_columns(line: np.ndarray, first: int, cell: int, window: _Window, columns: int) -> int:
    """Give each erasure of `cell` a column in the window that begins at `first`; return the new count."""
    for component in range(line.shape[1]):
        if line[cell, component] == MISSING:
            window.columns[cell - first, component] = columns
            window.places[columns] = cell * line.shape[1] + component
            columns += 1
    return columns


@helper
def _add_check(
    field: Arithmetic,
    checks: np.ndarray,
    line: np.ndarray,
    first: int,
    cell: int,
    check: int,
    window: _Window,
    columns: int,
    rank: int,
) -> int:
    """Bring one row of H at `cell` into the window's system; return the new rank."""
    row = window.rows[rank]
    clear(row)
    for earlier in range(max(first, cell - len(checks) + 1), min(cell + 1, len(line))):
        for component in range(line.shape[1]):
            if line[earlier, component] == MISSING:
                row[window.columns[earlier - first, component]] = checks[cell - earlier, check, component]
    row[window.mixture + rank] = 1
    # Reduce it by the rows so far. If anything is left, scale it to lead with 1, and reduce those rows by it.
    for other in range(rank):
        if row[window.leads[other]] != 0:
            add_scaled(field, row, window.rows[other], row[window.leads[other]])
    lead = 0
    while lead < columns and row[lead] == 0:
        lead += 1
    if lead == columns:
        return rank
    scale = invert(field, row[lead])
    for column in range(lead, columns):
        row[column] = multiply(field, scale, row[column])
    for column in range(window.mixture, window.mixture + rank + 1):
        row[column] = multiply(field, scale, row[column])
    for other in range(rank):
        if window.rows[other, lead] != 0:
            add_scaled(field, window.rows[other], row, window.rows[other, lead])
    window.leads[rank] = lead
    window.kept[rank] = cell * checks.shape[1] + check
    return rank + 1


@helper
def _is_solved(window: _Window, row: int, columns: int) -> bool:
    """Whether the row holds no erasure but its leading one."""
    for column in range(window.leads[row] + 1, columns):  # noqa: SIM110 (Numba has no all())
        if window.rows[row, column] != 0:
            return False
    return True


@helper
def _restore(tape: Tape, checks: np.ndarray, line: np.ndarray, window: _Window, columns: int, rank: int) -> None:
    """Write the sums for every symbol that the window determines."""
    n = line.shape[1]
    for kept in range(rank):
        cell, check = window.kept[kept] // checks.shape[1], window.kept[kept] % checks.shape[1]
        for earlier in range(max(0, cell - len(checks) + 1), min(cell + 1, len(line))):
            for component in range(n):
                if line[earlier, component] != MISSING:
                    add_term(tape, line[earlier, component], checks[cell - earlier, check, component])
        window.syndromes[kept] = close_sum(tape)
    for row in range(rank):
        if _is_solved(window, row, columns):
            for kept in range(rank):
                add_term(tape, window.syndromes[kept], window.rows[row, window.mixture + kept])
            place = window.places[window.leads[row]]
            line[place // n, place % n] = close_sum(tape)
