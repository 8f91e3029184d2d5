"""Follow one tile: from its pixels to symbols, into a repair packet, and to its fate. Below it, all that is sent."""

import streamlit as st

from erasure2d.experiments import following
from erasure2d.experiments.following import Tile, Way
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.components import elements, tile_picker, tiled_picture
from erasure2d.ui.components.tiled_picture import Shown
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.settings import assign
from erasure2d.ui.views import other_losses
from erasure2d.wording import counted

from . import tile_words
from .replay import codeword_plane

_MOST_PLANES = 8
_PLANES_IN_A_ROW = 4


def show(scene: Scene) -> None:
    left, right = st.container(key="follow").columns([1, 1.9], gap="small")
    left = left.container(key="pictures-follow", gap="xsmall")
    for_picture = left.container(gap="xsmall")
    with left:
        menus.choose_field(scene)  # this comes first, as another field may end a refusal
    way = _way(scene)
    packet = scene.of_result(("packet", way.tile), way.packet)
    is_systematic = scene.code.systematic_components is not None
    with for_picture:
        _picture(scene, way.tile, [term.tile for term in packet.others] if packet else [], is_systematic)
    with right:
        if tiled_picture.restored(scene).png:
            elements.show_wrong_pixels("The decoder")
        steps = [
            tile_words.pixels(way, scene.icc_profile),
            tile_words.symbols(way, scene.layout),
            tile_words.repair_packet(packet, len(way.holders())),
            tile_words.fate(way, packet, scene.result.plan, is_systematic),
        ]
        st.html(f'<div class="way">{"".join(f"<section>{step}</section>" for step in steps)}</div>')
    other_losses.tell(scene)
    _planes(scene)


def _way(scene: Scene) -> Way:
    encoded, grid = scene.encoded, scene.result.grid
    key = ("first symbols", scene.picture_key, scene.layout)
    message = shared_cache.cached(key, lambda: following.first_symbols(encoded), scene.cost)
    wanted = (scene.settings.at_row, scene.settings.at_column)
    row, column = (
        min(line, count - 1) if line >= 0 else otherwise
        for line, count, otherwise in zip(wanted, scene.layout.tiles, following.first_tile(grid), strict=True)
    )
    return Way(encoded, message, grid, (row, column))


def _picture(scene: Scene, picked: Tile, lit: list[Tile], is_systematic: bool) -> None:
    rows, columns = scene.layout.tiles
    caption = "Yellow tiles share a sum with it, and “Interleave”, under “Code”, spreads them. Magenta is lost."
    if scene.settings.at_row >= rows or scene.settings.at_column >= columns:
        caption += f" This picture has only {rows:,} × {columns:,} tiles, so the nearest one is picked."
    shown = tiled_picture.damaged(scene) if is_systematic else Shown(scene.result.grid.missing_tiles)
    with elements.frame("follow", "Pick any tile", caption):
        tiled_picture.draw(scene, "follow", "The picture", shown)
        tile_picker.show(scene.layout, picked, lit, lambda row, column: assign(at_row=row, at_column=column))


def _planes(scene: Scene) -> None:
    code, layout = scene.code, scene.layout
    st.markdown(
        f"**All that is sent.** The code's grid has **cells**. Each takes k = {counted(code.k, 'tile')} and sends "
        f"n = {code.n} packets. Plane 1 shows the first packet of every cell, plane 2 the second, and so on, "
        "in sending order. Repair packets look like noise, and a gap is a place that needs no packet."
    )
    st.markdown(
        "**The limit.** Each unknown tile needs an equation, and there are as many equations as packets. "
        f"With {counted(layout.tile_count, 'tile')} in {counted(layout.packet_count, 'packet')}, "
        f"no code can lose more than {layout.loss_limit:.0%}."
    )
    encoded = scene.encoded
    result = scene.result
    count = min(scene.code.n, _MOST_PLANES)

    def draw() -> list[bytes]:
        return [png_bytes(codeword_plane(encoded, result, component)) for component in range(count)]

    planes = scene.of_losses("planes", draw)
    column_count = _PLANES_IN_A_ROW if count >= _PLANES_IN_A_ROW else 3  # two planes would be too large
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
