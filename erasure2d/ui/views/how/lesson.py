"""A small code, by hand: two grids of numbers to click on, and the working beside them."""

from typing import Any

import numpy as np
import streamlit as st
from PIL import Image

from erasure2d.lab.lesson import SIDE, FieldLesson, Lesson
from erasure2d.pictures.picture import to_image
from erasure2d.ui.components.grids import cell_grids
from erasure2d.ui.components.grids.cell_grids import Cell
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import widget

from . import steps
from .steps import PACKETS, TILES, Step

_LOOK = "1. The sums"
_LOSSES = {"2. Lose a tile": steps.lose_tile, "3. Lose a row": steps.lose_row, "4. Lose two": steps.lose_pair}
_PICK = "_lesson_pick"
_SIDES = {TILES: SIDE, PACKETS: SIDE + 1}  # the repair packets have a tail
_GREYS_IN_A_DIGIT = 29  # so that the tiles are 1 to 9
_PACKET_GREY = 235
_WHY = """\
**Why weights?** Two plain sums can say the same, as in step 4. With different weights, each packet says something new.

**Why GF(2^8)?** Weighted sums of whole numbers outgrow a byte. This field has only the numbers 0 to 255, and yet every
product can be undone.

- ⊕ both adds and takes away. It is XOR: 12 ⊕ 10 = `1100` ⊕ `1010` = `0110` = 6.
- × is doubling and ⊕. A double above 255 is XORed with 285: 189 × 2 = 378 ⊕ 285 = 103, so 189 × 3 = 103 ⊕ 189 = 218.
- 218 / 189 is the one number that gives 218 when it is multiplied by 189: that is 3.
"""


def show(scene: Scene) -> None:
    st.markdown(
        "Here is your picture as 16 **tiles**, each one number from 1 (dark) to 9 (light). "
        "Sent with them are **repair packets**: sums of tiles."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        title = st.segmented_control(
            "Step",
            [_LOOK, *_LOSSES],
            default=_LOOK,
            key="lesson",
            required=True,
            label_visibility="collapsed",
            wrap=True,
        )
        is_real = st.toggle("The real thing: weights, in GF(2^8)", **widget("weights"))
    pixels, _ = scene.without_code.original_preview
    greys = np.asarray(to_image(pixels).convert("L").resize((SIDE, SIDE), Image.Resampling.BOX))
    tiles = greys // _GREYS_IN_A_DIGIT + 1
    lesson = FieldLesson(tiles) if is_real else Lesson(tiles)
    step = _step(lesson, title)
    left, right = st.columns([1.1, 1], gap="medium")
    with left:
        _draw(lesson, step)
        if is_real:
            st.caption(_WHY)
    right.container(key="lesson-text").markdown(step.text)


def _step(lesson: Lesson, title: str) -> Step:
    grid, (row, column) = st.session_state.get(_PICK, (PACKETS, (1, 1)))
    if title in _LOSSES:  # a repair packet stands for the nearest tile
        return _LOSSES[title](lesson, (min(row, SIDE - 1), min(column, SIDE - 1)))
    look = steps.look_at_tile if grid == TILES else steps.look_at_packet
    return look(lesson, (row, column))


def _draw(lesson: Lesson, step: Step) -> None:
    def square(grid: int, row: int, column: int, value: int) -> Cell:
        grey = (value - 1) * _GREYS_IN_A_DIGIT if grid == TILES else _PACKET_GREY
        return Cell(steps.name(grid, (row, column)), value, grey, step.states.get((grid, (row, column)), ""))

    def squares(grid: int, values: np.ndarray) -> list[list[Cell]]:
        return [[square(grid, i, j, value) for j, value in enumerate(row)] for i, row in enumerate(values.tolist())]

    cell_grids.show(
        {"Tiles": squares(TILES, lesson.tiles), "Repair packets": squares(PACKETS, lesson.packets)}, _keep_pick
    )


def _keep_pick(pick: Any) -> None:
    """The browser may send anything, so only a place of our own is kept."""
    for grid, side in _SIDES.items():
        for i, j in np.ndindex(side, side):
            if pick == [grid, i, j]:
                st.session_state[_PICK] = (grid, (i, j))
