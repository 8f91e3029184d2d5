"""A strip of the packets in sending order. It plays a film on the picture whose overlay is called "restored"."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import streamlit as st

from .playback import with_playback

_HTML = """
<div class="controls"><button type="button"></button>
<span><canvas height="1"></canvas><i></i><input type="range" min="0" step="1" aria-label="Time"></span></div>
"""
_CSS = with_playback("strip.css")
_JS = with_playback("strip.js")
_MOST_CELLS = 1024


class Reel(NamedTuple):
    addresses: Sequence[str]  # where the browser finds the film's pictures
    starts: Sequence[int]  # the frame from which each picture is shown
    captions: Sequence[str]  # for every frame


def show(
    lost: np.ndarray, identity: str, last: int, seconds: float, reel: Reel | None, on_wanted: Callable[[], None]
) -> None:
    """Frames 0 to `last` take `seconds`. The strip rests on the last, and returns there if `identity` changes.

    `lost` is bool (packets,). `on_wanted` is called when the visitor starts the strip without a `reel`.
    """
    cells = np.array_split(lost, min(len(lost), _MOST_CELLS))
    data = {
        "ninthsLost": "".join(str(round(9 * np.count_nonzero(cell) / len(cell))) for cell in cells),
        "identity": identity,
        "last": last,
        "seconds": seconds,
        "reel": reel._asdict() if reel else None,
    }
    component = st.components.v2.component("strip", html=_HTML, css=_CSS, js=_JS)
    component(key="strip", data=data, on_wanted_change=on_wanted)
