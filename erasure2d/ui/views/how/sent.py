"""What is sent: the real code's packets as pictures, and what it adds to the lesson's."""

import numpy as np
import streamlit as st

from erasure2d.link.layout import Layout
from erasure2d.pictures.png import png_bytes
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views import other_losses
from erasure2d.wording import counted

from .replay import codeword_plane

_MOST_PLANES = 8
_PLANES_IN_A_ROW = 4


def show(scene: Scene) -> None:
    _the_real_code(scene)
    _planes(scene)
    other_losses.tell(scene)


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
    interleaving.markdown(f"**Interleaving.** {_interleaving(scene.layout)}")
    limit.markdown(
        f"**The limit.** Each unknown tile needs an equation, and there {'is 1' if tiles == 1 else f'are {tiles:,}'}. "
        f"Of the {sent:,} packets sent, "
        f"at most {scene.layout.loss_limit:.0%} may therefore be lost, whatever the code."
    )


def _interleaving(layout: Layout) -> str:
    reach = layout.code.mu1
    if reach == 0:
        return "This code reaches no further down, so a lost row leaves nothing, with it or without."
    if not layout.interleave:
        return (
            f"It is off. A tile reaches only {counted(reach, 'row')} further down, so {reach + 1} lost rows in one go "
            "leave nothing of the first."
        )
    # The picture's rows that are the code's first rows, and so share one sum.
    code_rows = layout.orders[0][layout.picture_positions[0]]
    rows = ", ".join(f"{row + 1:,}" for row in np.flatnonzero(code_rows <= reach))
    return (
        "It moves no tile: the picture is still sent from top to bottom. It changes which rows, and which columns, "
        f"share a sum. One repair packet here sums tiles of rows {rows}, so a burst takes few from any one sum. "
        "The price is delay: see “Compare”."
    )


def _planes(scene: Scene) -> None:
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
