"""The repair packets as a picture, and how many of them arrived for how many holes."""

import math

import numpy as np
import streamlit as st

from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.screen import is_panorama
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.taps import tap_counts
from erasure2d.ui.components import tiled_picture
from erasure2d.ui.components.held import following, role
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import PACKETS, figures
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.serving.media import address_of
from erasure2d.wording import counted

_MOST_PIXELS = 512  # a side. Of a plane with more packets than that, every second or third is drawn, and so on.
_STRIPED_PIXELS = 220  # a side. The stripes then look as fine as those of the large pictures.
_ALT = "The repair packets, each as grey as its first byte. The lost ones are striped."


def show(scene: Scene) -> None:
    layout, lost = scene.layout, scene.result.grid.lost
    holes = layout.repair_plane(lost)
    is_wide = is_panorama(holes.shape)
    side = (_MOST_PIXELS if is_wide else _STRIPED_PIXELS) / max(holes.shape)
    side = math.floor(side) or min(1, _MOST_PIXELS / max(holes.shape))
    png = shared_cache.cached(("repair packets", scene.picture_key, layout), lambda: _png(scene.encoded), scene.cost)
    data = {
        "size": [math.ceil(count * side) for count in holes.shape],
        "tiles": holes.shape,
        "tileSide": side,
        "alt": _ALT,
        "source": address_of(png, "repair packets"),
        "live": role(scene, PACKETS),
    }
    with st.container(key="repair-packets-wide" if is_wide else "repair-packets"):
        tiled_picture.mount("packet-plane", PACKETS, holes, data)
        st.html(_words(layout, lost))


def _png(encoded: EncodedPicture) -> bytes:
    """Draw one pixel for each repair packet, in sending order. A place that holds no packet is transparent."""
    layout = encoded.layout
    grey, is_sent = layout.repair_plane(encoded.first_bytes()), layout.repair_plane(layout.sent)
    step = math.ceil(max(grey.shape) / _MOST_PIXELS)
    return png_bytes((grey if is_sent.all() else np.dstack([grey, is_sent * np.uint8(255)]))[::step, ::step])


def _words(layout: Layout, lost: np.ndarray) -> str:
    code, counts = layout.code, figures(layout, lost)
    arrived, holes = (following(name, counts[name]) for name in ("arrived", "holes"))
    taps = min(int(tap_counts(code).max()), layout.tile_count)
    times = 1 / layout.true_rate
    sent = f"{times:,.{1 if times >= 1.1 else 2}f} times the picture"
    cost = f"With them, {sent} is sent." if code.systematic_components else f"Only they are sent: {sent}."
    return (
        f'<div class="about-packets"><strong>Repair packets</strong> '
        f"<p>Each mixes up to {counted(taps, 'tile')}. {cost}</p> "
        f"<p>{arrived} arrived, to fill {holes}.</p></div>"
    )
