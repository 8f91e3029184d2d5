"""Where schemes give up, and who wins."""

import pytest

from channel import RandomLoss, RowBurst
from erasure2d.lab.comparison import giving_up_loss, ranking, verdict
from erasure2d.lab.schemes.catalogue import Lengths, make_schemes
from erasure2d.link.transmission import draw_losses, lay_out
from tests.erasure2d.scenes import blank


@pytest.mark.parametrize("key", ["exact", "sparse", "reed-solomon", "xor", "none"])
def test_a_scheme_gives_up_at_the_first_loss_that_it_does_not_tolerate(key):
    layout = lay_out(blank(24, 24), None, 1, True)[1]
    scheme = make_schemes([key], layout, Lengths())[key]

    def losses_at(percent):
        return draw_losses(layout, RandomLoss(percent / 100) | RowBurst(3, 1), 0)[layout.sent]

    first_failure = next(percent for percent in range(101) if scheme.left_lost(losses_at(percent)).any())
    assert giving_up_loss(scheme, losses_at) == first_failure


def test_the_ranking_names_every_rival_and_says_when_one_wins():
    assert ranking(1, {"A": 9}) == (
        "The 2D code and its rivals have all given up here",
        "The 2D code leaves 1 tile lost.",
    )
    assert ranking(5, {"A": 9, "B": 0, "C": 5, "D": 1200}) == (
        "A rival wins here",
        "With the exact decoder, the 2D code leaves 5 tiles lost. Better: B (0). Tied: C. Worse: A (9); D (1,200).",
    )
    assert ranking(0, {"A": 9, "B": 0})[0] == "A tie at the top"
    assert ranking(0, {"A": 9})[0] == "The 2D code wins against these rivals"


@pytest.mark.parametrize(("ours", "rival"), [(0, 0), (0, 4), (4, 0), (4, 4), (9, 9)])
def test_who_gives_up_first_is_always_answered_and_under_which_other_losses(ours, rival):
    text = verdict(ours, {"A": rival}, {"Ours": 39, "A": 21}, 9, "the burst")
    assert "First to give up, at 21% random loss on top of the burst: A." in text
    assert "as in the curves" in text
    assert "All give up under the burst alone" in verdict(ours, {"A": rival}, {"Ours": 0, "A": 0}, 9, "the burst")
    assert "curves" not in verdict(ours, {"A": rival}, {"Ours": 39, "A": 21}, 9)
