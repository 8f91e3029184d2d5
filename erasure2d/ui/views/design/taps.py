"""Changes to a code's taps. Each takes a code and gives the new generator, as an array (mu1+1, mu2+1, n, k)."""

import numpy as np

import codec
from codec import Code
from erasure2d.pipeline.taps import repair_components, tap_counts

Entry = tuple[int, int]  # a row and a column of the generator: a packet of a cell, and a tile
SHAPES = {  # Each tells whether there is a tap so many rows up and columns to the left.
    "Square": lambda up, left: up >= 0,
    "Row": lambda up, left: up == 0,
    "L": lambda up, left: (up == 0) | (left == 0),
}


def counts(code: Code) -> np.ndarray:
    """Count the taps of each repair packet of a cell."""
    return tap_counts(code)[repair_components(code)]


def of_entry(code: Code, entry: Entry) -> np.ndarray:
    return code.coefficients[:, :, entry[0], entry[1]] != 0


def with_entry(code: Code, entry: Entry, wanted: np.ndarray) -> np.ndarray:
    """A tap that stays keeps its weight, and a new one gets that of the pseudo-random code."""
    generator, place = code.coefficients.copy(), (..., *entry)
    weights = np.where(of_entry(code, entry), generator[place], np.maximum(_pseudo_random(code)[place], 1))
    generator[place] = weights * wanted
    return generator


def with_memory(code: Code, axis: int, memory: int) -> np.ndarray:
    """More memory adds empty places, and less drops the taps beyond it."""
    room = [(0, memory if each == axis else 0) for each in range(4)]
    return np.pad(code.coefficients, room).take(range(memory + 1), axis)


def in_shape(code: Code, shape: str) -> np.ndarray:
    """Make a systematic generator of the same size and field, with that shape in each repair entry."""
    generator = _pseudo_random(code)
    if code.n == 2:  # Over GF(2), several sums need their gaps to differ, but a single one does not.
        generator[:, :, 1] = np.maximum(generator[:, :, 1], 1)
    generator[~SHAPES[shape](*np.indices(generator.shape[:2]))] = 0
    return generator


def _pseudo_random(code: Code) -> np.ndarray:
    return codec.systematic_code(code.n, code.k, code.mu1, code.mu2, code.gf).coefficients.copy()
