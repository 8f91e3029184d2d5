"""Guessing lost pixels from their surroundings. A guess is never a restoration."""

import math

import numpy as np
from skimage import morphology, restoration

from erasure2d.pictures.picture import with_channel_axis

# The solver's time and memory grow fast, so past either of these a picture is guessed more coarsely.
MAX_PIXELS = 300_000
_MOST_HOLES = 100_000  # pixels
_SHORTEST_SIDE = 5  # pixels that the solver needs each way
_DEEP_SIDE = 9  # a pixel is deep in a hole if the square of this side around it is missing


def memory_to_guess(shape: tuple[int, ...], holes: np.ndarray | None = None) -> int:
    """The most bytes that `guess` takes. Deep holes take most, so without `holes` one solid hole is assumed."""
    if holes is None:
        missing = deep = min(shape[0] * shape[1], _MOST_HOLES)
    else:
        step = _step(holes)
        small_holes = holes[::step, ::step]
        missing = int(np.count_nonzero(small_holes))
        deep = int(np.count_nonzero(morphology.erosion(small_holes, np.ones((_DEEP_SIDE, _DEEP_SIDE), bool))))
    return 30 * 2**20 + 2000 * missing + 2600 * deep + 4 * math.prod(shape)


def _step(holes: np.ndarray) -> int:
    """Choose n so that the solver can cope with every n-th row and column."""
    return math.ceil(math.sqrt(max(holes.size / MAX_PIXELS, np.count_nonzero(holes) / _MOST_HOLES)))


def guess(picture: np.ndarray, holes: np.ndarray) -> np.ndarray | None:
    """Return a copy with `holes` (height, width) inpainted, or None if nothing is left to guess from."""
    step = _step(holes)
    pixels = with_channel_axis(picture)
    small_holes = holes[::step, ::step]
    if small_holes.all():
        return None
    margin = [(0, max(0, _SHORTEST_SIDE - side)) for side in small_holes.shape]
    small = np.pad(pixels[::step, ::step], [*margin, (0, 0)], mode="edge")
    filled = restoration.inpaint_biharmonic(small, np.pad(small_holes, margin, mode="edge"), channel_axis=-1)
    filled = np.rint(filled.clip(0, 1) * np.iinfo(picture.dtype).max).astype(picture.dtype)
    large = filled.repeat(step, axis=0).repeat(step, axis=1)[: holes.shape[0], : holes.shape[1]]
    return np.where(holes[..., None], large, pixels).reshape(picture.shape)
