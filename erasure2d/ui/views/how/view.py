"""How it works: a code small enough to follow by hand, then what the real one adds; or the decoder at work."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import streamlit as st
from PIL import Image

from erasure2d.lab.lesson import SIDE, Lesson, Place, Repair, Term
from erasure2d.pictures.picture import to_image
from erasure2d.pictures.png import png_bytes
from erasure2d.ui import elements
from erasure2d.ui.components import cell_grids
from erasure2d.ui.replay import codeword_plane
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, widget
from erasure2d.wording import counted

from . import watch

_PARTS = {"lesson": "A small code, by hand", "watch": "Watch it decode"}
_STEPS = ("1. What is in a packet", "2. Lose a tile", "3. Lose a row")
_PICK = "_lesson_pick"
_TILES, _PACKETS = 0, 1  # the grids
_SIDES = {_TILES: SIDE, _PACKETS: SIDE + 1}  # the repair packets have a tail
_COLUMN_LETTERS = {_TILES: "ABCD", _PACKETS: "abcde"}
_MOST_PLANES = 8
_PLANES_IN_A_ROW = 4
_States = dict[tuple[int, Place], str]  # how to highlight a square, by its grid and place


def show(scene: Scene) -> None:
    st.radio(
        "Part",
        ALLOWED["part"],
        format_func=_PARTS.__getitem__,
        **widget("part"),
        horizontal=True,
        label_visibility="collapsed",
    )
    if scene.settings.part == "watch":
        watch.show(scene)
    else:
        _lesson(scene)


def _lesson(scene: Scene) -> None:
    st.markdown(
        "An erasure code cuts the picture into **tiles**, and sends with them **repair packets**: sums of tiles. A "
        "lost tile leaves a **hole**. A sum with one tile missing is an equation, and solving it brings the tile "
        "back. Here is your picture as 16 tiles of one number each."
    )
    pixels, _ = scene.original_preview
    tiny = to_image(pixels).convert("L").resize((SIDE, SIDE), Image.Resampling.BOX)
    lesson = Lesson(np.asarray(tiny))
    step = st.segmented_control(
        "Step", _STEPS, default=_STEPS[0], key="lesson", required=True, label_visibility="collapsed", wrap=True
    )
    grid, place = st.session_state.get(_PICK, (_TILES, (1, 1)))
    row = min(place[0], SIDE - 1)  # a repair packet of the tail stands for the nearest tile
    column = min(place[1], SIDE - 1)
    if step == _STEPS[0] and grid == _TILES:
        states, text = _look_at_tile(lesson, place)
    elif step == _STEPS[0]:
        states, text = _look_at_packet(lesson, place)
    elif step == _STEPS[1]:
        states, text = _lose_tile(lesson, (row, column))
    else:
        states, text = _lose_row(lesson, row)
    left, right = st.columns([1.15, 1], gap="medium")
    with left:
        _draw(lesson, states)
    with right.container(key="lesson-text"):
        st.markdown(text)
        st.caption("The numbers are those of the field GF(2^8): + is XOR, and any product can be undone by dividing.")
    _the_real_code(scene)
    _planes(scene)


def _name(grid: int, place: Place) -> str:
    """Tiles are A1 to D4, as in a spreadsheet, and repair packets a1 to e5."""
    row, column = place
    return f"{_COLUMN_LETTERS[grid][column]}{row + 1}"


def _names(grid: int, places: list[Place]) -> str:
    return ", ".join(_name(grid, place) for place in places)


def _draw(lesson: Lesson, states: _States) -> None:
    def square(grid: int, place: Place, value: int) -> cell_grids.Cell:
        return cell_grids.Cell(_name(grid, place), value, states.get((grid, place), ""))

    def squares(grid: int, values: np.ndarray) -> list[list[cell_grids.Cell]]:
        return [[square(grid, (i, j), value) for j, value in enumerate(row)] for i, row in enumerate(values.tolist())]

    grids: dict[str, Sequence[Sequence[cell_grids.Cell]]] = {
        "Tiles": squares(_TILES, lesson.tiles),
        "Repair packets": squares(_PACKETS, lesson.packets),
    }
    cell_grids.show(grids, _keep_pick)


def _keep_pick(pick: Any) -> None:
    """The browser may send anything, so only a place of our own is kept."""
    for grid, side in _SIDES.items():
        for i, j in np.ndindex(side, side):
            if pick == [grid, i, j]:
                st.session_state[_PICK] = (grid, (i, j))


def _look_at_tile(lesson: Lesson, tile: Place) -> tuple[_States, str]:
    holders = lesson.holders(tile)
    text = (
        f"**Tile {_name(_TILES, tile)} is in the repair packets {_names(_PACKETS, holders)}.** "
        "If it is lost, any of them can bring it back.\n\nClick another tile, or click a repair packet to see its sum."
    )
    states: _States = {(_PACKETS, holder): "linked" for holder in holders}
    states[_TILES, tile] = "picked"
    return states, text


def _look_at_packet(lesson: Lesson, packet: Place) -> tuple[_States, str]:
    terms = lesson.terms(packet)
    name = _name(_PACKETS, packet)
    window = _names(_TILES, [term.tile for term in terms])
    with_names = " + ".join(_by_name(term) for term in terms)
    with_numbers = " + ".join(f"{term.factor} × {lesson.tiles[term.tile]}" for term in terms)
    products = " + ".join(str(term.product) for term in terms)
    text = (
        f"**Repair packet {name} is a sum over its window, {window}.**\n\n"
        f"{name} = {with_names}  \n"
        f"= {with_numbers}  \n"
        f"= {products} = **{lesson.packets[packet]}**\n\n"
        "The weights are called **taps**. The same window, with the same taps, slides down and across the picture. "
        "That is a 2D convolution."
    )
    states: _States = {(_TILES, term.tile): "linked" for term in terms}
    states[_PACKETS, packet] = "picked"
    return states, text


def _by_name(term: Term | Repair) -> str:
    return f"{term.factor} × {_name(_TILES, term.tile)}"


def _solution(repair: Repair) -> str:
    quotient = f"{repair.remainder} / {repair.factor}"
    return f"{_by_name(repair)} = {repair.remainder}, so {_name(_TILES, repair.tile)} = {quotient} = **{repair.value}**"


def _lose_tile(lesson: Lesson, tile: Place) -> tuple[_States, str]:
    (repair,) = lesson.lose_tile(tile)
    packet = _name(_PACKETS, repair.packet)
    unknown = _by_name(repair)
    known_names = [_by_name(term) for term in repair.known]
    known_products = [str(term.product) for term in repair.known]
    with_names = " + ".join([*known_names, unknown])
    with_numbers = " + ".join([*known_products, unknown])
    text = (
        f"**Tile {_name(_TILES, tile)} is lost, and repair packet {packet} brings it back.**\n\n"
        f"{packet} = {with_names}  \n"
        f"{lesson.packets[repair.packet]} = {with_numbers}\n\n"
        f"Take away all that is known:  \n{_solution(repair)}\n\nClick another tile to lose that one instead."
    )
    states: _States = {(_TILES, term.tile): "linked" for term in repair.known}
    states[_PACKETS, repair.packet] = "picked"
    states[_TILES, tile] = "lost"
    return states, text


def _lose_row(lesson: Lesson, row: int) -> tuple[_States, str]:
    repairs = lesson.lose_row(row)
    lines = "".join(f"1. From {_name(_PACKETS, repair.packet)}: {_solution(repair)}\n" for repair in repairs)
    text = (
        f"**Row {row + 1} is lost, its repair packets too, and the columns repair it.** "
        f"The repair packets of the next row still hold it, and each gives one more tile:\n\n{lines}\n"
        "Click a tile in another row to lose that row instead."
    )
    states: _States = {(grid, (row, j)): "lost" for grid, side in _SIDES.items() for j in range(side)}
    for repair in repairs:
        states[_PACKETS, repair.packet] = "picked"
    return states, text


def _the_real_code(scene: Scene) -> None:
    code = scene.code
    tiles = scene.layout.tile_count
    sent = scene.layout.packet_count
    lanes = "one number" if scene.layout.lanes == 1 else f"{scene.layout.lanes:,} numbers that are all treated alike"
    window, interleaving, limit = st.columns(3, gap="medium")
    window.markdown(
        f"**The real code.** It is a grid of **cells**. Each takes k tiles and sends n packets; here k = {code.k} and "
        f"n = {code.n}. Its **memory** is how far a tile reaches into later cells: {code.mu1} down and "
        f"{code.mu2} across. Its window is {code.mu1 + 1} × {(code.mu2 + 1) * code.k} tiles, and a tile is "
        f"{lanes}. With many holes, the decoder solves many "
        "equations together."
    )
    interleaving.markdown(
        f"**Interleaving.** {_reach_down(code.mu1)} Sending the rows shuffled spreads a burst thinly. "
        "The price is delay: see “Race”."
    )
    limit.markdown(
        f"**The limit.** Each unknown tile needs an equation, and there {'is 1' if tiles == 1 else f'are {tiles:,}'}. "
        f"Of the {sent:,} packets sent, "
        f"at most {scene.layout.loss_limit:.0%} may therefore be lost, whatever the code."
    )


def _reach_down(rows: int) -> str:
    if rows == 0:
        return "This code reaches no further down, so a lost row leaves nothing."
    reach = f"A tile reaches only {counted(rows, 'row')} further down"
    return f"{reach}, so {rows + 1} lost rows in one go leave nothing of the first."


def _planes(scene: Scene) -> None:
    st.subheader("What is sent", anchor=False)
    st.markdown(
        f"Plane 1 shows the first packet of every cell, plane 2 the second, and so on: {scene.code.n} in all. They "
        "are drawn in sending order, with the lost packets striped. "
        "Repair packets look like noise; the gaps in the picture are places that need no packet."
    )
    encoded = scene.encoded
    result = scene.result
    count = min(scene.code.n, _MOST_PLANES)

    def draw() -> list[bytes]:
        return [png_bytes(codeword_plane(encoded, result, component)) for component in range(count)]

    planes = scene.of_losses("planes", draw)
    column_count = _PLANES_IN_A_ROW if count >= _PLANES_IN_A_ROW else 3  # two alone would be too large
    for first in range(0, count, _PLANES_IN_A_ROW):
        columns = elements.side_by_side(column_count, f"planes{first}")
        for column, component in zip(columns, range(first, count), strict=False):
            with column:
                elements.picture(f"Plane {component + 1}: {_plane_kind(scene, component)}", planes[component])


def _plane_kind(scene: Scene, component: int) -> str:
    carriers = scene.code.systematic_components
    if carriers is None:
        return "mixed"
    return "tiles" if component in carriers else "repair packets"
