"""Where schemes give up, and who wins."""

import pytest

from channel import RandomLoss, RowBurst
from erasure2d.experiments.comparison import Duel, first_to_give_up, giving_up_loss, shown_draw, verdict
from erasure2d.experiments.schemes.catalogue import Lengths, make_schemes
from erasure2d.pipeline.steps import draw_losses, lay_out
from tests.erasure2d.scenes import blank


@pytest.mark.parametrize("key", ["exact", "sparse", "reed-solomon", "xor", "none"])
def test_a_scheme_gives_up_at_the_first_loss_that_it_does_not_tolerate(key):
    layout = lay_out(blank(24, 24), None, 1, True)[1]
    scheme = make_schemes([key], layout, Lengths())[key]

    def losses_at(percent):
        return draw_losses(layout, RandomLoss(percent / 100) | RowBurst(3, 1), 0)[layout.sent]

    first_failure = next(percent for percent in range(101) if scheme.left_lost(losses_at(percent)).any())
    assert giving_up_loss(scheme, losses_at) == first_failure


@pytest.mark.parametrize("seed", range(6))
def test_the_first_to_give_up_are_those_with_the_lowest_loss(seed):
    layout = lay_out(blank(24, 24), None, 1, True)[1]
    schemes = list(make_schemes(["exact", "sparse", "blocks"], layout, Lengths()).values())

    def losses_at(percent):
        return draw_losses(layout, RandomLoss(percent / 100), seed)[layout.sent]

    losses = {scheme.title: giving_up_loss(scheme, losses_at) for scheme in schemes}
    assert first_to_give_up(schemes, losses_at) == {title for title in losses if losses[title] == min(losses.values())}


def test_the_shown_draw_names_every_rival_unless_all_have_given_up():
    assert shown_draw(1, {"A": 9}, 9).endswith("leaves 1 tile lost.")
    assert shown_draw(9, {"A": 9}, 9).endswith("nothing gets through.")
    assert shown_draw(0, {"A": 0}, 9).endswith("are all whole.")
    told = shown_draw(5, {"A": 9, "B": 0, "C": 5, "D": 1200}, 2000)
    assert told.endswith("leaves 5 tiles lost. Better: B (0). Tied: C. Worse: A (9); D (1,200).")


def test_fifteen_draws_must_agree_on_the_winner():
    ours, rival = Duel(True, False), Duel(False, True)
    assert verdict([ours] * 15 + [rival] * 5, []) == "**The 2D code wins against these rivals, in 15 of 20 draws.**"
    assert verdict([ours] * 5 + [rival] * 15, []) == "**A rival wins here, in 15 of 20 draws.**"
    assert verdict([ours] * 14 + [rival] * 6, []) == (
        "**No winner here: the draws disagree.** Of 20 draws: "
        "only the 2D code is whole (14); only a rival is whole (6)."
    )


@pytest.mark.parametrize(
    ("firsts", "headline"),
    [
        (["A"] * 15 + ["B"] * 5, "First to give up, in 15 of 20 draws: A."),
        (["A"] * 14 + ["B"] * 6, "The 20 draws disagree on who gives up first: A (14); B (6)."),
        (["AB"] * 15 + ["B"] * 5, "First to give up together, in 15 of 20 draws: A; B."),
        (["AB"] * 10 + ["A", "B"] * 5, "The 20 draws disagree on who gives up first: A (15); B (15)."),
    ],
)
def test_and_on_who_gives_up_first(firsts, headline):
    told = verdict([Duel(True, True)] * 20, [frozenset(titles) for titles in firsts])
    assert told == f"**{headline}** A tie at the top, in 20 of 20 draws."
