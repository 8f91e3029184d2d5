"""PBM, PGM and PPM files."""

import numpy as np
import pytest
from PIL import Image

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB, saved


@pytest.mark.parametrize("peak", [1, 15, 100, 255, 256, 1023, 65535])
@pytest.mark.parametrize("magic", ["P2", "P3", "P5", "P6"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_any_maxval(magic, peak, newline):
    values = np.rint((RGB if magic in ("P3", "P6") else RGB[..., 0]) / 255 * peak).astype(int)
    header = newline.join([magic, "# made 1 2 3", "40  24 # size", str(peak), ""]).encode()
    plain = newline.join(" ".join(map(str, row.ravel())) for row in values).encode()
    file = header + (plain if magic < "P4" else values.astype("u1" if peak < 256 else ">u2").tobytes())
    picture = load_picture(file)
    assert picture.dtype == (np.uint16 if peak > 255 else np.uint8)
    steps = np.abs(picture - values / peak * np.iinfo(picture.dtype).max).max()
    assert steps < 0.51
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(file[:-20])


def test_bitmaps():
    image = Image.fromarray(RGB[:, :37, 0] > 127)
    assert np.array_equal(load_picture(saved(image, "PPM")), image.convert("L"))
    assert load_picture(b"P1 3 2 101 # a row\n0 1\n1").tolist() == [[0, 255, 0], [255, 0, 0]]


def test_pixels_that_look_like_white_space_or_a_comment():
    assert load_picture(b"P5 4 1 255\n\n #\r").tolist() == [[10, 32, 35, 13]]


def test_only_the_first_of_several_pictures():
    assert "only the first" in load_picture(b"P2 1 1 255 7\nP2 1 1 255 9\n").notes[0]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"P2 2 1 9 3 10", "from 0 to 9"),
        (b"P5 1 1 0 x", "maxval"),
        (b"P6 99999 99999 255 ", "megapixels"),
        (b"P2 1 1 9 x", "damaged"),
    ],
)
def test_bad_files(file, cause):
    with pytest.raises(PictureError, match=cause):
        load_picture(file)
