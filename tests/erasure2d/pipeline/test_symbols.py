"""Pixels to symbols and back, against the rule in docs/formats.md."""

import io

import numpy as np
import pytest
from PIL import Image

import codec
from channel import RandomLoss
from erasure2d import Picture, PictureError, from_symbols, to_symbols
from erasure2d.pictures.colour import profile_for_primaries
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.steps import lay_out


def random_picture(shape, dtype):
    return np.random.default_rng(1).integers(0, np.iinfo(dtype).max, shape, dtype, endpoint=True)


def symbols_of_a_tile(picture, y, x, tile, bits):
    """By way of a text of 0 and 1."""
    height, width = (min(tile, size) for size in picture.shape[:2])
    padded = np.zeros((height, width, *picture.shape[2:]), picture.dtype)
    part = picture[y * tile :, x * tile :][:height, :width]
    padded[: len(part), : part.shape[1]] = part
    text = "".join(f"{value:0{8 * picture.itemsize}b}" for value in padded.ravel())
    return [int(text[start : start + bits].ljust(bits, "0"), 2) for start in range(0, len(text), bits)]


@pytest.mark.parametrize("bits", [1, 2, 5, 8, 16, 521])
@pytest.mark.parametrize(("shape", "dtype"), [((7, 10), np.uint8), ((2, 7, 4), np.uint16), ((1, 1, 3), np.uint8)])
def test_each_tile_is_its_bits_cut_every_n_and_the_picture_comes_back(shape, dtype, bits):
    picture, code = random_picture(shape, dtype), codec.systematic_code(4, 3, 1, 1, bits)
    message = to_symbols(picture, code, tile=3)
    for y, cell, place in np.ndindex(message.shape[:3]):
        assert message[y, cell, place].tolist() == symbols_of_a_tile(picture, y, 3 * cell + place, 3, bits)
    back = from_symbols(message.tolist() if bits < 64 else message, shape, code, 3, dtype)
    assert (back.dtype, back.tolist()) == (dtype, picture.tolist())


@pytest.mark.parametrize("shape", [(30, 50), (400, 333, 3)])
def test_it_is_what_transmit_encodes_in_the_tile_that_it_chooses(shape):
    picture, code = random_picture(shape, np.uint16), codec.default_code()
    message = to_symbols(picture)
    assert np.array_equal(code.encode(message), EncodedPicture(*lay_out(picture, None, None, False)).word)
    assert np.array_equal(from_symbols(code.field(message), shape, dtype=np.uint16), picture)


def test_tiles_that_stay_lost_are_black():
    picture, code = np.full((64, 64), 200, np.uint8), codec.default_code()
    word = code.encode(to_symbols(picture, tile=8))
    decoded = codec.decode(code, word, RandomLoss(0.8).mask(word.shape[:3]))
    assert not decoded.known.all()
    assert np.array_equal(from_symbols(decoded.message, (64, 64), tile=8)[::8, ::8], 200 * decoded.known[..., 0])


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"shape": (8, 8)}, ValueError, r"message of shape \(2, 2, 1, 16\), but this one has \(2, 2, 1, 48\)"),
        ({"shape": (9, 8, 3)}, ValueError, r"shape \(3, 2, 1, 48\)"),
        ({"dtype": np.uint16}, ValueError, "a uint16 picture"),
        ({"tile": None}, ValueError, "in 1 px tiles"),
        ({"message": np.zeros((6, 6, 2, 48), int)}, ValueError, "not the codeword"),
        ({"message": np.full((2, 2, 1, 48), 256)}, ValueError, "outside GF"),
        ({"message": np.zeros((2, 2, 1, 48))}, TypeError, "integers"),
        ({"shape": (8, 8, 5)}, ValueError, "1 to 4 channels"),
        ({"shape": (0, 8)}, ValueError, "shape must be"),
        ({"shape": (8,)}, ValueError, "shape must be"),
        ({"shape": 8}, TypeError, "shape must be"),
        ({"shape": (10**5, 10**5)}, ValueError, "80 megapixels"),
        ({"dtype": float}, ValueError, "uint8 or uint16"),
        ({"code": "1/2"}, TypeError, "codec.Code"),
    ],
)
def test_what_does_not_fit_is_named(changes, error, words):
    with pytest.raises(error, match=words):
        from_symbols(**{"message": np.zeros((2, 2, 1, 48), int), "shape": (8, 8, 3), "tile": 4, **changes})


def test_a_picture_shows_itself_in_a_notebook_and_a_pixel_does_not():
    picture = Picture(random_picture((20, 30, 3), np.uint16), icc_profile=profile_for_primaries(12))
    shown = Image.open(io.BytesIO(picture._repr_png_()))
    assert (np.asarray(shown).tolist(), shown.info["icc_profile"]) == ((picture >> 8).tolist(), picture.icc_profile)
    assert picture[0, 0]._repr_png_() is None
    assert Image.open(io.BytesIO(Picture(np.zeros((10, 1600), np.uint8))._repr_png_())).size == (800, 5)


def test_a_tile_with_a_masked_place_comes_out_black():
    message = np.ma.masked_equal([[[[1, 2, 3, 4]], [[5, -1, 7, 8]]]], -1)
    assert from_symbols(message, (2, 4), tile=2).tolist() == [[1, 2, 0, 0], [3, 4, 0, 0]]
    assert message[0, 1, 0, 0] == 5


def test_a_picture_with_masked_pixels_is_refused():
    with pytest.raises(PictureError, match="masked pixels"):
        to_symbols(np.ma.masked_equal(np.eye(4, dtype=np.uint8), 1))
