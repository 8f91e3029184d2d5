"""Dividing a number of packets between a picture's layers and their repair."""

import bisect
import math
from typing import NamedTuple, Protocol

from codec import SourceGrid
from erasure2d.packets.files.header import LAYERED, grid_of
from erasure2d.packets.files.repair import Band, band_end, equal_bands, fading_bands, packets_to_send, total_sent

FAVOURED = 0.45  # the part of a source that gets more repair than planned; tuned on the astronaut in 64 kB
FADING_COPIES = 5  # a small source that is sent so many times over outlives 75% loss about three times in four
_FEW_LAYERS = 4
_GROWTH = 1.25  # from one layer's end to the next
_FINEST = 256  # the first layer has at least this part of a large source
_LAYERED_PART = 0.8  # of the favoured part. Beyond it all is protected alike, and so is one layer.


class SizeBounds(NamedTuple):
    """How small a layer may be, and how large the source. In packets."""

    first_layer: int  # at least, with all that precedes it
    further_layer: int  # at least
    source: int  # at most

    @property
    def undivided(self) -> int:
        """A source of up to so many is too small to be worth dividing."""
        return _FEW_LAYERS * self.first_layer


class Protection(Protocol):
    def layer_ends(self, grid: SourceGrid, bounds: SizeBounds) -> list[int]:
        """List the packet at which each layer but the last ends."""

    def bands(self, grid: SourceGrid, layer_ends: list[int]) -> list[Band]:
        """Give the layers that end there their repair."""


class Fading(NamedTuple):
    """Early layers get more repair. `favoured` is as for `fading_bands`."""

    loss: float
    favoured: float

    def layer_ends(self, grid: SourceGrid, bounds: SizeBounds) -> list[int]:
        first = band_end(grid, max(bounds.first_layer, grid.packets // _FINEST))
        ends = [first]
        while (end := band_end(grid, _next_end(ends[-1], bounds))) <= grid.packets * self.favoured * _LAYERED_PART:
            ends.append(end)
        return [end for end in ends if end + bounds.further_layer <= grid.packets]

    def bands(self, grid: SourceGrid, layer_ends: list[int]) -> list[Band]:
        return fading_bands(grid, layer_ends, self.loss, self.favoured)

    def joined_bands(self, grid: SourceGrid, layer_ends: list[int]) -> list[Band]:
        """Protect layers that were cut for a larger favoured part. Those past our own share the last band."""
        early = [end for end in layer_ends[1:] if end <= grid.packets * self.favoured * _LAYERED_PART]
        return self.bands(grid, [*layer_ends[:1], *early])


class Repeated(NamedTuple):
    """For a source of a few packets: one layer, sent at least twice over, so that any half gives it."""

    loss: float
    times: int = 2

    def layer_ends(self, grid: SourceGrid, bounds: SizeBounds) -> list[int]:
        return []

    def bands(self, grid: SourceGrid, layer_ends: list[int]) -> list[Band]:
        copies = max(2 * grid.packets + spare_packets(grid), self.times * grid.packets)
        sent = max(copies, packets_to_send(grid.packets, grid.columns, self.loss))
        return [Band(0, grid.packets, sent)]


class Equal(NamedTuple):
    """A rival: all layers get the same repair. With a loss of 0 that is none."""

    loss: float

    def layer_ends(self, grid: SourceGrid, bounds: SizeBounds) -> list[int]:
        ends = [bounds.first_layer]
        while ends[-1] < grid.packets:
            ends.append(_next_end(ends[-1], bounds))
        return [end for end in ends if end + bounds.further_layer <= grid.packets]

    def bands(self, grid: SourceGrid, layer_ends: list[int]) -> list[Band]:
        return equal_bands(grid, self.loss)


class LayerPlan(NamedTuple):
    packets: int  # of the source
    layer_ends: list[int]  # in packets, for every layer but the last
    bands: list[Band]


def spare_packets(grid: SourceGrid) -> int:
    """Count what any half needs beyond twice the source, as each may hold a repair packet that says nothing new."""
    return 2 if grid.packets > 1 else 0


def plan_for(protection: Protection, packets: int, bounds: SizeBounds) -> LayerPlan:
    grid = grid_of(LAYERED, packets)
    ends = protection.layer_ends(grid, bounds)
    return LayerPlan(packets, ends, protection.bands(grid, ends))


def largest_plan(protection: Protection, budget: int, bounds: SizeBounds) -> LayerPlan | None:
    """The largest source that `budget` packets carry, or None. Packets that are left over go to its last band."""

    def fits(packets: int) -> bool:
        return total_sent(plan_for(protection, packets, bounds).bands) <= budget

    low, high = bounds.first_layer, min(budget, bounds.source)
    if low > high or not fits(low):
        return None
    too_large = bisect.bisect_left(range(high, low, -1), True, key=fits)
    plan = plan_for(protection, high - too_large, bounds)
    *early, last = plan.bands
    left_over = min(budget - total_sent(plan.bands), last.sent // 4)
    return plan._replace(bands=[*early, last._replace(sent=last.sent + left_over)])


def _next_end(end: int, bounds: SizeBounds) -> int:
    return max(end + bounds.further_layer, math.floor(end * _GROWTH))
