"""JPEG files."""

import io

import numpy as np
import pytest
from PIL import Image, ImageFile, ImageOps

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB, saved
from tests.reference import DATA

KINDS = {
    "baseline": saved(RGB, "JPEG"),
    "progressive": saved(RGB, "JPEG", progressive=True),
    "restarts": saved(RGB, "JPEG", restart_marker_blocks=1),
    "grey": saved(RGB[..., 0], "JPEG", optimize=True),
}
TRAILERS = [b"", b"\xff", bytes(500), b"SEFT\0\1", b"\xff\xc4\0\2\xff\xd9", b"\xff\xda", saved(~RGB, "JPEG")]
TRAILERS += [np.random.default_rng(seed).bytes(3000) for seed in range(20)]
every_kind = pytest.mark.parametrize("file", KINDS.values(), ids=KINDS)


def segment(marker, body):
    return bytes([0xFF, marker]) + (len(body) + 2).to_bytes(2) + body


@every_kind
def test_a_complete_file_needs_no_end_marker(file):
    expected = np.asarray(Image.open(io.BytesIO(file)))
    for trailer in TRAILERS:
        assert np.array_equal(load_picture(file[:-2] + trailer), expected)
        assert np.array_equal(load_picture(file + trailer), expected)


@every_kind
@pytest.mark.parametrize("step", [7, pytest.param(1, marks=pytest.mark.slow)])
def test_a_file_that_is_cut_anywhere_is_refused(file, step):
    """Between scans and at restart markers too, where no filler would be read."""
    for size in range(3, len(file) - 4, step):
        with pytest.raises(PictureError, match="truncated or damaged"):
            load_picture(file[:size])
    with pytest.raises(PictureError, match="truncated or damaged"):
        load_picture(file[:-60] + saved(~RGB, "JPEG"))


@pytest.mark.filterwarnings("ignore")
def test_broken_metadata_costs_neither_the_picture_nor_its_orientation():
    exif = Image.Exif()
    exif[0x0112] = 6
    file = saved(RGB, "JPEG", exif=exif)
    assert np.array_equal(load_picture(file[:2] + segment(0xE2, b"MPF\0nonsense") + file[2:]), load_picture(file))


def test_arithmetic_coding_past_the_first_block():
    file = (DATA / "arithmetic.jpg").read_bytes()  # KINDS["baseline"], through `jpegtran -arithmetic`
    padded = file[:2] + segment(0xFE, bytes(65_000)) + file[2:]
    assert len(padded) - len(file) + file.index(b"\xff\xda") < 2**16 < len(padded)
    assert np.array_equal(load_picture(padded), Image.open(io.BytesIO(file)))


@pytest.mark.parametrize(
    ("offset", "value", "cause"), [(1, 0xC5, "hierarchical"), (4, 12, "12-bit"), (9, 2, "2 colour"), (6, 0, "height")]
)
def test_what_cannot_be_read_is_named(offset, value, cause):
    file = bytearray(KINDS["baseline"])
    file[file.index(b"\xff\xc0") + offset] = value
    with pytest.raises(PictureError, match=cause):
        load_picture(bytes(file))


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize(
    "options",
    [{"subsampling": 0}, {"subsampling": 1}, {"quality": 100}, {"keep_rgb": True}, {"restart_marker_rows": 1}],
    ids=str,
)
def test_a_cameras_file_has_pillows_pixels_without_pillow_decoding_it(options, orientation, monkeypatch):
    exif = Image.Exif()
    exif[0x0112] = orientation
    file = saved(np.random.default_rng(0).integers(0, 256, (523, 37, 3), np.uint8), "JPEG", exif=exif, **options)
    expected = np.asarray(ImageOps.exif_transpose(Image.open(io.BytesIO(file))))
    monkeypatch.setattr(ImageFile.ImageFile, "load", lambda _: pytest.fail("Pillow decodes"))
    assert np.array_equal(load_picture(file), expected)


@pytest.mark.parametrize("lacking", [400, 1000, 300_000])
def test_a_large_file_that_ends_properly_but_too_soon_is_refused(lacking):
    file = saved(np.random.default_rng(0).integers(0, 256, (1200, 1000, 3), np.uint8), "JPEG")
    with pytest.raises(PictureError, match="its coded pixels end too soon"):
        load_picture(file[: -2 - lacking] + file[-2:])
