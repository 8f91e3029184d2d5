"""The model that replays a record of losses."""

from typing import Any

import numpy as np

from channel.base import Model, checked_count


class Trace(Model):
    """The i-th packet sent is lost if lost[(start + i) % len(lost)]. The seed plays no part.

    >>> Trace([0, 0, 1], start=1).mask((1, 5, 1)).ravel().tolist()
    [False, True, False, False, True]
    """

    def __init__(self, lost: Any, start: int = 0) -> None:
        flags = np.asarray(lost)
        if flags.ndim != 1 or not flags.size or flags.dtype.kind not in "biuf" or not np.isin(flags, (0, 1)).all():
            raise ValueError(f"lost must be a row of booleans, or of 0 and 1; got {flags.dtype} {flags.shape}")
        self.lost: np.ndarray = flags.astype(bool)
        self.lost.flags.writeable = False
        self.start: int = checked_count("start", start)
        self._identity = (len(flags), np.packbits(self.lost).tobytes(), self.start)

    def __repr__(self) -> str:
        return f"Trace(<{np.count_nonzero(self.lost)} of {len(self.lost)} lost>, start={self.start})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def mark_losses(self, lost: np.ndarray, sent: np.ndarray, random: np.random.Generator) -> None:
        lost[sent] |= self.lost[(self.start % len(self.lost) + np.arange(np.count_nonzero(sent))) % len(self.lost)]
