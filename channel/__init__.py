"""Loss models for a grid of packets. They know nothing of codes or pictures."""

from .base import Loss
from .models import ColumnBurst, GilbertElliott, Pattern, RandomLoss, RandomRowBursts, Rectangle, RowBurst

__all__ = ["ColumnBurst", "GilbertElliott", "Loss", "Pattern", "RandomLoss", "RandomRowBursts", "Rectangle", "RowBurst"]
