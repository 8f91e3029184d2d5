"""How many repair packets each part of a source gets, and where on its grid they lie."""

import bisect
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import bdtr

from codec import PUNCTURED_MEMORY, SourceGrid

COMPONENTS_PER_ROUND = 2**13
_GOLDEN = 2654435769  # 2^32 over the golden ratio; in whole numbers, every machine gets the same places
_REACH = PUNCTURED_MEMORY + 1  # a repair packet mixes a square of sources with this side
# Past that reach, one more packet must arrive for so many rows, or for so many sources. Both numbers are fitted to
# simulated transmissions, to cover about 99 in 100 of them. `python -m benchmarks.repair_surplus` shows the fit.
_ROWS_PER_SURPLUS = 6  # this one counts for narrow grids
_SOURCES_PER_SURPLUS = 70
_RISK = 0.003  # of too few packets. Of the promised 1 in 100, the rest is for packets that say nothing new.
_EARLY_RISK = 0.0005  # for each band before the last
_STEEPNESS = 0.6  # the power in `fading_bands`; tuned on the astronaut in 64 kB
_THINNEST_REPAIR = 0.03  # repair packets for each source packet, beyond the loss
_LEAST_ARRIVING = 0.08  # no band is made to tolerate more loss than leaves this share, unless more is planned


class Band(NamedTuple):
    """Source packets that are restored together. No later one is mixed into their repair packets."""

    start: int
    stop: int
    sent: int  # source and repair packets


def surplus_allowed(sources: int, columns: int) -> int:
    """The packets that must arrive beyond `sources`.

    In a band that one repair packet cannot span, some land where nothing is lost, and so say nothing new.
    """
    rows_beyond_reach = max(0, sources / columns - _REACH)
    sources_beyond_reach = max(0, sources - _REACH**2)
    return round(max(rows_beyond_reach / _ROWS_PER_SURPLUS, sources_beyond_reach / _SOURCES_PER_SURPLUS))


def packets_to_send(sources: int, columns: int, loss: float, risk: float = _RISK) -> int:
    """The fewest from which `sources` packets, on a grid of so many columns, are restored but for that risk."""
    if (1 - loss) ** sources >= 1 - risk:
        return sources
    needed = sources + surplus_allowed(sources, columns)
    low = needed
    if sources > _REACH**2:  # however small the loss, each source must be in the reach of several
        low = max(low, math.ceil(sources * (1 + loss + _THINNEST_REPAIR)))
    high = math.ceil(2 * (needed + 10) / (1 - loss))  # surely enough, to start the search
    # bdtr gives the chance that fewer than `needed` of the sent packets arrive.
    return bisect.bisect_left(range(high), True, low, key=lambda sent: bdtr(needed - 1, sent, 1 - loss) <= risk)


def equal_bands(grid: SourceGrid, loss: float) -> list[Band]:
    """One band, with just enough repair."""
    return [Band(0, grid.packets, packets_to_send(grid.packets, grid.columns, loss))]


def fading_bands(grid: SourceGrid, layer_ends: Sequence[int], loss: float, favoured: float) -> list[Band]:
    """A band for each layer, and more repair the earlier it is. `layer_ends` count packets.

    Quality grows with the logarithm of the bytes. The mean quality over all losses is then highest if
    the packets up to a fraction x come through when a share in proportion to x^0.5 arrives. We take a
    slightly higher power, as small bands are more at the mercy of chance.
    `favoured` is the fraction of the source, from its start, that tolerates more than the planned loss.
    """
    planned = 1 - loss
    least = min(_LEAST_ARRIVING, 0.7 * planned)
    stops = sorted({band_end(grid, end) for end in layer_ends} | {grid.packets})
    bands = []
    for start, stop in zip([0, *stops], stops, strict=False):
        sources = stop - start
        if stop == grid.packets:
            sent = packets_to_send(sources, grid.columns, loss)
        else:
            middle = (start + stop) / 2 / grid.packets
            arriving = max(least, planned * (middle / favoured) ** _STEEPNESS)
            sent = max(round(sources / arriving), packets_to_send(sources, grid.columns, loss, _EARLY_RISK))
        if start == 0:  # any half of the packets gives the first layer
            sent = max(sent, packets_to_send(sources, grid.columns, 0.5))
        bands.append(Band(start, stop, sent))
    return bands


def tolerating(grid: SourceGrid, bands: Sequence[Band], loss: float) -> list[Band]:
    """The same bands, with more repair for each that would not tolerate this loss."""
    stronger = []
    for band in bands:
        risk = _RISK if band.stop == grid.packets else _EARLY_RISK
        needed = packets_to_send(band.stop - band.start, grid.columns, loss, risk)
        stronger.append(band._replace(sent=max(band.sent, needed)))
    return stronger


def band_end(grid: SourceGrid, end: int) -> int:
    """The first count of packets from `end` on that fills a rectangle: part of the first row, or whole rows."""
    if end > grid.columns:
        end += -end % grid.columns
    return min(end, grid.packets)


def total_sent(bands: Sequence[Band]) -> int:
    return sum(band.sent for band in bands)


def repair_places(grid: SourceGrid, bands: Sequence[Band], round_number: int) -> np.ndarray:
    """The places of one round's repair packets, down the grid. A later round sends no source packet, but as many."""
    cells = []
    for band in bands:
        count = band.sent if round_number else band.sent - (band.stop - band.start)
        first_row, last_row = band.start // grid.columns, (band.stop - 1) // grid.columns
        rows = _spread((2 * np.arange(count) + 1) * 2**31 // max(count, 1), first_row, last_row)
        columns = _spread(_golden_fractions(count), 0, min(band.stop, grid.columns) - 1)
        cells.append(rows * grid.columns + columns)
    in_order = np.sort(np.concatenate(cells))
    earlier_in_cell = np.arange(len(in_order)) - np.searchsorted(in_order, in_order)
    components = 1 + round_number * COMPONENTS_PER_ROUND + earlier_in_cell
    return components * grid.cells + in_order


def scattered(count: int) -> np.ndarray:
    """An order of 0 ... count-1 in which any run, and every second or third, is spread evenly over the range."""
    return np.argsort(np.argsort(_golden_fractions(count)))


def _golden_fractions(count: int) -> np.ndarray:
    """The fractional parts of (0.5 + i / golden ratio), in units of 2^-32."""
    return (2**31 + np.arange(count) * _GOLDEN) % 2**32


def _spread(fractions: np.ndarray, first: int, last: int) -> np.ndarray:
    """Rows (or columns) of the codeword for the source rows `first` to `last`, from fractions in units of 2^-32.

    They cover those rows and their tail evenly. One whose square would stick out is moved inside,
    where it mixes the same sources and more.
    """
    lines = first + (fractions * (last - first + 1 + PUNCTURED_MEMORY) >> 32)
    return lines.clip(min(first + PUNCTURED_MEMORY, last), last)
