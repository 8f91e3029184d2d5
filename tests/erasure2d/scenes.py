"""Pictures for tests."""

import numpy as np
from skimage import data

from erasure2d.pictures.screen import LOST_COLOURS
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.steps import lay_out

ASTRONAUT = data.astronaut()


def noise(shape, dtype=np.uint8):
    return np.random.default_rng(0).integers(1, np.iinfo(dtype).max, shape, dtype=dtype, endpoint=True)


def blank(height, width):
    return np.broadcast_to(np.uint8(0), (height, width, 3))


def encode(picture, code=None, tile=None):
    return EncodedPicture(*lay_out(picture, code, tile, True))


def striped(pixels):
    return (pixels[..., None, :3] == LOST_COLOURS).all(axis=-1).any(axis=-1)


def squares(side=24, size=512, colours=((255, 0, 0), (0, 255, 0)), seed=0):
    """Of two colours, at random."""
    chosen = np.random.default_rng(seed).integers(2, size=(-(-size // side),) * 2)
    return np.array(colours, np.uint8)[chosen.repeat(side, axis=0).repeat(side, axis=1)[:size, :size]]
