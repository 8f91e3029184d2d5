"""Files as people save them."""

import io
import json
import struct
import zlib

import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps

from erasure2d import PictureError, load_picture
from erasure2d.pictures.colour import profile_for_primaries, to_srgb
from erasure2d.pictures.png import png_bytes
from tests.reference import PICTURES

EXPECTED = json.loads((PICTURES / "expected.json").read_text(encoding="utf-8"))
RGB = np.random.default_rng(0).integers(0, 256, (24, 40, 3), dtype=np.uint8)


def saved(image, kind, **options):
    file = io.BytesIO()
    (Image.fromarray(image) if isinstance(image, np.ndarray) else image).save(file, kind, **options)
    return file.getvalue()


def tiff(samples, **options):
    file = io.BytesIO()
    tifffile.imwrite(file, samples, **options)
    return file.getvalue()


def heic(pixels, **options):
    file = io.BytesIO()
    mode = "RGB" if pixels.dtype == np.uint8 else "RGB;16"
    pillow_heif.from_bytes(mode, pixels.shape[1::-1], pixels.tobytes()).save(file, **options)
    return file.getvalue()


def raw_png(width, height, depth, colour_type, row, key=b""):
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, depth, colour_type, 0, 0, 0)]
    chunks += [b"tRNS" + key] * bool(key) + [b"IDAT" + zlib.compress(b"\0" + row), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join((len(c) - 4).to_bytes(4) + c + zlib.crc32(c).to_bytes(4) for c in chunks)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_expected_answers(name):
    expected = EXPECTED[name]
    if "refuse" in expected:
        with pytest.raises(PictureError, match=expected["refuse"].split(": ")[-1].removesuffix(" file")):
            load_picture(PICTURES / name)
        return
    picture = load_picture(PICTURES / name)
    assert list(picture.shape) == expected["shape"]
    if "reference" in expected:
        reference = np.asarray(Image.open(PICTURES / expected["reference"]))
        assert picture.dtype == expected["dtype"]
        assert np.abs(picture.astype(int) - reference).mean() <= expected["tolerance"]
    with open(PICTURES / name, "rb") as file:
        assert np.array_equal(load_picture(file), picture)


def test_exactly_the_changed_files_get_a_note():
    notes = {name: " ".join(load_picture(PICTURES / name).notes) for name, e in EXPECTED.items() if "refuse" not in e}
    first_only = ["animated_gif.gif", "animated_webp.webp", "multipage.tif", "phone_mpo_exif6.jpg"]
    assert {name for name, note in notes.items() if note} == {*first_only, "cmyk.jpg", "float32.tif"}
    assert all("only the first" in notes[name] for name in first_only)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize(
    ("kind", "options"),
    [("PNG", {}), ("TIFF", {}), ("TIFF", {"compression": "tiff_lzw"}), ("WEBP", {"lossless": True})],
)
def test_orientation_is_applied_once(kind, options, orientation):
    image = Image.fromarray(RGB)
    image.getexif()[0x0112] = orientation
    assert np.array_equal(
        load_picture(saved(RGB, kind, exif=image.getexif(), **options)), ImageOps.exif_transpose(image)
    )


def test_garbage_for_exif_does_not_cost_the_picture():
    assert np.array_equal(load_picture(saved(RGB, "PNG", exif=b"Exif\0\0nonsense")), RGB)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        (raw_png(2, 1, 1, 0, bytes([0b01000000]), b"\0\1"), [[0, 255], [255, 0]]),
        (raw_png(3, 1, 2, 0, bytes([0b00011100]), b"\0\1"), [[0, 255], [85, 0], [255, 255]]),
        (raw_png(2, 1, 4, 0, bytes([0x5F]), b"\0\5"), [[85, 0], [255, 255]]),
        (raw_png(2, 1, 8, 0, bytes([7, 8]), b"\0\7"), [[7, 0], [8, 255]]),
        (raw_png(2, 1, 16, 0, bytes([1, 2, 1, 3]), b"\1\2"), [[258, 0], [259, 65535]]),
        (raw_png(2, 1, 8, 2, bytes([1, 2, 3, 1, 2, 4]), b"\0\1\0\2\0\3"), [[1, 2, 3, 0], [1, 2, 4, 255]]),
        (
            raw_png(2, 1, 16, 2, bytes([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 7]), bytes(range(1, 7))),
            [[1, 3, 5, 0], [1, 3, 5, 255]],
        ),
        (raw_png(1, 1, 16, 4, bytes([1, 2, 3, 4])), [[258, 772]]),
    ],
    ids=["1 bit", "2 bits", "4 bits", "8 bits", "16 bits", "RGB", "deep RGB", "deep grey and alpha"],
)
def test_colour_keys_and_alpha_at_any_depth(file, expected):
    picture = load_picture(file)
    assert picture.tolist() == [expected]
    assert np.array_equal(load_picture(png_bytes(picture)), picture)


def test_gif_transparency_becomes_alpha():
    image = Image.fromarray(RGB).quantize(8)
    assert np.array_equal(load_picture(saved(image, "GIF", transparency=3))[..., 3] == 0, np.asarray(image) == 3)


DEEP = RGB.astype(np.uint16) * 257


@pytest.mark.parametrize(
    ("file", "expected", "note"),
    [
        (png_bytes(DEEP), RGB, "reduced to 8 bits"),
        (tiff(DEEP), RGB, "reduced to 8 bits"),
        (tiff(RGB / np.float32(255), photometric="rgb"), RGB, "scaled"),
        (tiff(np.moveaxis(RGB / 255, -1, 0), photometric="rgb", planarconfig="separate"), RGB, "scaled"),
        (tiff(RGB[..., 0] / 255), DEEP[..., 0], "scaled"),
        (tiff(np.array([[-5, 5, np.nan]], np.float32)), [[0, 65535, 0]], "not finite"),
        (tiff(np.array([[-100, 100]], np.int16)), [[0, 65535]], "from -100 to 100"),
        (tiff(DEEP[..., 0], photometric="miniswhite"), ~DEEP[..., 0], ""),
        (tiff(DEEP[..., :2], photometric="minisblack", extrasamples=["unassalpha"]), DEEP[..., :2], ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_deep_samples(file, expected, note):
    picture = load_picture(file)
    assert np.array_equal(picture, expected)
    assert note in " ".join(picture.notes)


def test_deep_heic_says_that_it_is_reduced():
    assert load_picture(heic(DEEP)).notes == ("10-bit samples were reduced to 8 bits.",)


def test_wide_gamut_keeps_its_look_and_location_data_is_dropped():
    profile, exif = profile_for_primaries(12), Image.Exif()
    exif.get_ifd(0x8825)[1] = "N"
    for file in (
        saved(RGB, "JPEG", icc_profile=profile, exif=exif),
        heic(RGB, color_primaries=12, transfer_characteristics=13, matrix_coefficients=6),
    ):
        picture = load_picture(file)
        download = Image.open(io.BytesIO(png_bytes(picture, picture.icc_profile)))
        assert np.array_equal(download, picture)
        assert set(download.info) == {"icc_profile"}
        assert not download.getexif()
        # sRGB's pure red is (234, 51, 35) in Display P3.
        red = to_srgb(Image.new("RGB", (1, 1), (234, 51, 35)), download.info["icc_profile"])
        assert red.getpixel((0, 0)) == pytest.approx((255, 0, 0), abs=4)


def test_a_profile_of_another_colour_space_is_dropped():
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    assert load_picture(saved(RGB[..., 0], "JPEG", icc_profile=profile)).icc_profile is None


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "GIF", "BMP", "TIFF", "AVIF", "HEIC"])
@pytest.mark.filterwarnings("ignore:Corrupt EXIF")
def test_truncated_files(kind):
    file = heic(RGB) if kind == "HEIC" else saved(RGB, kind)
    for size in (24, len(file) // 2, len(file) * 9 // 10):
        with pytest.raises(PictureError, match="truncated or damaged"):
            load_picture(file[:size])


@pytest.mark.parametrize("kind", ["PPM", "ICO", "TGA", "PCX", "EPS", "JPEG2000"])
def test_no_other_format_is_opened(kind):
    with pytest.raises(PictureError, match="supported format"):
        load_picture(saved(RGB, kind))


def test_limits_are_checked_before_any_pixel_is_read(tmp_path):
    for side in (9_000, 100_000):
        with pytest.raises(PictureError, match="limit is 80 megapixels"):
            load_picture(raw_png(side, side, 8, 0, b""))
    with open(tmp_path / "large.png", "wb") as file:
        file.truncate(201 * 2**20)
    with pytest.raises(PictureError, match="limit is 200 MB"):
        load_picture(tmp_path / "large.png")


def test_paths_that_are_no_files(tmp_path):
    for path in (tmp_path / "absent.png", tmp_path):
        with pytest.raises(PictureError, match="cannot read"):
            load_picture(path)
