"""Guessed pixels."""

import numpy as np

from erasure2d import sample_picture
from erasure2d.experiments.inpainting import guess


def test_a_guess_never_reads_the_holes():
    picture = np.asarray(sample_picture("camera"))[:60, :60]
    holes = np.random.default_rng(0).random(picture.shape) < 0.3
    assert np.array_equal(guess(picture, holes), guess(picture * ~holes, holes))
    assert guess(picture, np.ones_like(holes)) is None


def test_a_picture_that_is_mostly_lost_is_guessed_more_coarsely(monkeypatch):
    unknowns = []
    solver = "erasure2d.experiments.inpainting.restoration.inpaint_biharmonic"
    monkeypatch.setattr(solver, lambda pixels, holes, channel_axis: unknowns.append(holes.sum()) or pixels / 255)
    picture = np.full((512, 512), 7, np.uint8)
    holes = (np.random.default_rng(0).random((64, 64)) < 0.9).repeat(8, axis=0).repeat(8, axis=1)
    assert np.array_equal(guess(picture, holes), picture)
    assert unknowns == [holes.sum() // 4]
