"""The server's side of modules/held_sliders.js: which tracks fit the scene on the screen."""

import contextlib
import html
import itertools
import json
from collections.abc import Iterator, Mapping

import streamlit as st

from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Track
from erasure2d.ui.serving import offers, turns


def role(scene: Scene, name: str | None) -> dict[str, str | None]:
    """Ties a picture to its `name` in the tracks. The picture is dimmed while a held slider's track lacks that name.

    The stamp tells the browser which scene the picture belongs to.
    """
    return {"name": name, "stamp": _stamp(scene)}


def following(name: str, figure: str) -> str:
    """Writes one of `tracks.figures` as HTML. While a slider is held, the track's figure takes its place."""
    return f'<b class="settled">{figure}</b><b class="held held-{name}"></b>'


def _stamp(scene: Scene) -> str:
    return str(hash((scene.settings, scene.picture_key, scene.trace)))


@contextlib.contextmanager
def verdict_place(scene: Scene, tracks: Mapping[str, Track]) -> Iterator[None]:
    """Holds the verdict, after the pictures. While a slider is held, the browser lays its own verdict over it.

    The keys of `tracks` are their sliders' settings. An idle server lets the browser fetch the first track ahead. The
    browser asks for the others when its visitor reaches for their sliders.
    """
    files = {name: track.files() for name, track in tracks.items()}
    offers.register(itertools.chain(*files.values()))
    sliders = {
        name: {"value": getattr(scene.settings, name), "track": [file.address for file in files[name]]}
        for name in tracks
    }
    first = next(iter(tracks))
    ahead = [first] if turns.are_idle() or files[first][-1].if_ready() else []
    settled = {"stamp": _stamp(scene), "sliders": sliders, "ahead": ahead}
    with st.container(key="verdict"):
        yield
        st.html(f'<div class="held-verdict" data-settled="{html.escape(json.dumps(settled))}"></div>')
