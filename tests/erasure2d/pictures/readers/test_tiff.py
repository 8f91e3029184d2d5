"""A generated table of TIFF layouts. Each cell is right, or is refused with its true cause."""

import itertools

import numpy as np
import pytest
from PIL import Image

from erasure2d import PictureError, load_picture
from tests.erasure2d.pictures.files import RGB, saved, tiff

# Colours that span the whole range, so that stretching changes nothing, and alphas that divide them exactly.
COLOUR = RGB[:20, :37] // 15 / 17
COLOUR[0, 0], COLOUR[0, 1] = 0, 1
ALPHA = np.where(np.indices((20, 37, 1)).sum(axis=0) % 5 == 4, 1 / 3, 1.0)
TYPES = ["u1", "u2", "u4", "u8", "i1", "i2", "i4", "f2", "f4", "f8"]
LAYOUTS = list(itertools.product("<>", ["contig", "separate"], [None, (16, 16)], [None, "zlib", "lzw", "packbits"]))
PALETTE = np.random.default_rng(1).integers(0, 256, (3, 65536)).astype(np.uint16) * 257


def stored(values, dtype):
    return (values if dtype[0] == "f" else np.rint(values * (np.iinfo(dtype).max * (1 - 1e-15)))).astype(dtype)


def cell(dtype, photometric, alpha):
    """The samples to store, tifffile's options, and the picture on a scale of 0 to 1."""
    shown = COLOUR[..., :1] if photometric in ("minisblack", "miniswhite", "palette") else COLOUR
    colour = {"miniswhite": 1 - shown, "separated": np.dstack([1 - shown, 0 * ALPHA])}.get(photometric, shown)
    samples, options = stored(colour * ALPHA if alpha == "assocalpha" else colour, dtype), {"photometric": photometric}
    if photometric == "palette":
        options["colormap"] = PALETTE[:, : 256 ** int(dtype[1])]
        shown = PALETTE.T[samples[..., 0]] / 65535
    if alpha:
        samples, options["extrasamples"] = np.dstack([samples, stored(ALPHA, dtype)]), [alpha]
    return samples, options, np.dstack([shown, ALPHA]) if alpha in ("assocalpha", "unassalpha") else shown


def written(samples, byteorder, planar, tile, compression, **options):
    if samples.shape[2] == 1:
        samples, planar = samples[..., 0], None
    samples = np.moveaxis(samples, -1, 0) if planar == "separate" else samples
    return tiff(
        samples, byteorder=byteorder, planarconfig=planar, tile=tile, rowsperstrip=7, compression=compression, **options
    )


def error(picture, expected):
    """The worst, on a scale of 0 to 255."""
    assert picture.shape == expected.squeeze().shape
    return 255 * np.abs(picture / np.iinfo(picture.dtype).max - expected.squeeze()).max()


@pytest.mark.parametrize("alpha", [None, "unassalpha", "assocalpha", "unspecified"])
@pytest.mark.parametrize("photometric", ["minisblack", "miniswhite", "rgb", "separated"])
@pytest.mark.parametrize("step", [5, pytest.param(1, marks=pytest.mark.slow)])
def test_the_table(photometric, alpha, step):
    """The types take turns at the layouts, so that every layout is read at either step."""
    for turn, dtype in enumerate(TYPES):
        samples, options, expected = cell(dtype, photometric, alpha)
        for layout in LAYOUTS[turn % step :: step]:
            file = written(samples, *layout, **options)
            if photometric == "separated" and dtype not in ("u1", "u2"):
                with pytest.raises(PictureError, match=f"{np.dtype(dtype)} samples in the colour model SEPARATED"):
                    load_picture(file)
            else:  # int8 has half the steps, and premultiplying leaves a third of those
                assert error(load_picture(file), expected) <= (1.01 if dtype != "i1" else 5), (dtype, layout)


@pytest.mark.parametrize("dtype", ["u1", "u2"])
def test_palettes(dtype):
    samples, options, expected = cell(dtype, "palette", None)
    for layout in LAYOUTS:
        assert error(load_picture(written(samples, *layout, **options)), expected) < 0.01, layout


@pytest.mark.parametrize("photometric", ["ycbcr", "cielab"])
def test_the_colour_models_that_pillow_converts(photometric):
    image = Image.fromarray(stored(COLOUR, "u1")).convert("YCbCr" if photometric == "ycbcr" else "LAB")
    samples, read = np.frombuffer(image.tobytes(), np.uint8).reshape(COLOUR.shape), 0
    for layout in LAYOUTS:
        try:
            picture = load_picture(written(samples, *layout, photometric=photometric))
        except PictureError as refusal:
            assert "this layout" in str(refusal)  # noqa: PT017
            assert layout[1] == "separate" or layout[3] is None
        else:
            assert error(picture, np.asarray(image.convert("RGB")) / 255) < 3, layout
            read += 1
    assert read >= len(LAYOUTS) // 2


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("byteorder", "<>")
def test_predictors(dtype, byteorder):
    samples, options, expected = cell(dtype, "rgb", None)
    if dtype != "u8":  # tifffile writes none for it
        options["predictor"] = True
    assert error(load_picture(written(samples, byteorder, "contig", None, "zlib", **options)), expected) <= 2


@pytest.mark.parametrize("compression", ["raw", "group3", "group4", "tiff_ccitt", "packbits", "tiff_lzw"])
def test_bilevel_scans(compression):
    image = Image.fromarray(RGB[..., 0] > 127)
    assert np.array_equal(load_picture(saved(image, "TIFF", compression=compression)), image.convert("L"))


@pytest.mark.parametrize("bits", [2, 4, 12])
def test_packed_samples(bits):
    samples = RGB[..., 0].astype(int) * 257 >> 16 - bits
    rows = np.packbits((samples[..., None] >> np.arange(bits)[::-1] & 1).reshape(len(samples), -1), axis=1)
    width, depth = b"\0\1\4\0\1\0\0\0", b"\2\1\3\0\1\0\0\0"
    file = (
        tiff(rows)
        .replace(width + bytes([5 * bits]), width + bytes([40]))
        .replace(depth + b"\x08", depth + bytes([bits]))
    )
    assert error(load_picture(file), samples / (2**bits - 1)) < 0.1


@pytest.mark.parametrize("mode", ["L", "RGB", "YCbCr", "CMYK"])
def test_jpeg_inside(mode):
    smooth = Image.fromarray(RGB[:2, :2]).resize((64, 64), Image.Resampling.BICUBIC).convert(mode)
    picture = load_picture(saved(smooth, "TIFF", compression="jpeg", quality=98))
    assert error(picture, np.asarray(smooth.convert("L" if mode == "L" else "RGB")) / 255) < 8


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (tiff(RGB[..., 0].astype(np.complex64)), "COMPLEXIEEEFP"),
        (tiff(RGB[..., 0], photometric="cfa"), "camera's RAW file"),
        (tiff(RGB.astype(np.uint16), photometric="cielab"), "uint16 samples in the colour model CIELAB"),
        (tiff(np.zeros((4, 16, 16), np.uint8), photometric="minisblack", volumetric=True, tile=(16, 16)), "volume"),
        (tiff(RGB).replace(b"\3\1\3\0\1\0\0\0\1\0", b"\3\1\3\0\1\0\0\0\x65\x87"), "compression JBIG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(file, cause):
    with pytest.raises(PictureError, match=cause) as refusal:
        load_picture(file)
    assert "damaged" not in str(refusal.value)


def test_no_layout_loads_when_cut_short():
    for layout in LAYOUTS:
        with pytest.raises(PictureError, match="truncated or damaged"):
            load_picture(written(RGB, *layout, photometric="rgb")[:-500])


def test_a_broken_profile_tag_does_not_cost_the_picture():
    file = bytearray(tiff(RGB, iccprofile=bytes(200)))
    place = file.index((34675).to_bytes(2, "little")) + 8
    file[place : place + 4] = b"\xff\xff\xff\x7f"
    assert np.array_equal(load_picture(bytes(file)), RGB)


def test_strips_that_are_not_listed_are_not_made_up():
    height = b"\1\1\4\0\1\0\0\0"
    with pytest.raises(PictureError, match="lists 3 of 6 strips"):
        load_picture(tiff(RGB, compression="zlib", rowsperstrip=8).replace(height + b"\x18", height + b"\x30"))


def test_a_size_that_is_a_list():
    with pytest.raises(PictureError, match="not one number"):
        load_picture(tiff(RGB, tile=(16, 16)).replace(b"\x43\1\4\0\1\0", b"\x43\1\4\0\x09\0"))


def test_premultiplied_floats_that_were_rounded_up_stay_within_0_to_1():
    samples = np.array([[[0.5001, 0.25, 0.125, 0.5]]], np.float32)
    picture = load_picture(tiff(samples, photometric="rgb", extrasamples=["assocalpha"]))
    assert picture.tolist() == [[[65535, 32768, 16384, 32768]]]
