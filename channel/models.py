"""The loss models. docs/library.md says which of them lose a superset of the packets as they grow.

Rows and columns count cells in sending order. A burst or a rectangle ends at the grid's edge.
"""

import math
from dataclasses import dataclass, fields

import numpy as np

from .base import Model, check_rate, checked_count, checked_mask, counted

MAX_BURSTS = 100_000
_ROUNDING = 1e-12  # a rate that passes its limit by less than this is at the limit


@dataclass(frozen=True)
class RandomLoss(Model):
    """Each packet is lost by chance, independently of the others. `mask` draws the losses.

    Parameters
    ----------
    rate : float
        The probability that a packet is lost, from 0 to 1.

    Raises
    ------
    ValueError, TypeError
        If `rate` is out of range, or not a number.
    """

    rate: float

    def __post_init__(self) -> None:
        check_rate(self.rate)

    def __str__(self) -> str:
        return f"{100 * self.rate:g}% of the packets at random"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost |= random.random(lost.shape) < self.rate


@dataclass(frozen=True)
class _Counted(Model):
    """A model whose parameters are all counts."""

    def __post_init__(self) -> None:
        for parameter in fields(self):
            object.__setattr__(self, parameter.name, checked_count(parameter.name, getattr(self, parameter.name)))


@dataclass(frozen=True)
class RowBurst(_Counted):
    """Whole rows of cells are lost, one after another. `mask` gives the losses.

    Parameters
    ----------
    start : int
        The first lost row, counted from 0.
    rows : int
        How many are lost. Those past the grid are ignored.

    Raises
    ------
    ValueError, TypeError
        If an argument is negative, or not a whole number.
    """

    start: int
    rows: int

    def __str__(self) -> str:
        return f"a burst of {counted(self.rows, 'row')} from row {self.start:,}"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[self.start : self.start + self.rows] = True


@dataclass(frozen=True)
class ColumnBurst(_Counted):
    """Whole columns of cells are lost, side by side. `mask` gives the losses.

    Parameters
    ----------
    start : int
        The first lost column, counted from 0.
    columns : int
        How many are lost. Those past the grid are ignored.

    Raises
    ------
    ValueError, TypeError
        If an argument is negative, or not a whole number.
    """

    start: int
    columns: int

    def __str__(self) -> str:
        return f"a burst of {counted(self.columns, 'column')} from column {self.start:,}"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[:, self.start : self.start + self.columns] = True


@dataclass(frozen=True)
class Rectangle(_Counted):
    """A block of cells is lost. `mask` gives the losses.

    Parameters
    ----------
    top, left : int
        The block's first row and first column, counted from 0.
    rows, columns : int
        Its height and its width, in cells. What lies past the grid is ignored.

    Raises
    ------
    ValueError, TypeError
        If an argument is negative, or not a whole number.
    """

    top: int
    left: int
    rows: int
    columns: int

    def __str__(self) -> str:
        place = f"from row {self.top:,}, column {self.left:,}"
        return f"a block of {counted(self.rows, 'row')} and {counted(self.columns, 'column')} {place}"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[self.top : self.top + self.rows, self.left : self.left + self.columns] = True


@dataclass(frozen=True)
class RandomRowBursts(_Counted):
    """Bursts of whole rows are lost, at independent uniform places. They may overlap. `mask` draws the losses.

    Parameters
    ----------
    count : int
        The number of bursts, up to 100,000.
    rows : int
        The rows in each burst.

    Raises
    ------
    ValueError
        If an argument is negative, or `count` is too large.
    TypeError
        If an argument is not a whole number.
    """

    count: int
    rows: int

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.count > MAX_BURSTS:
            raise ValueError(f"count must be at most {MAX_BURSTS:,}, got {self.count:,}")

    def __str__(self) -> str:
        return f"{counted(self.count, 'burst')} of {counted(self.rows, 'row')} at random"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        possible_starts = max(1, len(lost) - self.rows + 1)
        starts = random.random(self.count) * possible_starts
        for start in set(starts.astype(int).tolist()):
            lost[start : start + self.rows] = True


@dataclass(frozen=True)
class GilbertElliott(Model):
    """Packets are lost in bursts of random length. `mask` draws the losses.

    The link is a two-state chain in sending order: the good state loses nothing, and the bad state everything.

    Parameters
    ----------
    rate : float
        The share of the packets that is lost in the long run, from 0 to 1.
    burst : float
        The mean length of a burst in packets, from 1 up.

    Raises
    ------
    ValueError
        If an argument is out of range, or burst / (burst + 1) < rate < 1. At least one packet arrives between two
        bursts, so short bursts cannot lose that much.
    TypeError
        If an argument is not a number.
    """

    rate: float
    burst: float

    def __post_init__(self) -> None:
        check_rate(self.rate)
        if isinstance(self.burst, np.integer):
            object.__setattr__(self, "burst", int(self.burst))
        if not 1 <= self.burst < math.inf:
            raise ValueError(f"the mean burst length must be 1 packet or more, got {self.burst}")
        highest_rate = self.burst / (self.burst + 1)  # at least one packet arrives between two bursts
        if highest_rate + _ROUNDING < self.rate < 1:
            raise ValueError(
                f"a mean loss of {self.rate:.0%} needs a mean burst length of at least "
                f"{self.rate / (1 - self.rate):.3g} packets, got {self.burst:g}"
            )

    def __str__(self) -> str:
        return f"{100 * self.rate:g}% of the packets in bursts of {counted(self.burst, 'packet')} on average"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        if self.rate == 1:
            lost[:] = True
            return
        # The chance that a packet is lost, by the fate of the one before it.
        after_loss = 1 - 1 / self.burst
        after_arrival = self.rate / (1 - self.rate) / self.burst
        # Each packet's fate in both cases, so that no loop over the packets is needed.
        draws = random.random(np.count_nonzero(sent))
        if_lost = draws < after_loss
        if_arrived = draws < after_arrival
        if_lost[:1] = if_arrived[:1] = draws[:1] < self.rate  # start in the steady state
        # Where both cases agree, the past is forgotten. In between, the state repeats or alternates.
        index = np.arange(len(draws))
        settled = np.maximum.accumulate(np.where(if_lost == if_arrived, index, 0))
        flipped = ((index - settled) % 2 == 1) & (after_arrival > after_loss)
        lost[sent] |= if_lost[settled] ^ flipped


class Pattern(Model):
    """Exactly the chosen cells are lost, each with all its packets. `mask` gives the losses.

    Parameters
    ----------
    cells : array_like of bool, or of 0 and 1
        (rows, columns), True where a cell is lost. It counts cells in sending order, and not pixels. It is laid on
        the grid's top left corner, and may be smaller than the grid.

    Raises
    ------
    ValueError
        If `cells` holds anything else, or does not have two axes. `mask` raises it if `cells` has more rows or
        columns than the grid.
    """

    def __init__(self, cells: np.ndarray) -> None:
        self._cells = checked_mask("cells", cells).copy()
        if self._cells.ndim != 2:
            raise ValueError(f"cells must be a boolean array (rows, columns), got shape {self._cells.shape}")

    def __repr__(self) -> str:
        return f"Pattern(<{np.count_nonzero(self._cells)} cells>)"

    def __str__(self) -> str:
        return counted(int(self._cells.sum()), "chosen cell")

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        rows, columns = self._cells.shape
        grid_rows, grid_columns, _ = lost.shape
        if rows > grid_rows or columns > grid_columns:
            raise ValueError(
                f"the pattern has {rows:,} x {columns:,} cells, but the grid of packets has only "
                f"{grid_rows:,} x {grid_columns:,}. Give one value for each cell of that grid, and not for each pixel."
            )
        lost[:rows, :columns] |= self._cells[..., None]
