"""Where the lens opens, and what it shows."""

import io

import numpy as np
import pytest
from PIL import Image

from erasure2d.experiments.measures import block_errors
from erasure2d.ui.components.lens import MIDDLE, Lens, side_for, worst_place
from tests.erasure2d.scenes import noise


@pytest.mark.parametrize(("shape", "side"), [((512, 512), 51), ((3000, 4000), 346), ((1, 1), 16), ((2, 9000), 16)])
def test_its_size_suits_the_picture(shape, side):
    assert side_for(shape) == side


@pytest.mark.parametrize("shape", [(512, 700, 3), (9, 400), (1, 1)])
@pytest.mark.parametrize("where", [(0, 0), (0.3, 0.8), (1, 1)])
def test_it_opens_on_the_worst_place_and_shows_every_pixel_there(shape, where):
    original = noise(shape)
    other = original ^ 1
    y, x = (round(share * (size - 1)) for share, size in zip(where, shape, strict=False))
    other[max(0, y - 4) : y + 5, max(0, x - 4) : x + 5] ^= 128
    block = side_for(shape) // 3
    lens = Lens("key", shape, worst_place(block_errors(original, other, block), block, shape))
    assert (y in lens.rows, x in lens.columns) == (True, True)
    shown = np.asarray(Image.open(io.BytesIO(lens.png(other, None))))
    zoom = len(shown) // len(lens.rows)
    assert np.array_equal(shown[::zoom, ::zoom], other[np.ix_(lens.rows, lens.columns)])


def test_on_a_faultless_picture_it_opens_in_the_middle():
    assert worst_place(np.zeros((9, 9)), 8, (72, 72)) == MIDDLE


def test_block_errors_are_sums_of_squares():
    first, second = noise((7, 5, 2), np.uint16), np.zeros((7, 5, 2), np.uint16)
    expected = [[(first[y : y + 4, x : x + 4].astype(float) ** 2).sum() for x in (0, 4)] for y in (0, 4)]
    assert block_errors(first, second, 4) == pytest.approx(np.array(expected), rel=1e-5)
