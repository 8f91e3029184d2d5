"""A picture on a budget under the three protections."""

import math

import numpy as np
import pytest

from benchmarks.text_page import text_page
from erasure2d import progressive_packets, sample_picture
from erasure2d.experiments.budget import Broadcast
from erasure2d.experiments.measures import quality

PICTURE = sample_picture()[:160, 160:320]


def broadcast(protection, picture=PICTURE, budget=12_000, packet_size=128):
    return Broadcast(picture, budget, packet_size, 0.2, protection)


def test_our_packets_are_the_librarys():
    assert broadcast("fading").packets.tobytes() == b"".join(progressive_packets(PICTURE, 12_000, 128, 0.2))


def test_without_a_code_every_packet_is_needed():
    unprotected = broadcast("none")
    lost = np.arange(len(unprotected.packets)) == 40
    assert not unprotected.receive(lost).complete
    assert broadcast("equal").receive(lost[: len(broadcast("equal").packets)]).complete


@pytest.mark.parametrize("picture", [PICTURE, PICTURE[..., 0].astype(np.uint16) * 257], ids=["colour", "deep grey"])
def test_psnr_is_that_of_the_other_views(picture):
    sent = broadcast("fading", picture, budget=6000)
    for share in (0, 0.5):
        receiver = sent.receive(np.random.default_rng(1).random(len(sent.packets)) < share)
        assert sent.psnr(receiver) == pytest.approx(quality(picture, receiver.restored).psnr)


def test_a_curve_is_the_median_of_fresh_receivers():
    sent = broadcast("fading")
    curve = sent.curve()
    luck = np.random.default_rng(0).random((curve.trials, len(sent.packets)))
    for percent in (0, 35, 60):
        psnrs = [quality(PICTURE, sent.receive(row < percent / 100).restored).psnr for row in luck]
        assert curve.psnrs[curve.percents.index(percent)] == pytest.approx(np.median(psnrs))
    assert curve.psnrs[-1] is None


def test_ours_gives_a_little_without_loss_and_wins_under_heavy_loss():
    ours, equal, none = (dict(zip(*broadcast(name).curve()[:2], strict=True)) for name in ("fading", "equal", "none"))
    assert none[0] > equal[0] > ours[0] == ours[20]
    assert ours[60] > max(equal[60] or 0, none[60] or 0) + 3


def test_many_packets_take_few_trials():
    curve = broadcast("fading", sample_picture("camera"), budget=2**20, packet_size=64).curve()
    assert curve.trials < 10
    assert curve.psnrs[0] == math.inf


@pytest.mark.parametrize("protection", ["equal", "none"])
def test_rivals_get_the_lossless_file_too_and_use_their_spare_bytes(protection):
    sent = broadcast(protection, text_page(600, 400), budget=16_000)
    assert sent.packets.nbytes == 16_000
    assert sent.receive(np.arange(len(sent.packets)) < 40).exact
    assert (len(np.unique(sent.packets, axis=0)) < len(sent.packets)) == (protection == "none")
