"""The race's figures."""

import numpy as np
import pytest

from channel import RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.lab.race import race, race_tile, standings
from erasure2d.lab.schemes import Lengths
from erasure2d.link.transmission import lay_out
from tests.erasure2d.scenes import ASTRONAUT, blank


def run(loss, lengths):
    result = transmit(ASTRONAUT, loss, interleave=False)
    return result, race(result.grid.layout, result.grid.lost, lengths)


def test_small_blocks_die_large_ones_wait_and_ours_does_neither():
    result, (ours, small, large, window) = run(RandomLoss(0.1) | RowBurst(13, 3), Lengths())
    assert np.array_equal(ours.timeline.delays, result.delays)
    assert ours.lost == large.lost == window.lost == 0 < small.lost
    assert np.median(large.waits) > 20 * np.median(ours.waits)
    assert ours.products == pytest.approx(4096 * 25 / 8720)
    assert 9 < window.products / ours.products < 12
    assert small.repaired_within(np.array([0, 10**6])).tolist() == [
        0,
        len(small.waits) / (len(small.waits) + small.lost),
    ]


def test_the_standings_say_when_a_rival_wins():
    assert standings(run(RowBurst(13, 6), Lengths(0, 25))[1]).startswith("**A rival wins this race, for 180 times")
    assert standings(run(RandomLoss(0.1) | RowBurst(13, 3), Lengths(1024, 25))[1]).startswith("**The 2D code wins")
    assert "ties with the 2D code, for 11 times" in standings(run(RandomLoss(0.1) | RowBurst(13, 3), Lengths())[1])
    assert standings(run(RandomLoss(0), Lengths())[1]).startswith("Nothing is lost")


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 48)])
def test_a_large_picture_gets_a_larger_tile(size, tile):
    assert race_tile(lay_out(blank(*size), None, None, False)[1]) == tile
