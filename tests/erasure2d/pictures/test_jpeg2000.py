"""JPEG 2000 in layers."""

import io
import itertools

import numpy as np
import pytest
from PIL import Image

from erasure2d import PictureError
from erasure2d.pictures import jpeg2000
from erasure2d.pictures.varints import read_varint, varint
from tests.erasure2d.scenes import ASTRONAUT, noise


def coding_of(pixels, reversible):
    height, width, channels = pixels.shape
    levels = jpeg2000.levels_for(height, width)
    return jpeg2000.Coding(height, width, channels, pixels.itemsize == 2, levels, reversible)


@pytest.mark.parametrize(
    ("size", "channels", "dtype"), list(itertools.product([(1, 1), (3, 4), (40, 33)], [1, 2, 3, 4], ["u1", "u2"]))
)
def test_all_the_layers_of_a_reversible_coding_are_lossless(size, channels, dtype):
    pixels = noise((*size, channels), np.dtype(dtype))
    coding = coding_of(pixels, reversible=True)
    assert np.array_equal(jpeg2000.decompress(coding, *jpeg2000.compress(pixels, coding, [100])), pixels)


def test_the_first_layers_are_what_pillow_reads_of_its_own_whole_file():
    pixels, sizes = np.asarray(ASTRONAUT[:128, :160]), [200, 900, 4000]
    coding = coding_of(pixels, reversible=False)
    quantisation, layers = jpeg2000.compress(pixels, coding, sizes)
    assert all(0.8 * size < end <= size for size, end in zip(sizes, np.cumsum([*map(len, layers)]), strict=True))
    file, ratios = io.BytesIO(), [pixels.nbytes / (size + 109) for size in sizes]  # its header has 109 bytes
    options = {"no_jp2": True, "irreversible": True, "mct": 1, "progression": "LRCP", "comment": b"x"}
    Image.fromarray(pixels).save(file, "JPEG2000", quality_layers=ratios, **options)
    for count in (1, 2, 3):
        image = Image.open(file)
        image.layers = count
        image.tile = [tile._replace(args=(*tile.args[:2], count, *tile.args[3:])) for tile in image.tile]
        ours = jpeg2000.decompress(coding, quantisation, layers[:count])
        assert np.abs(ours.astype(int) - np.asarray(image)).max() <= 1  # two builds may round apart


def test_steps_that_do_not_fit_are_refused():
    with pytest.raises(PictureError, match="quantisation"):
        jpeg2000.decompress(coding_of(noise((8, 8, 1)), False), b"\x42", [b"\0"])


@pytest.mark.parametrize("number", [0, 127, 128, 2**14, 2**35 - 1])
def test_varints(number):
    data = b"x" + varint(number)
    assert read_varint(data + b"rest", 1) == (number, len(data))
    assert read_varint(data[:-1], 1) is None
