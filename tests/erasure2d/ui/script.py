"""Running the page's script without a browser."""

import base64
import json
import zlib

import numpy as np
from streamlit.testing.v1 import AppTest

from erasure2d.ui.state.settings import ALLOWED
from tests.reference import PICTURES

SCRIPT = "from erasure2d.ui.app import main\nmain()"


def start(picture=None, **link):
    """`view` may also be a key of `PLACES`."""
    page = AppTest.from_string(SCRIPT, default_timeout=120)
    if link.get("view") in PLACES:
        link = PLACES[link.pop("view")] | link
    page.session_state["more_losses"] = link.pop("more_losses", False)
    page.session_state["inspector"] = link.pop("inspector", False)
    page.query_params.update({name: value if isinstance(value, list) else str(value) for name, value in link.items()})
    page.run()
    if picture:
        page.file_uploader(key="upload").upload(picture, (PICTURES / picture).read_bytes()).run()
    assert not page.exception
    return page


PLACES = {
    **{view: {"view": view} for view in ALLOWED["view"] if view != "how"},
    **{part: {"view": "how", "part": part} for part in ALLOWED["part"]},
    "compare": {"view": "compare", "question": "first"},
    "race": {"view": "compare", "question": "sooner"},
    "damage": {"view": "repair", "more_losses": True},
    "inspector": {"view": "design", "inspector": True},
}


def go_to(page, place):
    for name, value in PLACES[place].items():
        page.session_state[name] = value
    assert not page.run().exception


def component_data(page, name):
    found = [element.proto for element in page.get("bidi_component")]
    return [json.loads(each.json or each.mixed.json or "null") for each in found if each.component_name == name]


def pictures(page):
    return component_data(page, "tiled_picture")


def unpacked(text, tiles):
    """A mask, as the browser reads it."""
    if text is None:
        return np.zeros(tiles, bool)
    bits = np.unpackbits(np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8))
    return bits[: tiles[0] * tiles[1]].reshape(tiles).astype(bool)
