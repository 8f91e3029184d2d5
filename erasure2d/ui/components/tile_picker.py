"""Picking one tile of a picture, by pointer, touch or keys."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from erasure2d.pipeline.layout import Layout
from erasure2d.ui.state.settings import passing

from .page_script import SOURCES

_HTML = """<button type="button"><svg preserveAspectRatio="none" aria-hidden="true">
<path class="picked halo"/><path class="lit"/><path class="picked"/></svg></button>"""
_CSS = """
button { position: absolute; inset: 0; width: 100%; padding: 0; border: 0; background: #0005; cursor: crosshair; }
button:focus-visible { outline: 3px solid var(--st-primary-color); }
svg { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
path { vector-effect: non-scaling-stroke; }
.lit { fill: #f0e442; stroke: #f0e442; stroke-width: 1.5; }
.picked { fill: none; stroke: #00e5ff; stroke-width: 3; }
.halo { stroke: #000; stroke-width: 7; }
"""
_KEY = "tile-picker"


def show(
    layout: Layout, picked: tuple[int, int], lit: Sequence[tuple[int, int]], on_pick: Callable[[int, int], None]
) -> None:
    """Draws the picker over a picture. Tiles are given by their row and column."""
    rows, columns = layout.tiles

    def pass_on(sent: Mapping[str, Any]) -> None:
        match sent.get("tile"):  # the browser may send anything
            case [int(row), int(column)] if 0 <= row < rows and 0 <= column < columns:
                on_pick(row, column)

    extent = [size / side for size, side in zip(layout.shape, layout.tile_shape, strict=False)]
    data = {"tiles": layout.tiles, "extent": extent, "picked": picked, "lit": lit}
    component = st.components.v2.component("tile_picker", html=_HTML, css=_CSS, js=SOURCES["tile_picker.js"])
    component(key=_KEY, data=data, on_tile_change=passing(_KEY, pass_on))
