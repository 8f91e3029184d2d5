"""Watch it decode: the replay, and the lens."""

import numpy as np
import streamlit as st

from erasure2d.ui.components import download, elements, tiled_picture
from erasure2d.ui.components.lens import Lens, worst_place
from erasure2d.ui.components.players import player
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views import other_losses

from .replay import Replay

_STEP_SECONDS = 0.25
_MOST_SECONDS = 15  # the whole replay takes no longer


def show(scene: Scene) -> None:
    code_order = st.session_state.get("map_order") == "Code"
    left, right = st.container(key="watch").columns([1.6, 1], gap="medium")
    with left.container(gap="xsmall"):
        play(scene, code_order)
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            st.radio(
                "Order of the map",
                ("Picture", "Code"),
                key="map_order",
                horizontal=True,
                help="Interleaving puts the code's neighbours far apart in the picture. Steps count the code's lines.",
            )
            name = scene.file_name("replay", ".gif")
            download.button("Download the replay as a GIF", lambda: _gif(scene, code_order), name, "image/gif")
        other_losses.tell(scene)
        if scene.code.systematic_components is None:
            st.caption("This code is not systematic: no tile arrives as it is, and all must be decoded.")
    with right:
        st.fragment(_lens)(scene)


def play(scene: Scene, code_order: bool = False, autoplay: bool = False) -> None:
    """Play the decoder's real steps, and show the key to their colours."""
    replay = _replay(scene)
    last = len(replay.steps)
    closes, _ = replay.fates(code_order=False)
    panels = [
        player.picture_panel(scene, "The picture so far", np.zeros_like(closes), closes),
        player.map_panel("A square for each tile", *replay.fates(code_order)),
    ]
    png = tiled_picture.restored(scene).png or scene.original_preview[1]
    captions = [replay.caption(done) for done in range(last + 1)]
    seconds = min(last * _STEP_SECONDS, _MOST_SECONDS)
    player.play("replay", png, panels, last=last, unit="Step", seconds=seconds, captions=captions, autoplay=autoplay)
    elements.legend(replay.key)


def _replay(scene: Scene) -> Replay:
    return scene.of_result("replay", lambda: Replay(scene.result))


def _gif(scene: Scene, code_order: bool) -> bytes:
    return scene.of_result(("gif", code_order), lambda: _replay(scene).gif(code_order, scene.icc_profile))


def _lens(scene: Scene) -> None:
    result, shape = scene.result, scene.layout.shape
    lost, missing = result.grid.lost_tiles, result.grid.missing_tiles
    lens = Lens.on(scene.picture_key, shape, worst_place(missing if missing.any() else lost, result.tile, shape))
    tiles = np.ix_(lens.rows // result.tile, lens.columns // result.tile)
    with st.container(key="pictures-overview"), elements.frame("restored", "The lens"):
        tiled_picture.draw(scene, "overview", "The lens", tiled_picture.restored(scene))
        lens.draw_frame("restored")
    lens.show(
        {
            "Original": lens.png(result.original, scene.icc_profile),
            "Damaged": lens.png(result.original, scene.icc_profile, lost[tiles]),
            "Restored": lens.png(result.restored, scene.icc_profile, missing[tiles]),
        }
    )
