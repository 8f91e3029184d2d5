"""Guessed pixels."""

import numpy as np

from erasure2d import sample_picture
from erasure2d.lab.inpainting import guess


def test_a_guess_never_reads_the_holes():
    picture = np.asarray(sample_picture("camera"))[:60, :60]
    holes = np.random.default_rng(0).random(picture.shape) < 0.3
    assert np.array_equal(guess(picture, holes), guess(picture * ~holes, holes))
    assert guess(picture, np.ones_like(holes)) is None
