"""Saving in another process."""

import numpy as np
import pytest
from PIL import Image

from erasure2d.pictures import saving
from tests.erasure2d.scenes import noise


@pytest.mark.parametrize("pixels", [noise((40, 50, 3)), noise((40, 50), np.uint16)], ids=["RGB", "16 bits"])
def test_another_process_gives_the_same_bytes_and_we_can_do_without_it(pixels, monkeypatch):
    image, options = Image.fromarray(pixels), {"quality_layers": [9.5, 3.25], "irreversible": True}
    here = saving.saved(image, "JPEG2000", **options)
    monkeypatch.setattr(saving, "spares_other_threads", True)
    monkeypatch.setattr(saving, "_MANY_PIXELS", 0)
    with monkeypatch.context() as patch:
        patch.setattr(Image.Image, "save", None)
        assert saving.saved(image, "JPEG2000", **options) == here
    monkeypatch.setattr("sys.executable", "no-such-python")
    assert saving.saved(image, "JPEG2000", **options) == here
