"""Watch it decode: the replay, and a magnifier."""

import numpy as np
import streamlit as st

from erasure2d.pictures.picture import to_8_bits, with_channel_axis
from erasure2d.ui import elements
from erasure2d.ui.components import player
from erasure2d.ui.replay import FATES, Replay
from erasure2d.ui.scene import Scene
from erasure2d.ui.screen import enlarged, marked

_STEP_SECONDS = 0.25
_MOST_SECONDS = 15  # for the whole replay
_CROP = 48  # pixels a side under the magnifier
_ZOOM = 8


def show(scene: Scene) -> None:
    st.markdown(
        "Press Play to follow the decoder's real steps. Each square of the map is a tile, "
        "and takes its colour when it is restored."
    )
    replay = _replay(scene)
    order = st.radio(
        "Order of the map",
        ("Picture", "Code"),
        key="map_order",
        horizontal=True,
        help="Interleaving shuffles the picture's rows and columns. Steps count lines in the code's order.",
    )
    code_order = order == "Code"
    last = len(replay.steps)
    closes, _ = replay.fates(code_order=False)
    panels = [
        player.picture_panel(scene, "The picture so far", np.zeros_like(closes), closes),
        player.map_panel("Map of the tiles", *replay.fates(code_order)),
    ]
    png = scene.of_result("replay png", lambda: scene.png(scene.screen.pixels(scene.result.restored)))
    captions = [replay.caption(done) for done in range(last + 1)]
    seconds = min(last * _STEP_SECONDS, _MOST_SECONDS)
    player.play("replay", png, panels, last=last, unit="Step", seconds=seconds, captions=captions)
    elements.legend(FATES.values())
    if scene.code.systematic_components is None:
        st.caption("This code is not systematic: no tile arrives as it is, and all must be decoded.")
    elements.download("Download the replay as a GIF", lambda: _gif(scene, code_order), "replay.gif", "image/gif")
    st.fragment(_magnifier)(scene)


def _replay(scene: Scene) -> Replay:
    return scene.of_result("replay", lambda: Replay(scene.result))


def _gif(scene: Scene, code_order: bool) -> bytes:
    return scene.of_result(("gif", code_order), lambda: _replay(scene).gif(code_order, scene.icc_profile))


def _magnified(size: int, percent: int) -> np.ndarray:
    """The rows, or columns, under the magnifier. At 0 percent it touches one edge, and at 100 the other."""
    start = max(0, size - _CROP) * percent // 100
    return start + np.arange(min(size, _CROP))


def _magnifier(scene: Scene) -> None:
    st.subheader("Magnifier", anchor=False)
    result = scene.result
    left, right = st.columns(2)
    across = left.slider("Left to right", 0, 100, value=45, format="%d%%", key="magnifier_x")
    down = right.slider("Top to bottom", 0, 100, value=12, format="%d%%", key="magnifier_y")
    height, width = scene.layout.shape[:2]
    y = _magnified(height, down)
    x = _magnified(width, across)
    crop = np.ix_(y, x)
    tiles = np.ix_(y // result.tile, x // result.tile)
    panels = (
        ("Original", result.original, np.zeros_like(result.grid.lost_tiles)),
        ("Damaged", result.original, result.grid.lost_tiles),
        ("Restored", result.restored, result.grid.missing_tiles),
    )
    for column, (title, picture, holes) in zip(elements.side_by_side(3, "magnifier"), panels, strict=True):
        pixels = enlarged(with_channel_axis(to_8_bits(picture[crop])), _ZOOM)
        with column:
            elements.picture(title, scene.png(marked(pixels, enlarged(holes[tiles], _ZOOM))))
    st.caption(f"Columns {x[0]} to {x[-1]} and rows {y[0]} to {y[-1]} of the full-size pictures, pixel for pixel.")
