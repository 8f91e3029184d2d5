"""Changes to an erasure pattern as text, so that they fit in a link.

They are joined by "-". "2.3.0" flips component 0 of the cell in row 2 and column 3, and "2.3" flips all of that cell.
"""

import re

import numpy as np

MOST_TEXT = 6000  # characters
_FLIP = re.compile(r"[0-9]{1,3}(\.[0-9]{1,3}){1,2}")


def are_flips(text: str) -> bool:
    return len(text) <= MOST_TEXT and all(_FLIP.fullmatch(flip) for flip in _split(text))


def _split(text: str) -> list[str]:
    return text.split("-") if text else []


def read_flips(text: str, shape: tuple[int, ...]) -> np.ndarray:
    """Read the flips as bool (rows, cells, n). Places outside the grid are passed over."""
    flipped = np.zeros(shape, bool)
    for flip in _split(text):
        if _is_inside(flip, shape):
            flipped[_place(flip)] = True
    return flipped


def flips_outside(text: str, shape: tuple[int, ...]) -> list[str]:
    return [flip for flip in _split(text) if not _is_inside(flip, shape)]


def _place(flip: str) -> tuple[int, ...]:
    return tuple(map(int, flip.split(".")))


def _is_inside(flip: str, shape: tuple[int, ...]) -> bool:
    return all(index < size for index, size in zip(_place(flip), shape, strict=False))


def with_new_flips(text: str, flipped: np.ndarray, is_fixed: np.ndarray) -> str:
    """Write `flipped` in place of `text`. Flips outside the grid, or where `is_fixed`, stay for a larger grid."""
    inside = write_flips(np.where(is_fixed, read_flips(text, flipped.shape), flipped))
    return "-".join([*_split(inside), *flips_outside(text, flipped.shape)])


def write_flips(flipped: np.ndarray) -> str:
    places = []
    for row, column in np.argwhere(flipped.any(axis=2)).tolist():
        cell = flipped[row, column]
        if cell.all():
            places.append(f"{row}.{column}")
        else:
            places += [f"{row}.{column}.{component}" for component in np.flatnonzero(cell)]
    return "-".join(places)
