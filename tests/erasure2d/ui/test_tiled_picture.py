"""A mask stands for a decoder's output only where that output is the original."""

import io

import numpy as np
import pytest
from PIL import Image

import codec
from channel import RandomLoss
from erasure2d import sample_picture, transmit
from erasure2d.pipeline.transmission import agree_outside
from tests.erasure2d.scenes import noise

from .script import pictures, start, unpacked

pytestmark = pytest.mark.usefixtures("empty_cache")


@pytest.mark.parametrize("loss", [30, 56])
def test_all_three_pictures_are_one_file_under_their_own_holes(loss):
    page = start(sample="cat", loss=loss, burst=0)
    original, damaged, restored = pictures(page)
    assert {"**Original**", "**Restored**"} <= {title.split()[0] for title in page.caption.values}
    result = transmit(sample_picture("cat"), RandomLoss(loss / 100))
    assert original["source"] == damaged["source"] == restored["source"]
    assert (original["holes"], original["alt"], original["size"]) == (None, "Original", [300, 451])
    assert np.array_equal(unpacked(damaged["holes"], damaged["tiles"]), result.lost_pixels[::8, ::8])
    assert np.array_equal(unpacked(restored["holes"], restored["tiles"]), result.missing_pixels[::8, ::8])
    assert result.exact == (loss == 30)


@pytest.fixture
def served(monkeypatch):
    """The files behind the pictures, whose addresses are their places in this list."""
    files = []

    def address_of(png, place):
        files.append(png)
        return files.index(png)

    monkeypatch.setattr("erasure2d.ui.components.tiled_picture.address_of", address_of)
    return files


@pytest.mark.parametrize(
    "link", [{}, {"loss": 45}, {"loss": 45, "inpaint": 1}, {"view": "why"}, {"view": "compare", "schemes": "exact"}]
)
def test_a_decoder_that_gets_one_pixel_wrong_is_shown_as_it_is(link, served, monkeypatch):
    decode = codec.decode

    def with_one_mistake(*arguments, **options):
        decoded = decode(*arguments, **options)
        decoded.message[(*np.argwhere(decoded.known)[-1], -1)] ^= 1
        return decoded

    monkeypatch.setattr(codec, "decode", with_one_mistake)
    monkeypatch.setattr("erasure2d.ui.views.compare.curves.show", lambda *_: None)
    page = start(**link)
    shown = pictures(page)[-1]
    pixels = np.asarray(Image.open(io.BytesIO(served[shown["source"]])))
    is_kept = ~unpacked(shown["holes"], shown["tiles"]).repeat(8, axis=0).repeat(8, axis=1)
    assert np.count_nonzero(pixels[is_kept] != sample_picture()[is_kept]) == 1
    assert "some pixels wrongly" in page.error[0].value
    assert not page.success
    assert not any(caption.startswith(("Identical", "Every pixel", "Whole")) for caption in page.caption.values)


@pytest.mark.parametrize(("shape", "tile"), [((5, 7), 2), ((5, 7, 3), 3), ((4, 3, 2), 8), ((3, 4, 4), 1)])
@pytest.mark.parametrize("band", [1, 30, 10_000])
def test_every_sample_outside_the_holes_is_compared(shape, tile, band, monkeypatch):
    monkeypatch.setattr("erasure2d.pipeline.transmission._BAND_SAMPLES", band)
    picture = noise(shape)
    holes = np.indices((-(-shape[0] // tile), -(-shape[1] // tile))).sum(axis=0) % 2 == 1
    for place in np.ndindex(shape):
        other = picture.copy()
        other[place] ^= 1
        assert agree_outside(holes, tile, picture, other) == holes[place[0] // tile, place[1] // tile]
