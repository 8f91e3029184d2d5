"""The sentences of "Who gives up first?"."""

import pytest

from erasure2d.ui.views.compare.giving_up_words import Duel, shown_draw, verdict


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
