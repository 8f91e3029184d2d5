"""The magnifier: the same small square of several full-size pictures, pixel for pixel."""

from typing import NamedTuple

import numpy as np
import streamlit as st

from erasure2d.pictures.colour import for_screen
from erasure2d.pictures.picture import to_8_bits, with_channel_axis
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.screen import enlarged, marked
from erasure2d.ui import elements
from erasure2d.ui.settings import widget

_CROP = 48  # pixels a side
_ZOOM = 8


class Lens(NamedTuple):
    """The rows and columns of the picture that lie under it."""

    rows: np.ndarray
    columns: np.ndarray

    def png(self, picture: np.ndarray, icc_profile: bytes | None, holes: np.ndarray | None = None) -> bytes:
        """`holes` is bool (rows, columns), and is striped."""
        pixels = enlarged(with_channel_axis(to_8_bits(picture[np.ix_(self.rows, self.columns)])), _ZOOM)
        if holes is not None:
            pixels = marked(pixels, enlarged(holes, _ZOOM))
        return png_bytes(*for_screen(pixels, icc_profile))

    def show(self, pngs: dict[str, bytes | None], otherwise: str = "") -> None:
        """By their titles. In place of None stand the words `otherwise`."""
        for column, (title, png) in zip(elements.side_by_side(len(pngs), "magnifier"), pngs.items(), strict=True):
            with column:
                if png:
                    elements.picture(title, png)
                else:
                    elements.no_picture(title, (len(self.rows), len(self.columns)), otherwise)
        where = f"{_span('Column', self.columns)} and {_span('row', self.rows)}"
        st.caption(f"{where} of the full-size pictures, pixel for pixel.")


def lens(shape: tuple[int, ...]) -> Lens:
    """Draws the heading and the sliders that move it."""
    st.subheader("Magnifier", anchor=False)
    left, right = st.columns(2)
    across = left.slider("Left to right", 0, 100, value=45, format="%d%%", **widget("magnifier_x"))
    down = right.slider("Top to bottom", 0, 100, value=12, format="%d%%", **widget("magnifier_y"))
    return Lens(_magnified(shape[0], down), _magnified(shape[1], across))


def _magnified(size: int, percent: int) -> np.ndarray:
    """The rows, or columns, under the magnifier. At 0 percent it touches one edge, and at 100 the other."""
    start = max(0, size - _CROP) * percent // 100
    return start + np.arange(min(size, _CROP))


def _span(line: str, numbers: np.ndarray) -> str:
    return f"{line} {numbers[0]}" if len(numbers) == 1 else f"{line}s {numbers[0]} to {numbers[-1]}"
