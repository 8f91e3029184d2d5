"""The race's figures."""

import numpy as np
import pytest

from channel import RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.lab.race import race, race_tile, standings
from erasure2d.lab.schemes.catalogue import Lengths
from erasure2d.link.transmission import lay_out
from tests.erasure2d.scenes import ASTRONAUT, blank


def run(loss, lengths, dense=False):
    result = transmit(ASTRONAUT, loss, interleave=False)
    return result, race(result.grid.layout, result.grid.lost, lengths, dense)


def test_small_blocks_die_large_ones_wait_and_ours_and_the_sparse_window_do_neither():
    result, (ours, small, large, window) = run(RandomLoss(0.1) | RowBurst(13, 3), Lengths())
    assert np.array_equal(ours.timeline.delays, result.delays)
    assert ours.waits.never == large.waits.never == window.waits.never == 0 < small.waits.never
    assert large.waits.percentile(50) > 20 * max(ours.waits.percentile(50), window.waits.percentile(50))
    assert (window.title, round(ours.products), round(window.products)) == ("Sparse window of 256", 22, 24)


def test_the_standings_say_when_a_rival_wins():
    usual = RandomLoss(0.1) | RowBurst(13, 3)
    assert standings(run(RowBurst(13, 6), Lengths(0, 25))[1]).startswith("**A rival wins this race, for 180 times")
    assert standings(run(usual, Lengths(1024, 25))[1]).startswith("**The 2D code wins")
    assert "ties with the 2D code, for about the same arithmetic" in standings(run(usual, Lengths())[1])
    assert "ties with the 2D code, for 11 times" in standings(run(usual, Lengths(), dense=True)[1])
    assert "wins this race, for about the same" in standings(run(RandomLoss(0.45), Lengths())[1])
    assert standings(run(RandomLoss(0), Lengths())[1]).startswith("Nothing is lost")


@pytest.mark.parametrize("rate", [0.001, 0.01, 0.3, 0.5, 0.6, 0.8])
def test_no_scheme_wins_by_the_luck_of_which_packets_were_tiles(rate):
    for seed in range(8):
        grid = transmit(blank(20, 20), RandomLoss(rate), tile=1, interleave=False, seed=seed).grid
        runners = race(grid.layout, grid.lost, Lengths(128, 25))
        verdict, whole = standings(runners), [runner.waits for runner in runners if not runner.waits.never]
        has_winner = any(words in verdict for words in ("code wins", "rival wins", "rival ties"))
        assert has_winner == (bool(whole) and all(waits.holes >= 10 for waits in whole))
        assert verdict.startswith("**Nobody wins") == (not whole)
        assert "The 2D code wins" not in verdict or runners[0].waits.never == 0


def test_when_all_have_given_up_the_closed_holes_are_told():
    _, runners = run(RandomLoss(0.8) | RowBurst(13, 3), Lengths())
    assert f"Holes closed: 2D code, 0 of {runners[0].waits.holes:,}; " in standings(runners)


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 48)])
def test_a_large_picture_gets_a_larger_tile(size, tile):
    assert race_tile(lay_out(blank(*size), None, None, False)[1]) == tile
