"""Pictures as arrays."""

import pickle

import numpy as np
import pytest

from erasure2d import Picture, thumbnail

from .files import RGB


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickled_picture_keeps_its_notes_and_profile(protocol):
    copy = pickle.loads(pickle.dumps(Picture(RGB, ("a note",), b"profile")[::2], protocol))
    assert (type(copy), copy.notes, copy.icc_profile) == (Picture, ("a note",), b"profile")
    assert np.array_equal(copy, RGB[::2])


def test_a_thumbnails_side_may_be_a_numpy_integer():
    assert thumbnail(np.zeros((300, 400), np.uint8), np.uint8(200)).shape == (150, 200)


@pytest.mark.parametrize("side", [0, -5, 0.5])
def test_a_thumbnail_needs_a_pixel(side):
    assert thumbnail(np.zeros((9, 4), np.uint8), 1).shape == (1, 1)
    with pytest.raises(ValueError, match="side must be 1 pixel or more"):
        thumbnail(np.zeros((9, 4), np.uint8), side)
