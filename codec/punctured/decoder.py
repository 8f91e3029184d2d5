"""The exact solver for a codeword of which few repair packets were ever sent. It stores only those that arrive."""

import numpy as np

from codec.decoders.exact.batch import Arrived, solve_arrived
from codec.decoders.exact.batch_kernels import NONE
from codec.decoders.execute import execute
from codec.decoders.tape import MISSING, ZERO, new_tape

from .code import FIELD, PUNCTURED_MEMORY, SIDE, SourceGrid, packet_store, repair_taps

_LINE = 64  # equations that the solver takes at a time


class PuncturedDecoder:
    """`source` (packets, bytes) is certain where `known` (packets,) is True, and undefined elsewhere."""

    def __init__(self, grid: SourceGrid, size: int) -> None:
        self._grid = grid
        self._room = grid.packets + grid.packets // 4 + 32  # for repair packets
        self._packets = packet_store(grid.packets + self._room, size)  # the source, then repair packets
        self._repair_places = np.empty(0, np.int64)
        self.source = self._packets[: grid.packets, :size]
        self.known = np.zeros(grid.packets, bool)
        self.lacking = grid.packets  # as of the last `solve`, no fewer packets could complete the source
        self.memory_bytes = self._packets.nbytes + 8 * self._room + self.known.nbytes
        self._solved_repairs = 0  # the stored repair packets that the last `solve` knew of
        self._solved_sources = 0  # the source packets that were known after it

    def add(self, places: np.ndarray, packets: np.ndarray) -> None:
        """Store uint8 (count, bytes) at valid `places`. Repair packets count from the next `solve`."""
        first = 0
        while first < len(places):
            if len(self._repair_places) == self._room:
                self.solve()  # that leaves at most one for each unknown packet, unless some say nothing new
                self._keep_repairs(np.arange(len(self._repair_places))[-self._grid.packets :])
            stop = first + self._room - len(self._repair_places)
            self._store(places[first:stop], packets[first:stop])
            first = stop

    def solve(self) -> None:
        """Restore every source packet that the data determines, and forget the repair packets that are used up."""
        grid = self._grid
        useful = self._useful_repairs()
        known = int(np.count_nonzero(self.known))
        if not len(useful):
            self.lacking = grid.packets - known
        elif known > self._solved_sources or useful[-1] >= self._solved_repairs:  # else nothing is new
            slots = np.full(grid.cells, ZERO, np.int32)
            slots[: grid.packets] = np.where(self.known, np.arange(1, grid.packets + 1), MISSING)
            self._solve_with(useful, slots)
            useful = self._useful_repairs()
        self._keep_repairs(useful)
        self._solved_sources = int(np.count_nonzero(self.known))

    def _store(self, places: np.ndarray, packets: np.ndarray) -> None:
        """There is room for them all."""
        is_repair = places >= self._grid.cells
        next_row = self._grid.packets + len(self._repair_places)
        rows = np.where(is_repair, next_row + is_repair.cumsum() - 1, places)
        self._packets[rows, : packets.shape[1]] = packets
        self.known[places[~is_repair]] = True
        self._repair_places = np.concatenate([self._repair_places, places[is_repair]])

    def _solve_with(self, repairs: np.ndarray, slots: np.ndarray) -> None:
        """`repairs` are indices of stored repair packets. `slots` (cells,) has a slot for each source packet."""
        grid = self._grid
        repairs = repairs[np.argsort(self._repair_places[repairs] % grid.cells, kind="stable")]  # raster order
        places = self._repair_places[repairs]
        components, rows, columns = grid.locate(places)
        components_seen, numbers = np.unique(components, return_inverse=True)
        arrived = Arrived(
            slots=_in_lines(1 + grid.packets + repairs, MISSING).astype(np.int32)[..., None],
            rows=_in_lines(rows, 0),
            columns=_in_lines(columns, 0),
            components=_in_lines(numbers, 0),
            digest=places.tobytes(),
        )
        tape = new_tape(FIELD, grid.packets + len(self._repair_places))
        memory = (PUNCTURED_MEMORY, PUNCTURED_MEMORY)
        message = slots.reshape(grid.rows, grid.columns, 1)
        solution = solve_arrived(FIELD, repair_taps(components_seen), memory, tape, arrived, message)

        solved = np.flatnonzero(solution.lines != NONE)
        self._packets[solved] = execute(FIELD, solution.tape, self._packets, slots[solved])
        self.known[solved] = True
        self.lacking = int(np.count_nonzero(solution.is_free))

    def _useful_repairs(self) -> np.ndarray:
        """The indices of the stored repair packets that mix in an unknown source packet."""
        grid = self._grid
        unknown = np.zeros(grid.cells, bool)
        unknown[: grid.packets] = ~self.known
        # Sums over every rectangle from the top left corner give the sum over any square.
        totals = np.pad(unknown.reshape(grid.rows, grid.columns), (SIDE, 0)).cumsum(axis=0).cumsum(axis=1)
        in_square = totals[SIDE:, SIDE:] - totals[:-SIDE, SIDE:] - totals[SIDE:, :-SIDE] + totals[:-SIDE, :-SIDE]
        return np.flatnonzero(in_square.ravel()[self._repair_places % grid.cells])

    def _keep_repairs(self, kept: np.ndarray) -> None:
        if len(kept) < len(self._repair_places):
            repairs = self._packets[self._grid.packets :]
            repairs[: len(kept)] = repairs[kept]
            self._repair_places = self._repair_places[kept]
        self._solved_repairs = len(kept)


def _in_lines(values: np.ndarray, filler: int) -> np.ndarray:
    """(count,) -> int64 (lines, _LINE)."""
    count = (len(values) + _LINE - 1) // _LINE
    lines = np.full((count, _LINE), filler, np.int64)
    lines.ravel()[: len(values)] = values
    return lines
