"""The packet format, read as docs/formats.md describes it, with plain galois algebra."""

import hashlib
import itertools
import json
import re
import zlib

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import Receiver, TooLargeError, to_packets, transmit
from erasure2d.pipeline import presets
from tests.erasure2d.scenes import noise
from tests.reference import DATA, binary_poly, convolve

DOCS = (DATA.parents[1] / "docs" / "formats.md").read_text("utf-8")


def blocks_under(heading):
    section = DOCS.split(f"# {heading}\n")[1].split("\n#")[0]
    return re.findall(r"```\n(.*?)\n```", section, re.DOTALL)


def vectors_under(heading):
    """For each block of hexadecimal digits, the bytes of its lines."""
    return [list(map(bytes.fromhex, block.replace(" ", "").splitlines())) for block in blocks_under(heading)]


def draws_of(text, bits, count):
    size = bits // 8 + 8
    stream = hashlib.shake_128(text.encode()).digest(size * count)
    return [1 + int.from_bytes(stream[i : i + size]) % (2**bits - 1) for i in range(0, len(stream), size)]


def saved(code):
    return json.loads(codec.code_to_json(code))


def test_the_vectors_in_the_docs():
    grey, colour = np.array([[1, 2], [3, 4]], np.uint8), np.arange(1, 28, dtype=np.uint8).reshape(3, 3, 3)
    assert vectors_under("Test vectors of version 1") == [
        list(to_packets(grey, codec.systematic_code(2, 1, 0, 1), 2, False)),
        list(to_packets(colour, codec.systematic_code(3, 2, 1, 1, field=10), 1, True)),
    ]


def test_the_generators_that_the_docs_list():
    tables = [table.splitlines() for table in blocks_under("The code")[0].split("\n\n")]
    assert [name for name, *_ in tables] == ["construction1", "construction2", "mdp"]
    for name, *lines in tables:
        listed = [[[[int(entry)] for entry in group.split(",")] for group in line.split()] for line in lines]
        assert saved(presets.named_code(name, 8))["generator"] == listed


@pytest.mark.parametrize(("bits", "modulus"), [(8, 0x11D), (10, 0x46F), (16, 0x1002D), (521, 2**521 + 2**32 + 1)])
def test_the_constructions_follow_the_formulas_in_the_docs(bits, modulus):
    s = [int(pow(binary_poly(2), 2**e, binary_poly(modulus))) for e in range(7)]
    draws = draws_of("interior 1" if bits in (10, 16) else "interior 0", bits, 18)
    first, second = (saved(presets.named_code(name, bits)) for name in presets.CONSTRUCTIONS)
    assert first["field_poly"] == second["field_poly"] == modulus
    for a, b in np.ndindex(3, 3):
        entries = draws[6 * a + 2 * b :][:2] if a and b else [s[2 * (a + b) + 1], s[2 * (a + b)]]
        assert first["generator"][a][b] == [[entry] for entry in entries]
    for a, b in np.ndindex(2, 2):
        assert second["generator"][a][b] == [[entry] for entry in s[3 * a + b :][:3]]


def test_the_fingerprint_is_as_in_the_docs():
    code = codec.Code(np.array([[[[1], [10]], [[0], [255]]]]), 8)
    packet = next(to_packets(noise((2, 2)), code))
    assert packet[3] >> 5 == 0
    assert (
        int.from_bytes(packet[:19]) % 2**34 == int.from_bytes(hashlib.sha256(b"11d,1,2,2,1,1,a,0,ff").digest()) >> 222
    )


def test_a_sender_written_from_the_docs():
    picture, (n, k, mu1, mu2, bits, tile) = noise((7, 9, 2), np.uint16), (3, 2, 1, 2, 12, 2)
    rows, columns, field = 4, 3, codec.systematic_code(2, 1, 0, 0, bits).field

    draws = draws_of("systematic 5", bits, (mu1 + 1) * (mu2 + 1) * (n - k) * k)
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
