"""PNG files."""

import subprocess
import sys
import zlib

import imagecodecs
import numpy as np
import pytest
from PIL import Image

from erasure2d import PictureError, load_picture
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pictures.png import png_bytes
from tests.erasure2d.pictures.files import RGB, raw_png, saved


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
            [[258, 772, 1286, 0], [258, 772, 1287, 65535]],
        ),
        (raw_png(1, 1, 16, 4, bytes([1, 2, 3, 4])), [[258, 772]]),
    ],
    ids=["1 bit", "2 bits", "4 bits", "8 bits", "16 bits", "RGB", "deep RGB", "deep grey and alpha"],
)
def test_colour_keys_and_alpha_at_any_depth(file, expected):
    picture = load_picture(file)
    assert picture.tolist() == [expected]
    assert np.array_equal(load_picture(png_bytes(picture)), picture)


def with_chunk(name, body, place=33, damage=0):
    file = saved(RGB, "PNG")
    return (
        file[:place]
        + len(body).to_bytes(4)
        + name
        + body
        + (zlib.crc32(name + body) ^ damage).to_bytes(4)
        + file[place:]
    )


@pytest.mark.parametrize("place", [33, -12], ids=["before the pixels", "after them"])
@pytest.mark.parametrize("name", [b"cHRM", b"eXIf", b"gAMA", b"iCCP", b"iTXt", b"pHYs", b"sRGB", b"tRNS", b"zTXt"])
def test_broken_or_large_chunks_do_not_cost_the_picture(name, place):
    large = b"key\0\0" + zlib.compress(bytes(20 * 2**20))
    for body, damage in [(b"", 0), (b"\1", 0), (b"key\0\7nonsense", 1), (large, name == b"tRNS")]:
        assert np.array_equal(load_picture(with_chunk(name, body, place, damage)), RGB)


def test_a_large_profile_survives_our_own_png():
    profile = profile_for_primaries(12) + bytes(1_200_000)
    assert load_picture(png_bytes(RGB, profile)).icc_profile == profile


def test_orientation_in_xmp_and_further_frames_are_still_seen():
    xmp = b'XML:com.adobe.xmp\0\0\0\0\0<x tiff:Orientation="3"/>'
    assert np.array_equal(load_picture(with_chunk(b"iTXt", xmp)), RGB[::-1, ::-1])
    picture = load_picture(saved(RGB, "PNG", save_all=True, append_images=[Image.fromarray(~RGB)]))
    assert np.array_equal(picture, RGB)
    assert "only the first" in picture.notes[0]


@pytest.mark.parametrize("compact", [False, True])
def test_our_own_png_keeps_16_bit_colour(compact):
    pixels = np.random.default_rng(0).integers(0, 2**16, (23, 10, 3), np.uint16).cumsum(axis=0, dtype=np.uint16)
    assert np.array_equal(imagecodecs.png_decode(png_bytes(pixels, compact=compact)), pixels)


def test_a_side_that_is_too_long_is_not_called_damage():
    assert load_picture(raw_png(10**6, 1, 8, 0, bytes(10**6))).shape == (1, 10**6)
    with pytest.raises(PictureError, match=r"cannot be read .*more than 1,000,000"):
        load_picture(raw_png(10**6 + 1, 1, 8, 0, bytes(10**6 + 1)))


def test_a_harmless_flaw_prints_nothing():
    program = "import sys, erasure2d; erasure2d.load_picture(sys.stdin.buffer.read())"
    done = subprocess.run([sys.executable, "-c", program], input=with_chunk(b"pHYs", b"1"), capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
