"""Pixels that a file does not give are never made up without a word."""

import io

import numpy as np
import pytest
import tifffile

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB, saved, tiff


def test_a_short_gif_frame_is_not_filled_from_the_bytes_after_it():
    data = saved(RGB[..., 0], "GIF", interlace=False)
    first_block = data.index(b"\0\x08\xff") + 2
    second_block = first_block + 256
    assert data[second_block] == 255
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(data[:second_block] + b"\0" + data[second_block:])  # an empty block ends the frame


def test_an_empty_tiff_strip_is_noted():
    file = io.BytesIO(tiff(RGB, rowsperstrip=8, compression="zlib"))
    with tifffile.TiffFile(file, mode="r+b") as opened:
        counts = opened.pages[0].tags["StripByteCounts"]
        counts.overwrite((counts.value[0], 0, counts.value[2]))
    picture = load_picture(file.getvalue())
    assert np.array_equal(picture[:8], RGB[:8])
    assert not picture[8:16].any()
    assert len(picture.notes) == 1
