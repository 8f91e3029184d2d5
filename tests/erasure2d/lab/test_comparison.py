"""One picture under every scheme."""

import numpy as np
import pytest

from channel import RandomLoss
from erasure2d import sample_picture
from erasure2d.lab.comparison import RIVALS, SCHEMES, compare
from erasure2d.link import presets
from tests.erasure2d.scenes import encode


@pytest.mark.parametrize("name", [*presets.RATES, *presets.CONSTRUCTIONS])
@pytest.mark.parametrize("rate", [0.05, 0.45])
def test_every_scheme_is_honest_and_has_the_same_overhead(name, rate):
    picture = sample_picture("cat")[:95, :131]
    encoded = encode(picture, presets.named_code(name, 16), 3)
    outcomes = list(compare(encoded, RandomLoss(rate), 0))
    assert [outcome.scheme for outcome in outcomes] == list(SCHEMES)
    assert len({outcome.packets_sent for outcome in outcomes[2:]}) == 1
    assert np.array_equal(outcomes[0].missing_tiles, outcomes[1].missing_tiles)  # a guess restores nothing
    for outcome in outcomes:
        holes = encoded.layout.pixel_mask(outcome.missing_tiles)
        assert np.array_equal(outcome.picture[~holes], picture[~holes])
        assert outcome.picture[holes].any() == outcome.is_guessed
        assert rate > 0.1 or outcome.scheme not in RIVALS or not holes.any()
