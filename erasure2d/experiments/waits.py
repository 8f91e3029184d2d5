"""How long holes stay open. A delay counts only the holes that close, so the share that never do goes with it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from erasure2d.pipeline.delays import Timeline
from erasure2d.wording import percent


class Waits(NamedTuple):
    """The delays of the holes in one picture or in many. A figure is None if no hole counts for it."""

    delays: np.ndarray  # one for each hole that was repaired, in packets
    never: int  # the number of holes that were never repaired

    @classmethod
    def of(cls, timeline: Timeline) -> "Waits":
        delays = timeline.delays
        repaired = delays[delays > 0]
        smallest_type = np.min_scalar_type(int(repaired.max(initial=0)))  # a long sweep keeps millions of them
        return cls(repaired.astype(smallest_type), int(np.count_nonzero(delays < 0)))

    @classmethod
    def together(cls, parts: Iterable["Waits"]) -> "Waits":
        parts = list(parts)
        delays = np.concatenate([np.empty(0, np.uint16), *(part.delays for part in parts)])
        return cls(delays, sum(part.never for part in parts))

    @property
    def holes(self) -> int:
        return len(self.delays) + self.never

    @property
    def mean(self) -> float | None:
        return float(self.delays.mean()) if len(self.delays) else None

    @property
    def never_share(self) -> float | None:
        return self.never / self.holes if self.holes else None

    @property
    def never_text(self) -> str:
        return percent(self.never / self.holes) if self.never else "none"

    def percentile(self, rank: int) -> int | None:
        """The delay within which `rank` percent of the repaired holes closed."""
        return int(np.percentile(self.delays, rank, method="inverted_cdf")) if len(self.delays) else None

    def closed_within(self, deadlines: np.ndarray) -> np.ndarray:
        """The share of all holes that closed within each deadline; 1 if there were none."""
        if not self.holes:
            return np.ones(len(deadlines))
        return np.searchsorted(np.sort(self.delays), deadlines, "right") / self.holes


def delay_text(delay: float | None) -> str:
    """
    >>> delay_text(2.14), delay_text(2431.0), delay_text(3), delay_text(None)
    ('2.1', '2,431', '3', 'none')
    """
    if delay is None:
        return "none"
    return f"{delay:.1f}" if isinstance(delay, float) and delay < 10 else f"{delay:,.0f}"
