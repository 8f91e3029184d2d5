"""Loss models for a grid of packets. They know nothing of codes or pictures."""

from .base import Loss
from .models import ColumnBurst, GilbertElliott, Pattern, RandomLoss, RandomRowBursts, Rectangle, RowBurst
from .traces.counters import before_flags as before_flags
from .traces.load import load_trace
from .traces.reading import ColumnError
from .traces.trace import Trace

__all__ = [
    "ColumnBurst",
    "ColumnError",
    "GilbertElliott",
    "Loss",
    "Pattern",
    "RandomLoss",
    "RandomRowBursts",
    "Rectangle",
    "RowBurst",
    "Trace",
    "load_trace",
]
