"""The packet format, read as docs/formats.md describes it, with plain galois algebra."""

import hashlib
import itertools
import re
import zlib

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import Receiver, TooLargeError, to_packets, transmit
from erasure2d.link import presets
from tests.erasure2d.scenes import noise
from tests.reference import DATA, convolve

DOCS = (DATA.parents[1] / "docs" / "formats.md").read_text("utf-8")


def test_the_vector_in_the_docs():
    packets = to_packets(np.array([[1, 2], [3, 4]], np.uint8), codec.systematic_code(2, 1, 0, 1), 2, False)
    assert [packet.hex() for packet in packets] == [
        line.replace(" ", "") for line in re.findall(r"^e2d2 01 .*", DOCS, re.M)
    ]


def test_a_sender_written_from_the_docs():
    picture, (n, k, mu1, mu2, bits, tile) = noise((7, 9, 2), np.uint16), (3, 2, 1, 2, 12, 2)
    rows, columns, field = 4, 3, codec.systematic_code(2, 1, 0, 0, bits).field

    size = bits // 8 + 8
    stream = hashlib.shake_128(b"systematic 5").digest(size * (mu1 + 1) * (mu2 + 1) * (n - k) * k)
    draws = [1 + int.from_bytes(stream[i : i + size]) % (2**bits - 1) for i in range(0, len(stream), size)]
    generator = field.Zeros((mu1 + 1, mu2 + 1, n, k))
    generator[0, 0, :k], generator[:, :, k:] = field.Identity(k), np.reshape(draws, (mu1 + 1, mu2 + 1, n - k, k))

    orders = [sorted(range(count), key=lambda i: i * 0.6180339887498949 % 1) for count in (rows + mu1, columns + mu2)]
    lines = [[line for line in order if line < count] for order, count in zip(orders, (rows, columns), strict=True)]
    padded, message = np.pad(picture, ((0, 1), (0, 3), (0, 0))), field.Zeros((rows, columns, k, 11))
    for y, x in np.ndindex(rows, columns * k):
        samples = padded[y * tile : (y + 1) * tile, x * tile : (x + 1) * tile]
        text = "".join(f"{sample:016b}" for sample in samples.flat).ljust(11 * bits, "0")
        message[lines[0][y], lines[1][x // k], x % k] = [int(text[i : i + bits], 2) for i in range(0, len(text), bits)]
    word = convolve(generator, message)

    fields = f"{1:03b}{1:b}{1:b}{2:03b}{7:028b}{9:028b}{tile:016b}{bits:014b}{n:08b}{k:08b}{mu1:07b}{mu2:07b}{5:04b}"
    start = b"\xe2\xd2\x01" + int(fields, 2).to_bytes(16) + hashlib.sha256(picture.astype(">u2")).digest()[:6]
    expected = []
    for i, j, c in ((i, j, c) for i in orders[0] for j in orders[1] for c in range(n)):
        if c >= k or (i < rows and j < columns):
            payload = int("".join(f"{symbol:012b}" for symbol in word[i, j, c].tolist()) + "0000", 2).to_bytes(17)
            body = start + ((i * (columns + mu2) + j) * n + c).to_bytes(3) + payload
            expected.append(body + zlib.crc32(body).to_bytes(4, "little"))
    assert list(to_packets(picture, codec.systematic_code(n, k, mu1, mu2, bits, seed=5), tile)) == expected


@pytest.mark.parametrize(
    ("name", "bits"),
    [
        *itertools.product(presets.RATES, presets.FIELDS),
        *itertools.product(presets.CONSTRUCTIONS, (8, 16, 521)),
        ("mdp", 8),
    ],
)
def test_headers_name_every_preset(name, bits):
    picture, code, receiver = noise((9, 11, 3)), presets.named_code(name, bits), Receiver()
    packets = list(to_packets(picture, code, 4))
    assert len(packets) == transmit(picture, RandomLoss(0), code, tile=4).packets_sent
    assert all(map(receiver.feed, packets[1:]))
    assert np.array_equal(receiver.restored, picture)


def test_errors_come_at_the_call():
    with pytest.raises(ValueError, match="uint8 or uint16"):
        to_packets(np.zeros((4, 4)))
    with pytest.raises(TooLargeError, match="65,535 px"):
        to_packets(np.zeros((1, 70_000), np.uint8), tile=70_000)
    assert len(next(to_packets(np.zeros((4, 5), np.uint8), tile=10**9))) == 32 + 20


def test_a_later_change_to_the_picture_is_not_sent():
    picture = noise((8, 8))
    expected, packets = list(to_packets(picture)), to_packets(picture)
    picture[:] = 0
    assert list(packets) == expected
