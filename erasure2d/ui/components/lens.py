"""The lens: a square that is moved on a picture, and shows the same part of several full-size pictures."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import streamlit as st
from scipy.ndimage import uniform_filter

from erasure2d.pictures.picture import to_8_bits, with_channel_axis
from erasure2d.pictures.screen import enlarged, screen_png

from . import elements, handles
from .handles import Handle

Place = tuple[float, float]  # x and y, as of a Handle
MIDDLE = (0.5, 0.5)
_LENSES_ACROSS = 10  # a square picture
_LEAST_SIDE = 16  # pixels
_SHOWN_SIDE = 300  # at least, in whole multiples
_MOVED = "_lens"  # in the session state: the picture's key, and where the visitor has put its lens


def side_for(shape: tuple[int, ...]) -> int:
    """Returns the lens's side in pixels. A narrower picture cuts the lens off."""
    return max(_LEAST_SIDE, round(np.sqrt(shape[0] * shape[1]) / _LENSES_ACROSS))


def worst_place(errors: np.ndarray, block: int, shape: tuple[int, ...]) -> Place:
    """Where the lens covers most of `errors`, which has a number for each square of `block` pixels a side."""
    if not errors.any():
        return MIDDLE
    side = side_for(shape)
    covered = uniform_filter(errors.astype(float), side // block | 1, mode="constant")  # an odd size has a middle
    row, column = np.unravel_index(covered.argmax(), covered.shape)

    def share(index: np.intp, size: int) -> float:
        start = (index + 0.5) * block - side / 2
        return float(np.clip(start / max(size - side, 1), 0, 1))

    return share(column, shape[1]), share(row, shape[0])


class Lens(NamedTuple):
    picture_key: Hashable
    shape: tuple[int, ...]  # of the picture
    place: Place

    @classmethod
    def on(cls, picture_key: Hashable, shape: tuple[int, ...], worst: Place) -> "Lens":
        """The lens lies on the worst place until the visitor moves it."""
        moved_on, place = st.session_state.get(_MOVED, (None, None))
        return cls(picture_key, shape, place if moved_on == picture_key else worst)

    @property
    def rows(self) -> np.ndarray:
        return self._lines(self.shape[0], self.place[1])

    @property
    def columns(self) -> np.ndarray:
        return self._lines(self.shape[1], self.place[0])

    @property
    def caption(self) -> str:
        where = f"{_span('column', self.columns)} and {_span('row', self.rows)}"
        return f"The lens is on {where}. Drag it, or use the arrow keys."

    def draw_frame(self, name: str) -> None:
        """Draws the lens's frame over a picture."""

        def keep(places: list[Place]) -> None:
            st.session_state[_MOVED] = (self.picture_key, places[0])

        width, height = len(self.columns) / self.shape[1], len(self.rows) / self.shape[0]
        handles.show(f"lens-{name}", [Handle(f"Lens on the {name} picture", *self.place, width, height)], keep)

    def png(self, picture: np.ndarray, icc_profile: bytes | None, holes: np.ndarray | None = None) -> bytes:
        """Enlarges the pixels under the lens. `holes` is bool (rows, columns), and marks those to stripe."""
        zoom = -(-_SHOWN_SIDE // max(len(self.rows), len(self.columns)))
        pixels = with_channel_axis(to_8_bits(picture[np.ix_(self.rows, self.columns)]))
        return screen_png(enlarged(pixels, zoom), icc_profile, None if holes is None else enlarged(holes, zoom))

    def show(self, pngs: dict[str, bytes | None], otherwise: str = "") -> None:
        """Draws each PNG under its title. Where a PNG is None, the words `otherwise` stand in its place."""
        with st.container(key="pictures-lens"):  # style.css makes this a grid.
            for title, png in pngs.items():
                with st.container():
                    if png:
                        elements.picture(title, png)
                    else:
                        elements.no_picture(title, (len(self.rows), len(self.columns)), otherwise)
            st.caption(self.caption)

    def _lines(self, size: int, share: float) -> np.ndarray:
        count = min(size, side_for(self.shape))
        return round((size - count) * share) + np.arange(count)


def _span(line: str, numbers: np.ndarray) -> str:
    return f"{line} {numbers[0]:,}" if len(numbers) == 1 else f"{line}s {numbers[0]:,} to {numbers[-1]:,}"
