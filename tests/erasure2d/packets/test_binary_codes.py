"""Systematic codes over GF(2): their taps, and how headers name them."""

import hashlib

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import Receiver, to_packets, transmit
from erasure2d.packets.bit_fields import pack_bits
from erasure2d.packets.raw.code_names import code_named, name_of
from erasure2d.pipeline import presets
from tests.reference import DATA

from .receiving import fed

PICTURE = (np.arange(12 * 12).reshape(12, 12) * 7 % 256).astype(np.uint8)
# Stored packets depend on these numbers, and on the rule in `taps_by_the_format`.
FIRST_DRAWS = {(8, 7, 4, 2): 920, (4, 3, 6, 3): 816, (3, 2, 6, 2): 216, (2, 1, 4, 4): 629, (3, 1, 4, 4): 942}


def taps_by_the_format(n, k, mu1, mu2, seed):
    text = f"binary {FIRST_DRAWS.get((n, k, mu1, mu2), 0) + seed}"
    shape = (mu1 + 1, mu2 + 1, n - k, k)
    stream = hashlib.shake_128(text.encode()).digest(9 * int(np.prod(shape)))
    taps = np.reshape([1 + int.from_bytes(stream[i : i + 9]) % 255 <= 153 for i in range(0, len(stream), 9)], shape)
    for i in range(max(n - k, k)):
        taps[0, 0, i % (n - k), i % k] = True
    for a, b in ((0, mu2), (mu1, 0), (mu1, mu2)):
        taps[a, b, 0, 0] = True
    return taps


@pytest.mark.parametrize("size", [*FIRST_DRAWS, (5, 2, 3, 7), (7, 4, 1, 0), (9, 1, 0, 0), (9, 8, 0, 0)])
@pytest.mark.parametrize("seed", [0, 15])
def test_family_3_names_the_same_taps_in_every_release(size, seed):
    code = code_named(3, 1, pack_bits((*size, seed), (8, 8, 7, 7, 4)), given=None)
    assert code == codec.systematic_code(*size, field=1, seed=seed)
    assert np.array_equal(code.coefficients[:, :, code.k :], taps_by_the_format(*size, seed))
    assert np.array_equal(fed(to_packets(PICTURE, code, 4)).restored, PICTURE)


def test_family_3_is_for_gf_2_alone():
    _, parameters = name_of(presets.named_code("1/2", 1))
    with pytest.raises(ValueError, match="does not know"):
        code_named(3, 8, parameters, given=None)


def test_stored_packets_whose_taps_are_all_1_open_and_are_repaired():
    """The file is `to_packets(PICTURE, systematic_code(2, 1, 4, 4, field=1), 4)` of the release 93bd7e3."""
    data = (DATA / "packets_version_1_all_ones.bin").read_bytes()
    packets = [data[start : start + 48] for start in range(0, len(data), 48)]
    receiver = fed(packets[3:])
    assert receiver.exact
    assert np.array_equal(receiver.restored, PICTURE)

    all_ones = codec.Code(codec.systematic_code(2, 1, 4, 4).coefficients.clip(0, 1), field=1)
    assert list(to_packets(PICTURE, all_ones, 4)) == packets


def test_packets_of_the_two_binary_codes_are_never_mixed():
    receiver = Receiver()
    assert receiver.feed((DATA / "packets_version_1_all_ones.bin").read_bytes()[:48])
    assert not any(map(receiver.feed, to_packets(PICTURE, presets.named_code("1/2", 1), 4)))


@pytest.mark.parametrize(("size", "loss"), [((2, 1, 4, 4), 0.45), ((2, 1, 6, 6), 0.45), ((3, 2, 4, 4), 0.25)])
def test_xor_alone_repairs_heavy_loss(size, loss):
    picture = np.random.default_rng(0).integers(0, 256, (64, 64), np.uint8)
    result = transmit(picture, RandomLoss(loss), codec.systematic_code(*size, field=1), tile=1)
    assert np.array_equal(result.restored, picture)
