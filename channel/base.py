"""What all loss models share: seeding, and their union with `|`."""

import numbers
import zlib
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np


class Loss(ABC):
    """A way of losing packets from a grid (rows, columns, packets in a cell), sent in that order.

    This is the base of all models, such as `RandomLoss` and `RowBurst`: create one of those, and call its `mask`.
    `a | b` is the loss that loses what either loses. `str` gives a loss in words.
    """

    def mask(self, shape: tuple[int, ...], seed: int = 0, *, sent: np.ndarray | None = None) -> np.ndarray:
        """Draw which packets are lost.

        Parameters
        ----------
        shape : tuple of int
            (rows, columns, packets in a cell). For a codeword, that is `word.shape[:3]`.
        seed : int, default 0
            From 0 up. The same seed gives the same losses.
        sent : array_like of bool, or of 0 and 1, optional
            Of `shape`. It is False at places that hold no packet; those are skipped, and never lost.

        Returns
        -------
        numpy.ndarray
            Booleans of `shape`, True where a packet is lost.

        Raises
        ------
        ValueError
            If `shape` is not three positive numbers, `sent` has another shape or other values, or `seed` is negative.
        TypeError
            If `seed` is not a whole number.

        Examples
        --------
        >>> from channel import ColumnBurst, RowBurst
        >>> (RowBurst(0, 1) | ColumnBurst(2, 1)).mask((2, 3, 1))[..., 0].astype(int).tolist()
        [[1, 1, 1], [0, 0, 1]]
        """
        seed = checked_count("seed", seed)
        if len(shape) != 3 or min(shape) < 1:
            raise ValueError(f"shape must be (rows, columns, packets in a cell), all positive; got {shape}")
        places = np.ones(shape, bool) if sent is None else checked_mask("sent", sent)
        if places.shape != tuple(shape):
            raise ValueError(f"sent must have shape {tuple(shape)}, got {places.shape}")
        lost = np.zeros(shape, bool)
        for part, random in self.streams(seed):
            part.mark_losses(lost, places, random)
        return lost & places

    def streams(self, seed: int) -> Iterator[tuple["Model", np.random.Generator]]:
        """Each model with random numbers of its own, so that joining another kind never changes its draw."""
        seen: Counter[str] = Counter()
        for part in self._parts:
            kind = type(part).__name__
            yield part, np.random.default_rng([zlib.crc32(kind.encode()), seen[kind], seed])
            seen[kind] += 1

    def __or__(self, other: "Loss") -> "Loss":
        if not isinstance(other, Loss):
            return NotImplemented
        return _Union(self._parts + other._parts)

    def at_random_start(self, seed: int) -> "Loss":
        """With each recorded trace replayed from a random place. The other models stay as they are."""
        random = np.random.default_rng(seed)
        return _Union(tuple(part.restarted(random) for part in self._parts))

    @property
    @abstractmethod
    def _parts(self) -> tuple["Model", ...]: ...


class Model(Loss):
    """One kind of loss."""

    @property
    def _parts(self) -> tuple["Model", ...]:
        return (self,)

    def restarted(self, random: np.random.Generator) -> "Model":
        """A model that replays a record gives a copy that begins at a random place. Any other gives itself."""
        return self

    @abstractmethod
    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        """Set this model's losses in `lost`."""


@dataclass(frozen=True)
class _Union(Loss):
    members: tuple[Model, ...]

    def __repr__(self) -> str:
        return " | ".join(map(repr, self.members))

    def __str__(self) -> str:
        return "; ".join(map(str, self.members))

    @property
    def _parts(self) -> tuple[Model, ...]:
        return self.members


def counted(count: float, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,.10g} {thing}s"


def checked_count(name: str, value: int) -> int:
    """As a Python integer, since sums of small NumPy integers overflow."""
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, got {value!r}")
    if value < 0:
        raise ValueError(f"{name} must be 0 or more, got {value}")
    return int(value)


def checked_mask(name: str, values: Any) -> np.ndarray:
    """As booleans, from booleans or from 0 and 1."""
    mask = np.asarray(values)
    if mask.dtype == bool:
        return mask
    if mask.dtype.kind not in "iuf":
        raise ValueError(f"{name} must hold booleans, or 0 and 1; got dtype {mask.dtype}")
    others = mask[(mask != 0) & (mask != 1)]
    if others.size:
        raise ValueError(f"{name} must hold booleans, or 0 and 1; got {others[0]}")
    return mask == 1


def check_rate(value: float) -> None:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"the loss rate must be a number from 0 to 1, got {value!r}")
    if not 0 <= value <= 1:
        raise ValueError(f"the loss rate must be from 0 to 1, got {value}")
