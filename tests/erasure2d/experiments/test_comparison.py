"""Where schemes give up, and who wins."""

import pytest

from channel import RandomLoss, RowBurst
from erasure2d.experiments.comparison import first_to_give_up, giving_up_loss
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
