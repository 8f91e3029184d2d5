"""One picture under every scheme."""

import numpy as np
import pytest

from channel import RandomLoss
from erasure2d import sample_picture
from erasure2d.lab.comparison import outcome, ranking
from erasure2d.lab.schemes import SCHEMES, Lengths
from erasure2d.link import presets
from erasure2d.link.transmission import draw_losses
from tests.erasure2d.scenes import encode


@pytest.mark.parametrize("name", [*presets.RATES, *presets.CONSTRUCTIONS])
@pytest.mark.parametrize(("rate", "block"), [(0.03, 128), (0.45, 1024)])
def test_every_scheme_is_honest_and_has_the_same_overhead_or_its_own(name, rate, block):
    picture = sample_picture("cat")[:95, :131]
    encoded = encode(picture, presets.named_code(name, 16), 3)
    lost = draw_losses(encoded.layout, RandomLoss(rate), 0)
    outcomes = {scheme: outcome(scheme, encoded, lost, Lengths(block, 64)) for scheme in SCHEMES}
    own = {"none": 32 * 44, "inpaint": 32 * 44, "xor": 32 * 44 + 14 * 20 + 9, "mdp": 36 * 48 * 2}
    assert {scheme: each.packets_sent for scheme, each in outcomes.items()} == dict.fromkeys(
        SCHEMES, encoded.layout.sent.sum()
    ) | own
    assert np.array_equal(outcomes["none"].missing_tiles, outcomes["inpaint"].missing_tiles)  # a guess restores nothing
    assert np.array_equal(outcomes["exact"].picture, encoded.send(RandomLoss(rate), "exact", 0).restored)
    assert (outcomes["blocks"].decode_seconds is None) == (block > 255)
    for scheme, each in outcomes.items():
        holes = encoded.layout.pixel_mask(each.missing_tiles)
        assert np.array_equal(each.picture[~holes], picture[~holes])
        assert each.picture[holes].any() == each.is_guessed
        assert rate > 0.1 or scheme in ("none", "inpaint", "paper") or not holes.any()


def test_the_ranking_names_every_rival_and_says_when_one_wins():
    assert ranking(5, {"A": 9, "B": 0, "C": 5, "D": 1200}) == (
        "A rival wins here",
        "With the exact decoder, the 2D code leaves 5 tiles lost. Better: B (0). Level: C. Worse: A (9); D (1,200).",
    )
    assert ranking(0, {"A": 9, "B": 0})[0] == "A tie at the top"
    assert ranking(0, {"A": 9})[0] == "The 2D code wins against these rivals"
