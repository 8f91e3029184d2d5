"""Transmission.delays."""

import re

import numpy as np
import pytest

import codec
from channel import RandomLoss, RowBurst
from erasure2d import TooLargeError, transmit
from tests.erasure2d.scenes import ASTRONAUT, noise
from tests.reference import first_determined


@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize(
    "code", [codec.systematic_code(2, 1, 2, 1), codec.systematic_code(3, 2, 1, 2), codec.construction_1()], ids=repr
)
def test_against_row_reduction_of_every_prefix(code, interleave):
    result = transmit(noise((6, 5)), RandomLoss(0.35) | RowBurst(2, 1), code, tile=1, interleave=interleave)
    layout, lost = result.grid.layout, result.grid.lost[result.grid.layout.sent]
    sent = layout.to_sending_order(np.arange(layout.sent.size).reshape(layout.word_grid))
    counts = layout.message_tiles(
        first_determined(code.generator, sent[layout.sent][~lost], layout.message_grid, layout.padding)
    )
    own = np.array([sent[layout.sent].tolist().index(place) for place in layout.carried_tiles(sent).flat]).reshape(6, 5)
    expected = np.where(counts < 0, -1, np.maximum(np.flatnonzero(~lost)[counts - 1] - own, 0))
    assert expected.max() > 0
    assert np.array_equal(result.delays, expected)


def test_a_lone_lost_tile_is_back_with_the_next_packet():
    result = transmit(ASTRONAUT, RandomLoss(0.002), interleave=False)
    assert np.array_equal(result.delays, result.lost_pixels[::8, ::8])
    assert result.delays.any()


def test_delays_do_not_depend_on_the_method():
    paper, exact = (transmit(ASTRONAUT, RandomLoss(0.6), method=method) for method in ("paper", "exact"))
    assert np.array_equal(paper.delays, exact.delays)
    assert np.array_equal(exact.delays < 0, exact.missing_pixels[::8, ::8])


def test_past_the_limits_a_tile_size_is_named():
    with pytest.raises(TooLargeError, match="delays") as refusal:
        transmit(ASTRONAUT, RandomLoss(0), tile=1).delays  # noqa: B018
    tile = int(re.search(r"tile size of (\d+) px would do", str(refusal.value))[1])
    assert not transmit(ASTRONAUT, RandomLoss(0), tile=tile, interleave=False).delays.any()
