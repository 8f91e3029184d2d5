"""The model that replays a record of losses."""

import copy
from typing import Any

import numpy as np

from channel.base import Model, checked_count, counted

from .reading import Reading


class Trace(Model):
    """Replay recorded losses: the i-th packet sent is lost if lost[(start + i) % len(lost)].

    The seed plays no part.

    Parameters
    ----------
    lost : array_like
        A flag for each packet, in sending order: True or 1 for lost.
    start : int, default 0
        The packet of the record at which the replay begins.
    reading : Reading, optional
        How the flags were read from a file. `load_trace` gives it. Equality ignores it.

    Attributes
    ----------
    lost : numpy.ndarray
        The flags, as read-only booleans.
    start : int
        As it was given.
    reading : Reading or None
        With the fields `form`, `column`, `columns` and `notes`.

    Raises
    ------
    ValueError
        If `lost` is not one row of flags, or `start` is negative.
    TypeError
        If `start` is not a whole number.

    Examples
    --------
    >>> Trace([0, 0, 1], start=1).mask((1, 5, 1)).ravel().tolist()
    [False, True, False, False, True]
    """

    def __init__(self, lost: Any, start: int = 0, reading: Reading | None = None) -> None:
        flags = np.asarray(lost)
        are_flags = flags.dtype == bool or (flags.dtype.kind in "iuf" and np.isin(flags, (0, 1)).all())
        if flags.ndim != 1 or not flags.size or not are_flags:
            raise ValueError(f"lost must be a row of booleans, or of 0 and 1; got {flags.dtype} {flags.shape}")
        self.lost: np.ndarray = flags.astype(bool)
        self.lost.flags.writeable = False
        self.start: int = checked_count("start", start)
        self.reading: Reading | None = reading
        self._identity = (len(flags), np.packbits(self.lost).tobytes(), self.start)

    def __repr__(self) -> str:
        return f"Trace(<{np.count_nonzero(self.lost)} of {len(self.lost)} lost>, start={self.start})"

    def __str__(self) -> str:
        return f"a trace with {self._counts}, replayed from packet {self.start:,}"

    @property
    def _counts(self) -> str:
        return f"{np.count_nonzero(self.lost):,} of {counted(len(self.lost), 'packet')} lost"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def describe(self) -> str:
        """Say how the trace was read.

        Returns
        -------
        str
            Its form, its column, its counts and the reader's notes, as in "Read as flags: 1 of 3 packets lost."
        """
        reading = self.reading or Reading("flags")
        source = reading.form
        if reading.column is not None:
            source += f", from column {reading.column!r}"
        return " ".join([f"Read as {source}: {self._counts}.", *reading.notes])

    def restarted(self, random: np.random.Generator) -> "Trace":
        moved = copy.copy(self)  # a long record is shared, and not checked again
        moved.start = int(random.integers(len(self.lost)))
        moved._identity = (*self._identity[:2], moved.start)  # noqa: SLF001
        return moved

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        first = self.start % len(self.lost)
        replayed = (first + np.arange(np.count_nonzero(sent))) % len(self.lost)
        lost[sent] |= self.lost[replayed]
