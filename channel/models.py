"""The loss models. docs/library.md says which of them lose a superset of the packets as they grow.

Rows and columns count cells in sending order. Whatever lies outside the grid is ignored.
"""

import math
from dataclasses import dataclass, fields

import numpy as np

from .base import Model, check_rate, checked_count

MAX_BURSTS = 100_000


@dataclass(frozen=True)
class RandomLoss(Model):
    """Each packet is lost with probability `rate`, independently."""

    rate: float

    def __post_init__(self) -> None:
        check_rate(self.rate)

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
    """`rows` whole rows are lost, from row `start` on."""

    start: int
    rows: int

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[self.start : self.start + self.rows] = True


@dataclass(frozen=True)
class ColumnBurst(_Counted):
    """`columns` whole columns are lost, from column `start` on."""

    start: int
    columns: int

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[:, self.start : self.start + self.columns] = True


@dataclass(frozen=True)
class Rectangle(_Counted):
    """A block of `rows` x `columns` cells is lost."""

    top: int
    left: int
    rows: int
    columns: int

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[self.top : self.top + self.rows, self.left : self.left + self.columns] = True


@dataclass(frozen=True)
class RandomRowBursts(_Counted):
    """`count` bursts of `rows` rows each, at independent uniform places. They may overlap."""

    count: int
    rows: int

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.count > MAX_BURSTS:
            raise ValueError(f"count must be at most {MAX_BURSTS:,}, got {self.count:,}")

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        starts = random.random(self.count) * max(1, len(lost) - self.rows + 1)
        for start in set(starts.astype(int).tolist()):
            lost[start : start + self.rows] = True


@dataclass(frozen=True)
class GilbertElliott(Model):
    """A two-state chain in sending order: the good state loses nothing, and the bad state everything.

    In the long run a share `rate` of the packets is lost, in runs of `burst` packets on average.
    """

    rate: float
    burst: float

    def __post_init__(self) -> None:
        check_rate(self.rate)
        if isinstance(self.burst, np.integer):
            object.__setattr__(self, "burst", int(self.burst))
        if not 1 <= self.burst < math.inf:
            raise ValueError(f"the mean burst length must be 1 packet or more, got {self.burst}")
        if self.burst / (self.burst + 1) + 1e-12 < self.rate < 1:  # a gap is at least one packet
            raise ValueError(
                f"a mean loss of {self.rate:.0%} needs a mean burst length of at least "
                f"{self.rate / (1 - self.rate):.3g} packets, got {self.burst:g}"
            )

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        if self.rate == 1:
            lost[:] = True
            return
        after_loss, after_arrival = 1 - 1 / self.burst, self.rate / (1 - self.rate) / self.burst
        draws = random.random(np.count_nonzero(sent))
        if_lost, if_arrived = draws < after_loss, draws < after_arrival
        if_lost[:1] = if_arrived[:1] = draws[:1] < self.rate  # start in the steady state
        # Where both cases agree, the past is forgotten. In between, the state repeats or alternates.
        index = np.arange(len(draws))
        settled = np.maximum.accumulate(np.where(if_lost == if_arrived, index, 0))
        flipped = ((index - settled) % 2 == 1) & (after_arrival > after_loss)
        lost[sent] |= if_lost[settled] ^ flipped


class Pattern(Model):
    """Exactly the cells where `cells`, bool (rows, columns), is True."""

    def __init__(self, cells: np.ndarray) -> None:
        self._cells = np.array(cells)
        if self._cells.dtype != bool or self._cells.ndim != 2:
            raise ValueError(
                f"cells must be a boolean array (rows, columns), got {self._cells.dtype} {self._cells.shape}"
            )

    def __repr__(self) -> str:
        return f"Pattern(<{np.count_nonzero(self._cells)} cells>)"

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        cells = self._cells[: lost.shape[0], : lost.shape[1]]
        lost[: cells.shape[0], : cells.shape[1]] |= cells[..., None]
