"""The rival codes."""

import numpy as np
import pytest

import codec
from channel import ColumnBurst, RandomLoss, RowBurst
from codec.codes.systematic import reed_solomon_code
from erasure2d import sample_picture
from erasure2d.lab.rivals import count_blocks, reed_solomon_blocks
from erasure2d.lab.schemes import RIVALS
from erasure2d.link.transmission import draw_losses
from tests.erasure2d.scenes import encode


@pytest.mark.parametrize("scheme", RIVALS)
@pytest.mark.parametrize("burst", [RowBurst(0, 30), RowBurst(25, 30), ColumnBurst(10, 24)])
def test_rivals_are_interleaved_well(scheme, burst):
    layout = encode(sample_picture()).layout
    rival = RIVALS[scheme](layout)
    assert np.array_equal(np.sort(rival.places[rival.places >= 0]), np.flatnonzero(layout.sent))
    assert codec.make_plan(rival.code, rival.erased(draw_losses(layout, burst, 0)), "exact").known.all()


def test_any_k_packets_of_a_reed_solomon_block_suffice():
    erased = np.random.default_rng(0).permuted(np.tile(np.arange(64) < 34, (1, 200, 1)), axis=2)
    assert codec.make_plan(reed_solomon_code(64, 30), erased, "exact").known.all()


@pytest.mark.parametrize("length", [32, 64, 255])
def test_counting_blocks_gives_what_decoding_them_does(length):
    layout = encode(sample_picture("cat")).layout
    lost, rival = draw_losses(layout, RandomLoss(0.52), 0), reed_solomon_blocks(layout, length)
    known = rival.by_tile(codec.make_plan(rival.code, rival.erased(lost), "exact").known)
    assert 0.5 < known.mean() < 1
    assert np.array_equal(count_blocks(layout, length, lost).ravel(), ~known)
