"""The server's side of modules/held_sliders.js: which tracks fit the scene on the screen."""

import contextlib
import html
import json
from collections.abc import Iterator, Mapping

import streamlit as st

from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Track
from erasure2d.ui.serving import offers, turns, visitors

_MOST_TILES_FOR_ALL = 20_000  # beyond that, all tracks together would cost several times as much as a move


def role(scene: Scene, name: str | None) -> dict[str, str | None]:
    """For the picture that has this name in the tracks. It is dimmed while a held slider's track lacks it.

    The stamp tells the browser which scene the picture belongs to.
    """
    return {"name": name, "stamp": _stamp(scene)}


def _stamp(scene: Scene) -> str:
    return str(hash((scene.settings, scene.picture_key, scene.trace)))


@contextlib.contextmanager
def verdict_place(scene: Scene, tracks: Mapping[str, Track]) -> Iterator[None]:
    """For the verdict, after the pictures. While a slider is held, the browser lays its own over it.

    `tracks` go by the settings of their sliders, the most used first.
    """
    offered = {name: track.offer() for name, track in tracks.items()}
    offers.register(offered.values())
    sliders = {name: {"value": getattr(scene.settings, name), "track": offered[name].address} for name in offered}
    ahead = [name for name in _worth_fetching_ahead(tracks) if turns.are_idle() or offered[name].if_ready()]
    settled = {"stamp": _stamp(scene), "sliders": sliders, "ahead": ahead}
    with st.container(key="verdict"):
        yield
        st.html(f'<div class="held-verdict" data-settled="{html.escape(json.dumps(settled))}"></div>')


def _worth_fetching_ahead(tracks: Mapping[str, Track]) -> list[str]:
    """The browser asks for the others only when its visitor reaches for their sliders."""
    first, *others = tracks
    is_large = any(layout.tile_count > _MOST_TILES_FOR_ALL for layout in tracks[first].layouts.values())
    return [first] if is_large or visitors.are_a_crowd() else [first, *others]
