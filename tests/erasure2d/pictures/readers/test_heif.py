"""HEIC and AVIF files."""

import numpy as np

from erasure2d import load_picture
from tests.erasure2d.pictures.files import RGB, heic

DEEP = RGB.astype(np.uint16) * 257


def test_deep_heic_says_that_it_is_reduced():
    assert load_picture(heic(DEEP)).notes == ("10-bit samples were reduced to 8 bits.",)
