"""The race's figures."""

import numpy as np
import pytest

from channel import RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.experiments.race import Finish, finish, race, race_tile
from erasure2d.experiments.schemes.catalogue import Lengths
from erasure2d.pipeline.steps import draw_losses, lay_out
from erasure2d.ui.views.compare.race_words import played, standings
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


def judged(loss, lengths, dense=False):
    _, layout = lay_out(ASTRONAUT, None, None, False)
    races = [race(layout, draw_losses(layout, loss, seed), lengths, dense) for seed in range(20)]
    return standings(races[0], [finish(runners) for runners in races])


def test_the_standings_say_when_a_rival_wins_and_in_how_many_draws():
    burst = RowBurst(13, 3)
    assert judged(RowBurst(13, 6), Lengths(0, 25)).startswith("**A rival wins in 20 of 20 draws, for 180 times")
    assert judged(RandomLoss(0.1) | burst, Lengths(1024, 25)).startswith("**The 2D code wins in 20 of 20 draws")
    assert judged(RandomLoss(0), Lengths()).startswith("**Nothing is lost")
    assert judged(RandomLoss(0.28) | burst, Lengths()).startswith("**No winner: the draws disagree.** Of 20 draws: ")


@pytest.mark.parametrize(
    ("leaders", "headline"),
    [
        ({0}, "**The 2D code wins in 15 of 20 draws.**"),
        ({2, 3}, "**A rival wins in 15 of 20 draws, for about the same arithmetic:** Sparse window of 256."),
        ({0, 3}, "**A rival ties with the 2D code in 15 of 20 draws, for about the same arithmetic:** Sparse"),
    ],
)
def test_fifteen_draws_must_agree(leaders, headline):
    _, runners = run(RandomLoss(0), Lengths())
    led, other = Finish("led", frozenset(runners[index].title for index in leaders)), Finish("all give up")
    assert standings(runners, [led] * 15 + [other] * 5).startswith(headline)
    told = "won by 2D code" if len(leaders) == 1 else "a tie"
    tally = f"**No winner: the draws disagree.** Of 20 draws: {told} (14); all give up (6)."
    assert standings(runners, [led] * 14 + [other] * 6) == tally
    assert standings(runners, [led] * 5 + [other] * 15) == "**Nobody wins: every scheme gives up in 15 of 20 draws.**"


@pytest.mark.parametrize("rate", [0.001, 0.01, 0.3, 0.5, 0.6, 0.8])
def test_no_scheme_leads_by_the_luck_of_which_packets_were_tiles(rate):
    for seed in range(8):
        grid = transmit(blank(20, 20), RandomLoss(rate), tile=1, interleave=False, seed=seed).grid
        runners = race(grid.layout, grid.lost, Lengths(128, 25))
        end, whole = finish(runners), {runner.title: runner.waits for runner in runners if not runner.waits.never}
        assert (end.kind == "all give up") == (not whole)
        if whole and all(waits.holes >= 10 for waits in whole.values()):
            quickest = min(waits.mean for waits in whole.values())
            assert end.leaders == {title for title, waits in whole.items() if waits.mean <= 1.2 * quickest}
        else:
            assert not end.leaders


def test_when_all_have_given_up_the_closed_holes_are_told():
    _, runners = run(RandomLoss(0.8) | RowBurst(13, 3), Lengths())
    assert f"Holes closed: 2D code, 0 of {runners[0].waits.holes:,}; " in played(runners)


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 48)])
def test_a_large_picture_gets_a_larger_tile(size, tile):
    assert race_tile(lay_out(blank(*size), None, None, False)[1]) == tile
