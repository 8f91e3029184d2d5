"""Files that the decoders alone would misread, or fill with pixels of their own."""

import io
import json

import numpy as np
import pytest
import tifffile
from PIL import Image

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB, raw_png, saved, tiff
from tests.reference import DATA

FOLDER = DATA / "misread" / "pictures"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


def assert_refused(file):
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(file)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_expected_answers(name):
    expected = EXPECTED[name]
    if "refuse_or_note" in expected:
        assert_refused(FOLDER / name)
        return
    if "may_refuse" in expected:
        with pytest.raises(PictureError, match=r"cannot be read .*(run-length data ends|names no colour model)"):
            load_picture(FOLDER / name)
        return
    picture = load_picture(FOLDER / name)
    reference = np.asarray(Image.open(FOLDER / expected["reference"]))
    assert (np.atleast_3d(picture) == np.atleast_3d(reference)).all()
    assert (picture.icc_profile is not None) == ("profile" in expected)
    assert picture.ndim == (3 if "profile" in expected else 2)
    assert not picture.notes


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("restarts", [0, 2])
def test_a_jpeg_that_is_cut_and_then_ended(progressive, restarts):
    file = saved(RGB, "JPEG", progressive=progressive, restart_marker_blocks=restarts)
    for size in range(200, len(file) - 4, 7):
        try:
            picture = load_picture(file[:size] + b"\xff\xd9")
        except PictureError:
            continue
        differs = (picture != load_picture(file)).any(axis=2)
        differs[15:, 31:] = False  # a cut within the last block of 16 x 16 pixels may go unnoticed
        assert picture.notes or not differs.any(), size


@pytest.mark.parametrize("compression", [None, "zlib", "lzw", "packbits", "lzma", "zstd", "jpeg", "png"])
@pytest.mark.parametrize("tile", [None, (16, 16)])
def test_a_short_strip_or_tile(compression, tile):
    file = io.BytesIO(tiff(RGB, compression=compression, tile=tile, rowsperstrip=16))
    assert not load_picture(file.getvalue()).notes
    with tifffile.TiffFile(file) as opened:
        sizes = opened.pages.first.tags["TileByteCounts" if tile else "StripByteCounts"]
        sizes.overwrite((sizes.value[0] * 3 // 4, *sizes.value[1:]))
    assert_refused(file.getvalue())


@pytest.mark.parametrize("colour_type", [0, 3], ids=["grey", "palette"])
def test_a_png_with_too_few_rows(colour_type):
    assert_refused(raw_png(2, 3, 8, colour_type, b"\1\1\0\1\1"))


def test_a_png_may_end_in_black_rows():
    assert load_picture(raw_png(1, 2, 8, 0, b"\7\0\0")).tolist() == [[7], [0]]


def test_an_interlaced_png_without_its_last_pass():
    assert load_picture(raw_png(2, 2, 8, 0, b"\1\0\2\0\0\0", interlaced=True)).tolist() == [[1, 2], [0, 0]]
    assert_refused(raw_png(2, 2, 8, 0, b"\1\0\2", interlaced=True))


def test_a_gif_frame_that_is_smaller_than_its_picture():
    file = saved(RGB, "GIF")
    assert load_picture(file).notes == ()
    assert "covers only part" in load_picture(file[:8] + b"\x30" + file[9:]).notes[0]
