"""How long each tile stays lost, counted in packets sent."""

from typing import NamedTuple

import numpy as np

import codec

from .layout import Layout
from .limits import check_delay_cost


class Timeline(NamedTuple):
    """Each array has one entry for each tile, in the picture's order. Times count the packets sent before."""

    sent_at: np.ndarray  # when the tile's own packet is sent
    known_at: np.ndarray  # the packet with which the data determines it, or codec.NEVER

    @property
    def delays(self) -> np.ndarray:
        return np.where(self.known_at == codec.NEVER, -1, np.maximum(self.known_at - self.sent_at, 0))


def timeline(layout: Layout, lost: np.ndarray) -> Timeline:
    """Find when each tile is sent and when it is known. `lost` is bool word_grid, in sending order."""
    check_delay_cost(layout)
    times = layout.sending_times
    arrivals = layout.to_code_order(np.where(layout.sent & ~lost, times, codec.NEVER))
    code = layout.code
    if layout.interleave or code.systematic_components != tuple(range(code.k)):
        known_at = codec.message_times(code, arrivals, layout.padding)
    else:  # a tile that arrives does so before every repair packet that holds it, and so is no unknown
        rows, columns, k = layout.message_grid
        own_arrivals = arrivals[:rows, :columns, :k].copy()
        has_arrived = own_arrivals != codec.NEVER
        arrivals[:, :, :k] = codec.NEVER  # the tiles' own packets would add no equation
        solved_at = codec.message_times(code, arrivals, layout.padding | has_arrived)
        known_at = np.where(has_arrived, own_arrivals, solved_at)
    return Timeline(layout.carried_tiles(times), layout.message_tiles(known_at))
