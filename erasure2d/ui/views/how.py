"""How it works: a code small enough to follow by hand, then what the real one adds; or the decoder at work."""

from typing import Any

import numpy as np
import streamlit as st
from PIL import Image

from erasure2d.lab.lesson import SIDE, Lesson, Place, Repair, Term
from erasure2d.pictures.png import png_bytes
from erasure2d.ui import elements
from erasure2d.ui.components import cell_grids
from erasure2d.ui.replay import codeword_plane
from erasure2d.ui.scene import Scene
from erasure2d.ui.screen import to_image
from erasure2d.ui.settings import ALLOWED, widget

from . import watch

_PARTS = {"lesson": "A small code, by hand", "watch": "Watch it decode"}
_STEPS = ("1. What is in a packet", "2. Lose a tile", "3. Lose a row")
_PICK = "_lesson_pick"
_TILES, _PACKETS = 0, 1  # the grids
_MOST_PLANES = 8
_States = dict[tuple[int, Place], str]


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
        "An erasure code sends the picture's tiles, and with them **repair packets**: sums of tiles. A sum with one "
        "tile missing is an equation, and solving it brings the tile back. Here is your picture as 16 tiles of one "
        "number each."
    )
    lesson = Lesson(
        np.asarray(to_image(scene.original_preview[0]).convert("L").resize((SIDE, SIDE), Image.Resampling.BOX))
    )
    step = st.segmented_control(
        "Step", _STEPS, default=_STEPS[0], key="lesson", required=True, label_visibility="collapsed", wrap=True
    )
    grid, place = st.session_state.get(_PICK, (_TILES, (1, 1)))
    tile = (min(place[0], SIDE - 1), min(place[1], SIDE - 1))
    if step == _STEPS[0]:
        states, text = _look_at_tile(lesson, place) if grid == _TILES else _look_at_packet(lesson, place)
    else:
        states, text = _lose_tile(lesson, tile) if step == _STEPS[1] else _lose_row(lesson, tile[0])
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
    return f"{('ABCD', 'abcde')[grid][place[1]]}{place[0] + 1}"


def _names(grid: int, places: list[Place]) -> str:
    return ", ".join(_name(grid, place) for place in places)


def _draw(lesson: Lesson, states: _States) -> None:
    def cells(grid: int, values: np.ndarray) -> list[list[cell_grids.Cell]]:
        return [
            [cell_grids.Cell(_name(grid, (i, j)), value, states.get((grid, (i, j)), "")) for j, value in enumerate(row)]
            for i, row in enumerate(values.tolist())
        ]

    cell_grids.show(
        {"Tiles": cells(_TILES, lesson.tiles), "Repair packets": cells(_PACKETS, lesson.packets)}, _keep_pick
    )


def _keep_pick(pick: Any) -> None:
    places = [[grid, i, j] for grid in (_TILES, _PACKETS) for i, j in np.ndindex(SIDE + grid, SIDE + grid)]
    if pick in places:
        grid, i, j = places[places.index(pick)]
        st.session_state[_PICK] = (grid, (i, j))


def _look_at_tile(lesson: Lesson, tile: Place) -> tuple[_States, str]:
    holders = lesson.holders(tile)
    text = (
        f"**Tile {_name(_TILES, tile)} is in the repair packets {_names(_PACKETS, holders)}.** "
        "If it is lost, any of them can bring it back.\n\nClick another tile, or click a repair packet to see its sum."
    )
    return {(_PACKETS, holder): "linked" for holder in holders} | {(_TILES, tile): "picked"}, text


def _look_at_packet(lesson: Lesson, packet: Place) -> tuple[_States, str]:
    terms, name = lesson.terms(packet), _name(_PACKETS, packet)
    text = (
        f"**Repair packet {name} is a sum over its window, {_names(_TILES, [term.tile for term in terms])}.**\n\n"
        f"{name} = {' + '.join(_by_name(term) for term in terms)}  \n"
        f"= {' + '.join(f'{term.factor} × {lesson.tiles[term.tile]}' for term in terms)}  \n"
        f"= {' + '.join(str(term.product) for term in terms)} = **{lesson.packets[packet]}**\n\n"
        "The same window, with the same factors, slides down and across the picture. That is a 2D convolution."
    )
    return {(_TILES, term.tile): "linked" for term in terms} | {(_PACKETS, packet): "picked"}, text


def _by_name(term: Term | Repair) -> str:
    return f"{term.factor} × {_name(_TILES, term.tile)}"


def _solution(repair: Repair) -> str:
    quotient = f"{repair.remainder} / {repair.factor}"
    return f"{_by_name(repair)} = {repair.remainder}, so {_name(_TILES, repair.tile)} = {quotient} = **{repair.value}**"


def _lose_tile(lesson: Lesson, tile: Place) -> tuple[_States, str]:
    (repair,) = lesson.lose_tile(tile)
    packet, unknown = _name(_PACKETS, repair.packet), _by_name(repair)
    text = (
        f"**Tile {_name(_TILES, tile)} is lost, and repair packet {packet} brings it back.**\n\n"
        f"{packet} = {' + '.join([*map(_by_name, repair.known), unknown])}  \n"
        f"{lesson.packets[repair.packet]} = {' + '.join([*(str(term.product) for term in repair.known), unknown])}\n\n"
        f"Take away all that is known:  \n{_solution(repair)}\n\nClick another tile to lose that one instead."
    )
    states = {(_TILES, term.tile): "linked" for term in repair.known}
    return states | {(_PACKETS, repair.packet): "picked", (_TILES, tile): "lost"}, text


def _lose_row(lesson: Lesson, row: int) -> tuple[_States, str]:
    repairs = lesson.lose_row(row)
    lines = "".join(f"1. From {_name(_PACKETS, repair.packet)}: {_solution(repair)}\n" for repair in repairs)
    text = (
        f"**Row {row + 1} is lost, its repair packets too, and the columns repair it.** "
        f"The repair packets of the next row still hold it, and each gives one more tile:\n\n{lines}\n"
        "Click a tile in another row to lose that row instead."
    )
    states = {(grid, (row, j)): "lost" for grid in (_TILES, _PACKETS) for j in range(SIDE + grid)}
    return states | {(_PACKETS, repair.packet): "picked" for repair in repairs}, text


def _the_real_code(scene: Scene) -> None:
    code, tiles, sent = scene.code, scene.layout.tile_count, scene.layout.packet_count
    window, interleaving, limit = st.columns(3, gap="medium")
    window.markdown(
        f"**The real code.** Its window is {code.mu1 + 1} × {(code.mu2 + 1) * code.k} tiles, and a tile is "
        f"{scene.layout.lanes:,} numbers that are all treated alike. With many tiles lost, the decoder solves many "
        "equations together."
    )
    interleaving.markdown(
        f"**Interleaving.** A tile reaches only {code.mu1} rows further down, so {code.mu1 + 1} lost rows in one go "
        "leave nothing of the first. Sending the rows shuffled spreads a burst thinly. The price is delay: see “Race”."
    )
    limit.markdown(
        f"**The limit.** {tiles:,} unknown tiles need at least as many equations. Of the {sent:,} packets sent, "
        f"at most {scene.layout.loss_limit:.0%} may therefore be lost, whatever the code."
    )


def _planes(scene: Scene) -> None:
    st.subheader("What is sent", anchor=False)
    st.markdown(
        f"The codeword has {scene.code.n} planes, drawn here in sending order with their holes. "
        "Repair packets look like noise; the gaps in the picture are places that need no packet."
    )
    encoded, result, count = scene.encoded, scene.result, min(scene.code.n, _MOST_PLANES)
    planes = scene.of_losses("planes", lambda: [png_bytes(codeword_plane(encoded, result, c)) for c in range(count)])
    carriers = scene.code.systematic_components
    for first in range(0, count, 4):
        for column, component in zip(
            elements.side_by_side(max(3, min(count, 4)), f"planes{first}"), range(first, count), strict=False
        ):
            if carriers is None:
                kind = "mixed"
            else:
                kind = "tiles" if component in carriers else "repair packets"
            with column:
                elements.picture(f"Plane {component + 1}: {kind}", planes[component])
