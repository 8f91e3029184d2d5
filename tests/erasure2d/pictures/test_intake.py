"""Files as people save them."""

import io
import json

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps

from erasure2d import PictureError, load_picture
from erasure2d.pictures.colour import profile_for_primaries, to_srgb
from erasure2d.pictures.png import png_bytes
from tests.erasure2d.pictures.files import RGB, heic, raw_png, saved, tiff
from tests.reference import DATA, PICTURES

EXPECTED = json.loads((PICTURES / "expected.json").read_text(encoding="utf-8"))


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


AWKWARD = json.loads((DATA / "awkward" / "expected.json").read_text())


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_files(name):
    picture = load_picture(DATA / "awkward" / name)
    reference = np.asarray(Image.open(DATA / "awkward" / AWKWARD[name]["reference"]))
    assert picture.shape == reference.shape
    assert np.abs(picture / (257 if picture.dtype == np.uint16 else 1) - reference).mean() <= AWKWARD[name]["tolerance"]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "HEIC"])
def test_no_damage_to_the_metadata_costs_the_picture(kind):
    exif, random = Image.Exif(), np.random.default_rng(0)
    exif[0x010F], exif[0x011A], exif[0x0128] = "a maker of cameras", 72, 2
    blocks = {
        "exif": exif.tobytes(),
        "xmp": b"<x:xmpmeta>some words</x:xmpmeta>",
        "icc_profile": profile_for_primaries(12),
    }
    file = heic(RGB, **blocks) if kind == "HEIC" else saved(RGB, kind, **blocks)
    places = [(file.find(block[6:30]), len(block) - 6) for block in blocks.values() if block[6:30] in file]
    assert places
    expected = load_picture(file)
    for start, size in places * 20:
        broken = bytearray(file)
        for place in random.integers(0, min(size, 40), 4):
            broken[start + place] = random.integers(256)
        assert np.array_equal(load_picture(bytes(broken)), expected)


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


def test_gif_transparency_becomes_alpha():
    image = Image.fromarray(RGB).quantize(8)
    assert np.array_equal(load_picture(saved(image, "GIF", transparency=3))[..., 3] == 0, np.asarray(image) == 3)


DEEP = RGB.astype(np.uint16) * 257


@pytest.mark.parametrize(
    ("file", "expected", "note"),
    [
        (png_bytes(DEEP), DEEP, ""),
        (tiff(DEEP), DEEP, ""),
        (tiff(RGB / np.float32(255), photometric="rgb"), DEEP, "scaled"),
        (tiff(np.moveaxis(RGB / 255, -1, 0), photometric="rgb", planarconfig="separate"), DEEP, "scaled"),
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


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "GIF", "BMP", "TIFF", "AVIF", "HEIC", "PPM"])
@pytest.mark.filterwarnings("ignore:Corrupt EXIF")
def test_truncated_files(kind):
    file = heic(RGB) if kind == "HEIC" else saved(RGB, kind)
    for size in (24, len(file) // 2, len(file) * 9 // 10):
        with pytest.raises(PictureError, match="truncated or damaged"):
            load_picture(file[:size])


@pytest.mark.parametrize("kind", ["ICO", "TGA", "PCX", "EPS", "JPEG2000"])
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


@pytest.mark.parametrize("kind", [bytearray, memoryview])
def test_a_notebooks_upload_is_read(kind):
    path = PICTURES / "odd_width.bmp"
    assert np.array_equal(load_picture(kind(path.read_bytes())), load_picture(path))
