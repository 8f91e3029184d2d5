"""Packets of version 2 against docs/formats.md: its vectors, a receiver written from it, and stored samples."""

import hashlib
import io
import itertools
import zlib

import numpy as np
import pytest
from PIL import Image

from erasure2d import Picture, TooLargeError, file_packets, progressive_packets, sample_picture
from erasure2d.packets.budget.pieces import Facts
from erasure2d.packets.files.header import FILE, LAYERED
from erasure2d.pictures.colour import profile_for_primaries
from tests.erasure2d.packets.fuzz_packets import joined, packets_of
from tests.erasure2d.packets.plain_receiver import (
    FIELD,
    codestream_of,
    equation,
    picture_of,
    pieces_of,
    place_of,
    source_of,
)
from tests.erasure2d.packets.receiving import fed, surviving
from tests.erasure2d.packets.test_packets import vectors_under
from tests.erasure2d.scenes import noise
from tests.reference import DATA

ROUND_0, ROUND_1, PICTURE_PACKETS, CODESTREAM, LABELLED = vectors_under("Test vectors of version 2")
FACE = np.asarray(sample_picture())[64:192, 160:310]


def stored(name, size):
    data = (DATA / name).read_bytes()
    return [data[start : start + size] for start in range(0, len(data), size)]


def largest_difference(one, other):
    assert (one.shape, one.dtype) == (other.shape, other.dtype)
    return np.abs(one.astype(int) - other).max()


@pytest.mark.parametrize(("number", "vector"), [(0, ROUND_0), (1, ROUND_1)])
def test_the_file_vector(number, vector):
    data = bytes(range(0x41, 0x7D))
    assert list(file_packets(data, 48, 0.05, number)) == vector
    assert fed(vector[1:]).data == pieces_of(source_of(vector[1:]))[0] == data


def test_the_picture_vector():
    pixels = [[[255, 0, 0], [0, 255, 0]], [[0, 0, 255], [10, 20, 30]]]
    receiver, pieces = fed(PICTURE_PACKETS), pieces_of(source_of(PICTURE_PACKETS))
    assert receiver.exact
    assert receiver.restored.tolist() == picture_of(pieces).tolist() == pixels
    assert codestream_of(pieces) == b"".join(CODESTREAM)


def test_the_labelled_file_vector():
    pixels = np.array([[0, 255, 0], [255, 0, 255]], np.uint8)
    receiver = fed(LABELLED)
    file, label, *_ = pieces_of(source_of(LABELLED))
    assert receiver.exact
    assert receiver.restored.tolist() == np.asarray(Image.open(io.BytesIO(file)))[..., 0].tolist() == pixels.tolist()
    assert label == bytes.fromhex("50494354 00000002 00000003 00 00") + hashlib.sha256(pixels).digest()[:6]


def test_a_plain_receiver_restores_a_file_from_two_rounds():
    data = np.random.default_rng(0).bytes(6500)  # 15 x 16 cells: more than a repair packet reaches, and some empty
    packets = [packet for number in (0, 1) for packet in file_packets(data, 48, 0.2, number)]
    assert pieces_of(source_of(surviving(packets, 0.5, 0)))[0] == data


def test_a_grid_has_at_most_64_columns():
    data = np.random.default_rng(0).bytes(28 * 4300 - 3)
    *_, repair = file_packets(data, 48)
    factors = FIELD(equation(place_of(repair), 4300, 64))
    source = FIELD(np.frombuffer(joined([data]), np.uint8).reshape(4300, 28))
    assert np.add.reduce(factors[:, None] * source).tobytes() == repair[16:-4]


@pytest.mark.parametrize(("loss", "is_complete"), [(0.15, True), (0.6, False)])
@pytest.mark.parametrize(
    "picture",
    [FACE, FACE[..., 0], FACE[..., :2], FACE[..., [0, 1, 2, 0]], FACE.astype(np.uint16)],
    ids=["RGB", "grey", "grey and alpha", "RGBA", "16 bits"],
)
def test_a_plain_receiver_restores_a_lossy_picture(picture, loss, is_complete):
    packets = surviving(list(progressive_packets(picture, 8000, 100)), loss, 0)
    receiver, pieces = fed(packets), pieces_of(source_of(packets))
    assert (receiver.complete, receiver.exact) == (is_complete, False)
    assert sum(map(bool, pieces[3:])) == receiver.layer_count
    assert largest_difference(picture_of(pieces), receiver.restored) <= 1


def test_a_plain_receiver_enlarges_a_halved_picture():
    packets = surviving(list(progressive_packets(np.tile(FACE[..., 0], (8, 7))[1:, 1:], 8000, 100)), 0.15, 0)
    pieces = pieces_of(source_of(packets))
    assert pieces[0][10] == 1
    assert largest_difference(picture_of(pieces), fed(packets).restored) <= 1


def test_a_plain_receiver_restores_a_lossless_picture_and_its_profile():
    pixels, profile = noise((9, 11, 3), np.uint16), profile_for_primaries(12)
    packets = list(progressive_packets(Picture(pixels, (), profile), 20_000, 100))
    pieces = pieces_of(source_of(surviving(packets, 0.2, 0)))
    assert np.array_equal(picture_of(pieces), pixels)
    assert pieces[0][12:] == hashlib.sha256(pixels.astype(">u2")).digest()[:6]
    assert zlib.decompress(pieces[2]) == profile


def test_source_packets_go_in_the_documented_order():
    fractions = [(2**31 + 2654435769 * t) % 2**32 for t in range(100)]
    places = [place_of(packet) for packet in file_packets(bytes(28 * 100 - 2), 48)]
    assert places[:100] == [sum(other < fraction for other in fractions) for fraction in fractions]


def test_the_stored_file_opens():
    """Every later release must read the stored samples. Never make them anew."""
    receiver = fed(stored("packets_version_2_file.bin", 48))  # two rounds, with over half of them lost
    assert receiver.exact
    assert receiver.data == bytes(number**2 % 251 for number in range(6000))


def test_the_stored_pictures_open():
    y, x = np.indices((48, 64))
    picture = np.dstack([4 * x, 5 * y, x * y % 256]).astype(np.uint8)
    packets = stored("packets_version_2_picture.bin", 64)  # it is sent twice, with a quarter lost
    lossless, lossy = (fed(group) for _, group in itertools.groupby(packets, lambda packet: packet[:11]))
    assert lossless.exact
    assert np.array_equal(lossless.restored, picture)
    assert (lossy.complete, lossy.exact) == (True, False)
    assert np.abs(lossy.restored - picture.astype(int)).mean() == pytest.approx(6.85, abs=0.1)


def test_a_file_that_is_longer_than_its_source_is_not_exact():
    receiver = fed(packets_of(FILE, b"\x7f and then too few bytes"))
    assert not receiver.exact
    with pytest.raises(ValueError, match="claims more bytes"):
        _ = receiver.data


@pytest.mark.parametrize(("height", "width"), [(1, 80_000_000), (80_000_000, 1)])
def test_a_claim_of_one_long_line_is_refused(height, width):
    facts = Facts(height, width, channels=1, deep=False, halvings=16, levels=0, identity=None)
    receiver = fed(packets_of(LAYERED, joined([facts.to_bytes(), b"\x42\x50\x05", b"", b"\x80"])))
    with pytest.raises(TooLargeError, match="1,048,576 a side"):
        _ = receiver.restored


def test_a_line_that_no_receiver_takes_is_not_sent():
    with pytest.raises(TooLargeError, match="1,048,576 a side"):
        progressive_packets(np.zeros((1, 2**20 + 1), np.uint8), 20_000)
