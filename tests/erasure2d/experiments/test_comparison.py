"""Where schemes give up."""

import pytest

from channel import RandomLoss, RowBurst
from erasure2d.experiments.comparison import giving_up_loss
from erasure2d.experiments.schemes.catalogue import Lengths, make_schemes
from erasure2d.experiments.tolerance import one_draw
from erasure2d.pipeline.steps import draw_losses, lay_out
from erasure2d.pipeline.thresholds import first_failure
from tests.erasure2d.scenes import blank


@pytest.mark.parametrize("key", ["exact", "sparse", "reed-solomon", "xor", "none"])
def test_a_scheme_gives_up_at_the_first_loss_that_it_does_not_tolerate(key):
    layout = lay_out(blank(24, 24), None, 1, True)[1]
    scheme = make_schemes([key], layout, Lengths())[key]

    def losses_at(percent):
        return draw_losses(layout, RandomLoss(percent / 100) | RowBurst(3, 1), 0)[layout.sent]

    expected = next(percent for percent in range(101) if scheme.left_lost(losses_at(percent)).any())
    for guess in (None, 0, 100, *range(expected - 3, expected + 4)):
        assert giving_up_loss(scheme, losses_at, guess) == expected


@pytest.mark.parametrize("key", ["exact", "paper"])
def test_our_code_gives_up_one_percent_past_what_it_tolerates(key):
    layout = lay_out(blank(24, 24), None, 1, True)[1]
    scheme = make_schemes([key], layout, Lengths())[key]

    def losses_at(percent):
        return draw_losses(layout, RandomLoss(percent / 100) | RowBurst(3, 1), 4)[layout.sent]

    assert giving_up_loss(scheme, losses_at) == one_draw(layout, RowBurst(3, 1), key, 4).threshold + 1


@pytest.mark.parametrize(("guess", "most_tries"), [(40, 2), (39, 3), (41, 2), (None, 7)])
def test_a_good_guess_saves_tries(guess, most_tries):
    tried = []
    assert first_failure(lambda percent: tried.append(percent) or percent >= 40, guess) == 40
    assert len(tried) <= most_tries


def test_each_scheme_counts_its_taps():
    taps = {"exact": 25, "sparse": 25, "rows": 10, "window": 256, "xor": 10, "reed-solomon": 30, "none": 0}
    schemes = make_schemes(taps, lay_out(blank(512, 512), None, None, True)[1], Lengths())
    assert {key: scheme.taps for key, scheme in schemes.items()} == taps
