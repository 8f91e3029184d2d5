"""Pictures that fill in, frame by frame. Play, pause and scrubbing happen in the browser alone."""

import base64
import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import streamlit as st

from erasure2d.pictures.screen import is_panorama
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving.media import address_of

from .playback import with_playback

_HTML = """
<div class="player"><div class="controls"><button type="button"></button><input type="range" min="0" step="1"></div>
<p class="caption"></p><div class="panels"></div></div>
"""
# The player's styles are not isolated, as Tab in a dialog finds nothing within a shadow DOM.
_CSS = ".player {" + with_playback("player.css") + "}"
_JS = with_playback("player.js")
_NEVER = 2**31 - 1  # the largest frame that the script can hold


def _packed(values: np.ndarray) -> str:
    """Packs the values as 32-bit integers in base64, which is far shorter than JSON."""
    return base64.b64encode(np.minimum(values, _NEVER).astype("<i4").tobytes()).decode()


def picture_panel(
    scene: Scene, title: str, opens: np.ndarray, closes: np.ndarray, counts: bool = False
) -> dict[str, Any]:
    """A tile is blank before the frame `opens`, a hole before the frame `closes`, and then shows the picture."""
    height, width = scene.layout.shape[:2]
    return {
        "title": title,
        "grid": closes.shape,
        "extent": (height / scene.layout.tile, width / scene.layout.tile),
        "opens": _packed(opens),
        "closes": _packed(closes),
        "counts": counts,
    }


def map_panel(title: str, closes: np.ndarray, colours: np.ndarray) -> dict[str, Any]:
    """Each entry is a square: magenta before the frame `closes`, and then of its colour. `colours` is uint8 RGB."""
    numbers = colours.astype(np.int32) @ (1, 1 << 8, 1 << 16)  # red in the lowest byte
    return {
        "title": title,
        "grid": closes.shape,
        "extent": closes.shape,
        "closes": _packed(closes),
        "colours": _packed(numbers),
    }


def play(
    key: str,
    png: bytes,
    panels: Sequence[dict[str, Any]],
    last: int,
    unit: str,
    seconds: float,
    captions: Sequence[str] = (),
    autoplay: bool = False,
) -> None:
    """Frames 0 to `last` take `seconds`. The player starts afresh when its first panel changes.

    `png` is the picture of any `picture_panel`.
    """
    identity = hashlib.sha256(json.dumps([panels[0], last]).encode()).hexdigest()
    data = {
        "picture": address_of(png, f"player {key}"),
        "stacked": is_panorama(panels[0]["extent"]),
        "panels": panels,
        "last": last,
        "unit": unit,
        "seconds": seconds,
        "captions": captions,
        "autoplay": autoplay,
        "identity": identity,
    }
    component = st.components.v2.component("player", html=_HTML, css=_CSS, js=_JS, isolate_styles=False)
    component(key=key, data=data)
