"""The exact solver for packets that keep arriving.

Unknown rows of the message that lie more than mu1 apart share no equation. So the grid falls into
stretches of rows, and only those that have news are solved again. In the code's own order that
is the last few rows; in a scattered order it is one batch.
"""

import numpy as np

from codec.codes.code import Code
from codec.decoders.execute import execute
from codec.decoders.plan import as_index
from codec.decoders.tape import MISSING, new_tape, received_slots

from .batch import solve
from .batch_kernels import NONE


class OnlineDecoder:
    """`message` (R, C, k, lanes) is certain where `known` (R, C, k) is True, and zero elsewhere."""

    def __init__(self, code: Code, rows: int, columns: int, lanes: int, zeros: np.ndarray | None = None) -> None:
        """The message symbols where `zeros` (R, C, k) is True are known from the start."""
        self._code = code
        # A cell holds its n symbols and then, unless those repeat them, its k message symbols.
        self._homes = np.array(code.systematic_components or range(code.n, code.n + code.k))
        grid = (rows + code.mu1, columns + code.mu2, code.n if code.systematic_components else code.n + code.k)
        self._packets = np.zeros((*grid, lanes), code.gf.dtype if code.gf.is_compiled else object)
        self._held = np.zeros(grid, bool)
        self.known = np.zeros((rows, columns, code.k), bool) if zeros is None else zeros.copy()
        self._held[:rows, :columns, self._homes] = self.known
        self._unknowns = np.count_nonzero(~self.known, axis=(1, 2))  # in each row of the message
        self._is_reached = np.zeros(rows, bool)  # by any packet
        self._has_news = np.zeros(rows, bool)
        self._free = self._unknowns.copy()

    @property
    def message(self) -> np.ndarray:
        rows, columns, _ = self.known.shape
        return self._packets[:rows, :columns, as_index(tuple(self._homes.tolist()))]

    @property
    def memory_bytes(self) -> int:
        """Roughly, once it is full."""
        integer_bytes = 32 + self._code.bits // 7  # about what one of Python's integers takes
        integers = 0 if self._code.gf.is_compiled else self._packets.size * integer_bytes
        return self._packets.nbytes + integers + 2 * self._held.nbytes

    @property
    def unknown_count(self) -> int:
        return int(self._unknowns.sum())

    @property
    def lacking(self) -> int:
        """The unknowns less the independent equations in them: no fewer packets can complete the message."""
        return int(self._free.sum())

    def add(self, places: np.ndarray, packets: np.ndarray) -> None:
        """Store checked symbols (count, lanes) at flat `places` of the codeword. They count from the next `solve`."""
        code = self._code
        rows = len(self.known)
        i, j, component = np.unravel_index(places, (*self._held.shape[:2], code.n))
        new = ~self._held[i, j, component]
        i, j, component = i[new], j[new], component[new]
        self._packets[i, j, component] = packets[new]
        self._held[i, j, component] = True
        reached = (np.unique(i)[:, None] - np.arange(code.mu1 + 1)).clip(0, rows - 1)
        self._is_reached[reached] = True
        if len(i) == 1:  # one at a time, it pays to look whether the packet holds any unknown
            top, left = max(i[0] - code.mu1, 0), max(j[0] - code.mu2, 0)
            self._has_news[top : i[0] + 1] |= ~self.known[top : i[0] + 1, left : j[0] + 1].all(axis=(1, 2))
        else:
            self._has_news[reached] = True

    def solve(self) -> bool:
        """Bring all results up to date. False if there was no news."""
        if not self._has_news.any():
            return False
        active = np.flatnonzero((self._unknowns > 0) & self._is_reached)
        far_apart = np.diff(active) > max(self._code.mu1, 1)
        for stretch in np.split(active, np.flatnonzero(far_apart) + 1):
            if self._has_news[stretch].any():
                self._solve_rows(stretch[0], stretch[-1] + 1)
        self._has_news[:] = False
        return True

    def _solve_rows(self, first: int, stop: int) -> None:
        code = self._code
        rows, columns, _ = self.known.shape
        top, bottom = max(first - code.mu1, 0), stop + code.mu1  # the equations reach this far
        packets, held = self._packets[top:bottom], self._held[top:bottom]
        slots = received_slots(~held)
        word = slots[:, :, : code.n].copy()
        message = slots[: rows - top, :columns, self._homes]
        word[: first - top] = MISSING  # these also hold rows above `top`, and none of the stretch
        solution = solve(code, new_tape(code.gf, held.size), word, message)
        i, j, component = np.nonzero(solution.lines != NONE)
        packets[i, j, self._homes[component]] = execute(code.gf, solution.tape, packets, message[i, j, component])
        held[i, j, self._homes[component]] = True
        self.known[first:stop] = self._held[first:stop, :columns, self._homes]
        self._unknowns[first:stop] = (~self.known[first:stop]).sum(axis=(1, 2))
        self._free[first:stop] = solution.is_free[first - top : stop - top].sum(axis=(1, 2))
