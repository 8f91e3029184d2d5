"""Making only those repair packets that are sent."""

import numpy as np

from codec.decoders.execute import execute
from codec.decoders.tape import ZERO, Tape

from .code import FIELD, PUNCTURED_MEMORY, SIDE, SourceGrid, packet_store, repair_factors

_BATCH = 1024  # repair packets on one tape


def repair_packets(grid: SourceGrid, source: np.ndarray, places: np.ndarray) -> np.ndarray:
    """uint8 (places, bytes): the codeword at those repair places, for a `source` of uint8 (grid.packets, bytes).

    It is quickest if the places go down the grid, as neighbours share their source packets.
    """
    size = source.shape[1]
    store = packet_store(grid.packets, size)
    store[:, :size] = source
    slots = np.full(grid.cells, ZERO, np.int32)
    slots[: grid.packets] = np.arange(1, grid.packets + 1)
    padded = np.pad(slots.reshape(grid.rows, grid.columns), (PUNCTURED_MEMORY, 0), constant_values=ZERO)
    # squares[i, j, a, b] is the slot of u[i - a, j - b].
    squares = np.lib.stride_tricks.sliding_window_view(padded, (SIDE, SIDE))[:, :, ::-1, ::-1]

    packets = np.empty((len(places), size), np.uint8)
    for first in range(0, len(places), _BATCH):
        components, rows, columns = grid.locate(places[first : first + _BATCH])
        tape = _tape_of(squares[rows, columns], repair_factors(components), first_slot=grid.packets + 1)
        sums = tape.first_slot + np.arange(len(rows), dtype=np.int32)
        packets[first : first + _BATCH] = execute(FIELD, tape, store, sums)[:, :size]
    return packets


def _tape_of(slots: np.ndarray, factors: np.ndarray, first_slot: int) -> Tape:
    """One sum of factor * slot for each square of (sums, SIDE, SIDE)."""
    is_term = slots != ZERO
    starts = np.concatenate([[0], np.count_nonzero(is_term, axis=(1, 2)).cumsum()])
    used = np.array([len(slots), starts[-1]])
    return Tape(starts, slots[is_term], factors[is_term], used, first_slot)
