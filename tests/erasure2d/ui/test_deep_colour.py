"""16-bit colour on the page."""

import imagecodecs
import numpy as np
import pytest

from erasure2d import Picture
from erasure2d.ui.components import download
from erasure2d.ui.state import uploads
from tests.erasure2d.scenes import ASTRONAUT, noise

from .script import PLACES, go_to, start
from .test_saving import press

COLOUR = ASTRONAUT[100:164, 180:260].astype(np.uint16) * 256 + noise((64, 80, 3))


@pytest.mark.medium
@pytest.mark.usefixtures("empty_cache")
@pytest.mark.parametrize("pixels", [COLOUR, COLOUR[..., [0, 1, 2, 0]]], ids=["RGB", "RGBA"])
def test_every_view_shows_it_and_the_download_has_every_bit(pixels, monkeypatch):
    files, offered = [], download._offered
    monkeypatch.setattr(download, "_offered", lambda *given: files.append(given[0]) or offered(*given))
    monkeypatch.setattr(uploads, "load_picture", lambda *_, **__: Picture(pixels))
    page = start("cmyk.jpg", loss=5, burst=0, budget=256)
    assert "bit for bit" in page.success[0].value
    assert not page.info
    for place in PLACES:
        go_to(page, place)
        assert not page.error
        if place in ("repair", "budget"):
            press(page, "Download the restored picture")
            assert np.array_equal(imagecodecs.png_decode(files.pop()), pixels)
            assert not press(page, "Save this figure").exception
    for changes in ({"view": "repair", "loss": 60, "inpaint": True, "figures": True}, {"view": "budget", "budget": 8}):
        for name, value in changes.items():
            page.session_state[name] = value
        assert not page.run().exception
        assert not page.error
