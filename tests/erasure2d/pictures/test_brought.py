"""What people bring besides a plain file: Pillow images, arrays, deep colour and a camera's RAW files."""

import io

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

import channel
from erasure2d import PictureError, load_picture, thumbnail, transmit
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.formats import extension_of
from tests.erasure2d.pictures.files import RGB, saved, tiff
from tests.reference import DATA, PICTURES

BROUGHT = DATA / "brought"
DEEP = np.random.default_rng(0).integers(0, 2**16, (24, 40, 4), np.uint16)
FILES = [BROUGHT / name for name in ("portrait.jpg", "colour_key.png", "colour_16_bit.png")]
FILES += [PICTURES / name for name in ("cmyk.jpg", "icc_srgb.jpg", "animated_gif.gif", "exif8_lossless.webp")]
FILES += [PICTURES / name for name in ("exif6_grey_scan.tif", "float32.tif", "one_bit.png", "palette_trns.png")]


def assert_same(picture, expected):
    assert (picture.dtype, picture.notes, picture.icc_profile) == (expected.dtype, expected.notes, expected.icc_profile)
    assert np.array_equal(picture, expected)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_an_image_is_read_as_its_file_is(path):
    expected = load_picture(path)
    assert_same(load_picture(Image.open(io.BytesIO(path.read_bytes()))), expected)
    with Image.open(path) as image:
        assert_same(load_picture(image), expected)
        image.load()
        assert_same(thumbnail(image, 10_000), expected)


def test_a_portrait_is_sent_upright_and_a_colour_key_as_alpha():
    with Image.open(BROUGHT / "portrait.jpg") as image:
        assert transmit(image, channel.RandomLoss(0)).restored.shape == (128, 96, 3)
    with Image.open(BROUGHT / "colour_key.png") as image:
        assert not load_picture(image)[:20, :, 3].any()
        assert_same(load_picture(image.copy()), load_picture(image))


def test_changes_in_memory_are_kept():
    with Image.open(BROUGHT / "portrait.jpg") as image:
        image.paste((255, 0, 0), (0, 0, 9, 5))
        assert np.array_equal(load_picture(image), ImageOps.exif_transpose(image))
        ImageOps.exif_transpose(image, in_place=True)
        assert np.array_equal(load_picture(image), image)
    with Image.open(BROUGHT / "portrait.jpg") as image:
        image.getexif()[0x0112] = 1
        assert load_picture(image).shape == (96, 128, 3)
    with Image.open(PICTURES / "animated_gif.gif") as image:
        image.seek(1)
        assert np.array_equal(load_picture(image)[..., :3], image.convert("RGB"))


def test_an_image_outlives_its_file(tmp_path):
    path = tmp_path / "wide.png"
    path.write_bytes(saved(RGB, "PNG", icc_profile=profile_for_primaries(12)))
    expected = load_picture(path)
    image = Image.open(path)
    image.load()
    for other in (saved(~RGB, "PNG"), saved(RGB, "PNG")[:60], b""):
        path.write_bytes(other)
        assert_same(load_picture(image), expected)
    path.unlink()
    assert_same(load_picture(image), expected)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "P", "CMYK", "YCbCr", "HSV"])
def test_an_image_without_a_file(mode):
    image = Image.fromarray(RGB).convert(mode)
    assert np.array_equal(load_picture(image), image.convert("RGBA" if mode == "RGBA" else "RGB"))


@pytest.mark.parametrize(
    "samples",
    [RGB[..., 0] / 255, RGB / 100, RGB[..., 0] > 127, RGB[..., 0].astype(np.int64), RGB, DEEP[..., :3].astype(">u2")],
    ids=lambda samples: str(samples.dtype),
)
def test_an_array_is_converted_as_in_a_tiff(samples):
    photometric = "rgb" if samples.ndim == 3 else "minisblack"
    assert_same(load_picture(samples), load_picture(tiff(samples, photometric=photometric)))


def test_the_values_of_converted_arrays():
    assert load_picture(np.array([[True, False]])).tolist() == [[255, 0]]
    assert load_picture(np.array([[0.2, 1.0]])).tolist() == [[13107, 65535]]
    assert load_picture(np.array([[[0, 255], [7, 51]]])).tolist() == [[[0, 65535], [65535, 13107]]]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (np.zeros((4, 4), complex), "complex128"),
        (np.zeros((4, 4, 5)), "shape"),
        (np.zeros(4), "shape"),
        (np.ma.masked_equal(RGB, RGB[0, 0, 0]), "masked"),
        (Image.new("L", (0, 3)), "no pixels"),
    ],
)
def test_what_is_no_picture(source, cause):
    with pytest.raises(PictureError, match=cause):
        load_picture(source)


def test_deep_colour_keeps_its_16_bits():
    colour = DEEP[..., :3].copy()
    for file, expected in [
        (imagecodecs.png_encode(DEEP), DEEP),
        (tiff(DEEP, photometric="rgb", extrasamples=["unassalpha"], byteorder=">"), DEEP),
        (b"P6 40 24 65535\n" + colour.astype(">u2").tobytes(), colour),
    ]:
        picture = load_picture(file)
        assert np.array_equal(picture, expected)
        assert not picture.notes
    assert (load_picture(BROUGHT / "colour_16_bit.png") % 257).any()


def test_a_cameras_raw_file_is_called_that():
    with tifffile.TiffWriter(nikon := io.BytesIO()) as writer:
        writer.write(RGB, subfiletype=1, subifds=1)
        writer.write(DEEP[..., 0], photometric="cfa")
    canon = (BROUGHT / "raw_header.CR3").read_bytes()
    dng = tiff(RGB, extratags=[(50706, "B", 4, (1, 4, 0, 0))])
    for file in (canon, nikon.getvalue(), dng, b"II*\0\x10\0\0\0CR\2\0", b"IIRO\x08", b"FUJIFILMCCD-RAW 0201"):
        with pytest.raises(PictureError, match="camera's RAW file"):
            load_picture(file)
    assert extension_of(canon) == ".cr3"
