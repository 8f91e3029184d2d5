"""Which packets of a cell are repair packets, and how many tiles each packet mixes."""

import numpy as np

from codec import Code


def repair_components(code: Code) -> list[int]:
    """List the places in a cell that hold repair packets. A code that is not systematic sends nothing else."""
    return [place for place in range(code.n) if place not in (code.systematic_components or ())]


def tap_counts(code: Code) -> np.ndarray:
    """Count the taps of each of a cell's n packets."""
    return np.count_nonzero(code.coefficients, axis=(0, 1, 3))
