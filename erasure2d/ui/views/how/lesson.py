"""A small code, by hand: two grids of numbers to click on, and the working beside them."""

import random
from typing import Any

import numpy as np
import streamlit as st
from PIL import Image

from erasure2d.experiments.lesson import SIDE, FieldLesson, Lesson, drawn_tiles
from erasure2d.pictures.picture import to_image
from erasure2d.ui.components.grids import cell_grids
from erasure2d.ui.components.grids.cell_grids import Cell
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, assign, widget

from . import steps
from .steps import PACKETS, TILES, Step

_TITLES = {1: "1. The sums", 2: "2. Lose a tile", 3: "3. Lose a row", 4: "4. Lose two"}
_LOSSES = {2: steps.lose_tile, 3: steps.lose_row, 4: steps.lose_pair}
_PICK = "_lesson_pick"
_SIDES = {TILES: SIDE, PACKETS: SIDE + 1}  # the repair packets have a tail
_GREYS_IN_A_DIGIT = 29  # so that the tiles are 1 to 9
_PACKET_GREY = 235
_WHY = """\
**Why weights?** Two plain sums can say the same, as in step 4. With different weights, each packet says something new.

**Why GF(2⁸)?** Weighted sums of whole numbers outgrow a byte. This field has only the numbers 0 to 255, and yet every
product can be undone.

- ⊕ both adds and takes away. It is XOR: 12 ⊕ 10 = `1100` ⊕ `1010` = `0110` = 6.
- × is doubling and ⊕. A double above 255 is XORed with 285: 189 × 2 = 378 ⊕ 285 = 103, so 189 × 3 = 103 ⊕ 189 = 218.
- 218 / 189 is the one number that gives 218 when it is multiplied by 189: that is 3.
"""


def show(scene: Scene) -> None:
    chosen = scene.settings
    what = f"Here is picture number {chosen.numbers}," if chosen.numbers else "Here is your picture"
    st.markdown(
        f"{what} as 16 **tiles**, each one number from 1 (dark) to 9 (light). "
        "Sent with them are **repair packets**: sums of tiles."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.segmented_control(
            "Step",
            ALLOWED["lesson_step"],
            format_func=_TITLES.__getitem__,
            default=chosen.lesson_step,
            key="lesson_step",
            persist_state="session",
            required=True,
            label_visibility="collapsed",
            wrap=True,
        )
        st.toggle("The real thing: weights, in GF(2⁸)", **widget("weights"))
    tiles = drawn_tiles(chosen.numbers) if chosen.numbers else _tiles_of_the_picture(scene)
    lesson = FieldLesson(tiles) if chosen.weights else Lesson(tiles)
    step = _step(lesson, chosen.lesson_step)
    left, right = st.columns([1.1, 1], gap="medium")
    with left:
        _draw(lesson, step)
        _choose_numbers(chosen.numbers)
        if chosen.weights:
            st.caption(_WHY)
    with right.container(key="lesson-text"):
        st.markdown(step.text)
        # Each question has a switch of its own, so a new one starts without its answer.
        if step.answer and st.toggle("Show the answer", key=f"answer-{hash((step.text, step.answer))}"):
            st.markdown(step.answer)


def _tiles_of_the_picture(scene: Scene) -> np.ndarray:
    pixels, _ = scene.without_code.original_preview
    greys = np.asarray(to_image(pixels).convert("L").resize((SIDE, SIDE), Image.Resampling.BOX))
    return greys // _GREYS_IN_A_DIGIT + 1


def _choose_numbers(numbers: int) -> None:
    """Choose other numbers at random, so that the students of a class get different ones."""
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Draw other numbers", on_click=_draw_numbers)
        if numbers:
            st.button("Use the picture's numbers", on_click=assign, kwargs={"numbers": 0})


def _draw_numbers() -> None:
    assign(numbers=random.choice(ALLOWED["numbers"][1:]))


def _step(lesson: Lesson, number: int) -> Step:
    grid, (row, column) = st.session_state.get(_PICK, (PACKETS, (1, 1)))
    if number in _LOSSES:  # a repair packet stands for the nearest tile
        return _LOSSES[number](lesson, (min(row, SIDE - 1), min(column, SIDE - 1)))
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
