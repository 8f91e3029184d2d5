"""Repair as one HTML file that needs no server: the page's own modules, and the track of "Random loss"."""

import base64
import html
import json
import string
from pathlib import Path

import streamlit as st

from erasure2d.pictures.png import data_url
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pictures.screen import is_panorama
from erasure2d.pipeline import summary
from erasure2d.ui.components import download, page_script, tiled_picture
from erasure2d.ui.scene import tracks
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import SettingsError
from erasure2d.wording import typeset

from .tracks import tracks_of

_TEMPLATE = string.Template(Path(__file__).with_suffix(".html").read_text("utf-8"))


def offer(scene: Scene) -> None:
    """Draw the button for Share, where a link would be of no use to others. A press leaves that dialog open."""
    name, stay = scene.file_name("repair", ".html"), st.session_state.update
    download.button("Save “Repair” as a web page", lambda: of(scene).encode(), name, "text/html", on_click=stay)


def of(scene: Scene) -> str:
    """Make the scene into a web page of its own. This raises SettingsError if the track has no results."""
    if tiled_picture.restored(scene).png:
        raise SettingsError("No web page can be made, as the decoder has restored some pixels wrongly")
    files = [offer.file() for offer in tracks_of(scene)["loss"].files()]
    if not tracks.has_results(files[-1]):
        raise SettingsError(
            f"No web page can be made, as working out every value of its slider would take over {tracks.MOST_SECONDS} "
            "seconds. Larger tiles would do, and perhaps the exact solver"
        )
    picture = {**tiled_picture.geometry(scene), "source": data_url(scene.original_preview[1])}
    data = {"picture": picture, "track": [base64.b64encode(file).decode() for file in files]}
    chosen, sample = scene.settings, SAMPLES[scene.settings.sample]
    others = [*scene.models[1:], *(["painted strokes"] if chosen.paint else [])]
    losses = "; ".join(["random loss as the slider says", *map(str, others)])
    texts = {
        "name": download.picture_name(scene),
        "about": ("" if scene.shows_upload else sample.credit) + download.changes_to_picture(scene),
        "settings": typeset(summary.settings(scene.layout, losses, chosen.method, chosen.seed)),
    }
    return _TEMPLATE.substitute(
        {name: html.escape(text) for name, text in texts.items()},
        loss=chosen.loss,
        shape="panorama" if is_panorama(scene.layout.shape) else "",
        bits=scene.code.bits,
        data=_in_a_script(data),
        loader=page_script.LOADER,
        modules=_in_a_script(page_script.for_loader("saved_page.js")),
    )


def _in_a_script(data: object) -> str:
    """Write the data as JSON in which nothing can end the script element."""
    return json.dumps(data).replace("<", "\\u003c")
