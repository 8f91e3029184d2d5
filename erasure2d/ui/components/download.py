"""A button that saves a file.

Streamlit's own button keeps a file only until two other visitors have moved, and might save that of the scene before.
"""

import secrets
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.pictures.figure import Panel, as_png, figure
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pipeline import summary
from erasure2d.pipeline.limits import Cost
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import sessions, shared_cache
from erasure2d.ui.serving.media import address_of
from erasure2d.ui.state import redraw

from . import elements

# The module outlives the component, so each file is saved once, however often it is drawn.
_JS = """const saved = new Set();
export default async function ({ data, parentElement }) {
  if (saved.has(data.token)) return;
  saved.add(data.token);
  const isThere = await fetch(data.address, { method: "HEAD" }).then(({ status }) => status !== 404, () => false);
  if (isThere) Object.assign(document.createElement("a"), { href: data.address, download: data.name }).click();
  else parentElement.querySelector("p").textContent = "The download has failed. Please press the button again.";
}"""
_HTML = '<p role="alert" style="margin: 0"></p>'
_FIGURE_COST = Cost(seconds=0.5, memory=100 * 2**20)
# Keys of the session state.
_PRESSED = "_download_pressed"
_MADE = "_downloads"


def button(
    label: str, make: Callable[[], bytes], name: str, kind: str, outside: DeltaGenerator | None = None, **options: Any
) -> None:
    """The file is made when the button is pressed, in the visitor's turn. `kind` is its media type.

    The browser draws nothing in a closed menu. So a button in a menu needs a place `outside` it to hand the file over.
    """
    state = st.session_state
    made = state.setdefault(_MADE, {})
    options.setdefault("on_click", redraw.whole_page)
    st.button(label, icon=":material/download:", kwargs={_PRESSED: label}, **options)
    with outside or nullcontext():
        if state.get(_PRESSED) == label:
            with elements.problems_shown(), st.spinner("Making the file…"):
                made[label] = _offered(make(), name, kind)
            state.pop(_PRESSED)
        if label in made and sessions.is_download_kept(made[label]["token"]):
            component = st.components.v2.component("download", html=_HTML, js=_JS)
            component(key=f"file-{label}", data=made[label], width="content")
        else:
            made.pop(label, None)


def figure_button(
    scene: Scene,
    panels: Callable[[], Sequence[Panel]],
    verdict: str,
    settings: str,
    outside: DeltaGenerator | None = None,
) -> None:
    """`verdict` may have words in bold, as on the page."""

    def draw() -> bytes:
        with shared_cache.working(_FIGURE_COST):
            first, *others = panels()
            name = unicodedata.normalize("NFKC", picture_name(scene))
            named = first._replace(name=name if name.isascii() else "an upload")  # The font has few other letters.
            return as_png(figure([named, *others], verdict.replace("**", "") + changes_to_picture(scene), settings))

    button("Save this figure", draw, scene.file_name("figure", ".png"), "image/png", outside)


def picture_name(scene: Scene) -> str:
    """A saved file is seen without the page, so it says which picture it shows."""
    if scene.upload and scene.shows_upload:
        return scene.upload.name
    return f"{SAMPLES[scene.settings.sample].title}, a sample"


def changes_to_picture(scene: Scene) -> str:
    """Say what was done to the picture before sending. The text starts with a space, or is empty."""
    shrunk = (f"It was shrunk to {size[0]:,} × {size[1]:,}.",) if (size := scene.shrunk_size) else ()
    return summary.changes(scene.full_picture.notes + shrunk)


def forget_press() -> None:
    """The page calls this after a view, so that a press whose button is gone does not act when that comes back."""
    st.session_state.pop(_PRESSED, None)


def _offered(file: bytes, name: str, kind: str) -> dict[str, str]:
    token = secrets.token_hex(16)
    sessions.drop_download_later(token)
    return {"token": token, "address": address_of(file, token, kind, is_download=True), "name": name}
