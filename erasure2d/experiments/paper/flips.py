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
        place = tuple(map(int, flip.split(".")))
        if all(index < size for index, size in zip(place, shape, strict=False)):
            flipped[place] = True
    return flipped


def write_flips(flipped: np.ndarray) -> str:
    places = []
    for row, column in np.argwhere(flipped.any(axis=2)).tolist():
        cell = flipped[row, column]
        if cell.all():
            places.append(f"{row}.{column}")
        else:
            places += [f"{row}.{column}.{component}" for component in np.flatnonzero(cell)]
    return "-".join(places)
