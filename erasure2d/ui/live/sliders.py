"""The server's side of held_sliders.js: which tracks fit the scene on the screen, and sending them when asked."""

import contextlib
import html
import json
import time
from collections.abc import Iterator, Mapping
from typing import Any

import streamlit as st

from erasure2d.ui.scene import tracks
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Packed, Track
from erasure2d.ui.serving import ahead, internals, shared_cache, turns, visitors
from erasure2d.ui.serving.media import address_of
from erasure2d.ui.state import redraw

from . import overruled

Tracks = Mapping[str, Track]  # by the setting of their slider, the most used first

_JS = """export default async function ({ data, setTriggerValue }) {
  await customElements.whenDefined("tiled-picture");
  return window.heldSliders.connect(data, (names) => setTriggerValue("wanted", names));
}"""
_KEY = "tracks"
# Keys of the session state.
_OFFERED = "_tracks_offered"
_WANTED = "_tracks_wanted"
_MOST_TILES_FOR_ALL = 20_000  # beyond that, all tracks together would cost several times as much as a move
_PATIENCE = 0.05  # seconds. A move would wait behind a longer answer, so the browser asks again instead.


def role(scene: Scene, kind: str) -> dict[str, str]:
    """For a picture that is "damaged", or a "result". That is dimmed while a track does not know its holes.

    The stamp tells the browser which scene the picture belongs to.
    """
    return {"kind": kind, "stamp": _stamp(scene)}


def _stamp(scene: Scene) -> str:
    return str(hash((scene.settings, scene.picture_key, scene.trace)))


def _name_of(track: Track) -> str:
    return str(hash((track.key, repr(track.others.code))))


@contextlib.contextmanager
def verdict_place(scene: Scene, offered: Tracks) -> Iterator[None]:
    """For the verdict, after the pictures. While a slider is held, the browser lays its own over it."""
    sliders = {name: {"value": getattr(scene.settings, name), "track": _name_of(offered[name])} for name in offered}
    settled = {"stamp": _stamp(scene), "sliders": sliders, "ahead": _to_fetch_ahead(offered)}
    st.session_state[_OFFERED] = offered
    with st.container(key="verdict"):
        yield
        st.html(f'<div class="held-verdict" data-settled="{html.escape(json.dumps(settled))}"></div>')


def _to_fetch_ahead(offered: Tracks) -> list[str]:
    """The browser asks for the others only when its visitor reaches for their sliders."""
    first, *others = offered
    is_large = offered[first].others.layout.tile_count > _MOST_TILES_FOR_ALL
    names = [first] if is_large or visitors.are_a_crowd() else [first, *others]
    return [name for name in names if turns.are_idle() or shared_cache.peek(offered[name].key)]


def withdraw() -> None:
    """Before a view is drawn. Its tracks hold their scene, and with it an upload."""
    st.session_state.pop(_OFFERED, None)


def supply() -> None:
    """Answers the browser's requests for tracks. It must be a fragment of its own, or it would redraw a held slider."""
    wanted = st.session_state.pop(_WANTED, None)
    answer = None
    if isinstance(wanted, list):
        answer = {"at": time.monotonic(), "tracks": {}}
        offered = st.session_state.get(_OFFERED, {})
        answer["tracks"] = _ready({name: track for name, track in offered.items() if name in wanted})
    component = st.components.v2.component("tracks", js=_JS)
    component(key=_KEY, data=answer, on_wanted_change=_keep_request)


def _keep_request() -> None:
    st.session_state[_WANTED] = st.session_state[_KEY].get("wanted")
    undone = overruled.take_those_undone()
    if undone or not internals.has_one_widget_changed():  # more than this request for tracks has come
        redraw.whole_page(**undone)


def _ready(wanted: Tracks) -> dict[str, dict[str, Any]]:
    ready = {}
    deadline = time.monotonic() + _PATIENCE
    for name, track in wanted.items():
        if found := _ask_for(track, deadline - time.monotonic()):
            # The draws outlast the other sliders' moves, so they have an address that the browser fetches once.
            draws = found.draws and address_of(found.draws, f"draws of {name}", "application/zlib")
            ready[_name_of(track)] = {"text": found.text, "draws": draws}
    return ready


def _ask_for(track: Track, patience: float) -> Packed | None:
    return ahead.ask(track.key, lambda: tracks.work_out(track), track.cost, patience)
