"""Watch it decode: the replay, what is sent, and a magnifier."""

import numpy as np
import streamlit as st

from erasure2d.pictures.picture import to_8_bits, with_channel_axis
from erasure2d.pictures.png import png_bytes
from erasure2d.ui import elements
from erasure2d.ui.replay import FATES, Replay, codeword_plane
from erasure2d.ui.scene import Scene
from erasure2d.ui.screen import enlarged, marked
from erasure2d.ui.settings import assign

_TICK_SECONDS, _TICKS = 0.25, 70  # a whole replay takes at most this many ticks
_MOST_PLANES = 8
_CROP, _ZOOM = 48, 8


def show(scene: Scene) -> None:
    st.markdown(
        "Press Play to follow the decoder's real steps. Each square of the map is a packet of the picture, "
        "and takes its colour when it is restored."
    )
    replay = _replay(scene)
    identity = (scene.losses_key, scene.settings.method)
    if st.session_state.get("_replayed") != identity or "step" not in st.session_state:
        assign(_replayed=identity, step=len(replay.steps), playing=False)
    order = st.radio(
        "Order of the map",
        ("Picture", "Code"),
        key="map_order",
        horizontal=True,
        help="Interleaving shuffles the picture's rows and columns. Steps count lines in the code's order.",
    )
    code_order, playing = order == "Code", st.session_state.playing
    st.fragment(_player, run_every=_TICK_SECONDS if playing else None)(scene, playing, code_order)
    # Within the fragment, every tick would give the download a new id, and void a click on the old one.
    elements.download("Download the replay as a GIF", lambda: _gif(scene, code_order), "replay.gif", "image/gif")
    _planes(scene)
    st.fragment(_magnifier)(scene)


def _replay(scene: Scene) -> Replay:
    return scene.of_result("replay", lambda: Replay(scene.result))


def _player(scene: Scene, ticking: bool, code_order: bool) -> None:
    replay, state = _replay(scene), st.session_state
    last = len(replay.steps)
    if ticking and state.playing:
        state.step = min(last, state.step - (-last // _TICKS))
        state.playing = state.step < last
    if ticking != state.playing:
        st.rerun()  # only a whole run starts or stops the fragment's timer

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            "Pause" if state.playing else "Play",
            icon=":material/pause:" if state.playing else ":material/play_arrow:",
            disabled=not last,
            on_click=lambda: assign(playing=not state.playing, step=0 if state.step == last else state.step),
        )
        st.slider("Step", 0, max(last, 1), key="step", disabled=not last, on_change=assign, kwargs={"playing": False})
    done = min(state.step, last)
    st.markdown(replay.caption(done))
    left, right = elements.side_by_side(2, "replay")
    with left:
        elements.picture("The picture so far", scene.png(replay.picture(done)))
    with right:
        elements.picture("Map of the packets", png_bytes(replay.map(done, code_order)))
    elements.legend(FATES.values())
    if scene.code.systematic_components is None:
        st.caption("This code is not systematic: no packet of the picture arrives as it is, and all must be decoded.")


def _gif(scene: Scene, code_order: bool) -> bytes:
    return scene.of_result(("gif", code_order), lambda: _replay(scene).gif(code_order, scene.icc_profile))


def _planes(scene: Scene) -> None:
    st.subheader("What is sent", anchor=False)
    st.markdown(
        f"The codeword has {scene.code.n} planes, drawn here in sending order with their holes. "
        "Repair data looks like noise; the gaps in the picture are places that need no packet."
    )
    encoded, result, count = scene.encoded, scene.result, min(scene.code.n, _MOST_PLANES)
    planes = scene.of_losses("planes", lambda: [png_bytes(codeword_plane(encoded, result, c)) for c in range(count)])
    carriers = scene.code.systematic_components
    for first in range(0, count, 4):
        for column, component in zip(
            elements.side_by_side(max(3, min(count, 4)), f"planes{first}"), range(first, count), strict=False
        ):
            kind = "mixed" if carriers is None else "picture" if component in carriers else "repair data"
            with column:
                elements.picture(f"Plane {component + 1}: {kind}", planes[component])


def _magnifier(scene: Scene) -> None:
    st.subheader("Magnifier", anchor=False)
    result, sliders = scene.result, st.columns(2)
    across = sliders[0].slider("Left to right", 0, 100, 45, format="%d%%", key="magnifier_x")
    down = sliders[1].slider("Top to bottom", 0, 100, 12, format="%d%%", key="magnifier_y")
    y, x = (
        np.arange(min(size, _CROP)) + max(0, size - _CROP) * place // 100
        for size, place in zip(scene.layout.shape, (down, across), strict=False)
    )
    crop, tiles = np.ix_(y, x), np.ix_(y // result.tile, x // result.tile)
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
