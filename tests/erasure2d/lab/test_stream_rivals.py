"""The rivals in time, against real codes."""

import numpy as np
import pytest

import codec
from erasure2d.lab.stream_rivals import reed_solomon, sliding_window, xor_parity

LOST = np.random.default_rng(0).random(120) < 0.4


@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize("length", [1, 7, 64, 10**6])
@pytest.mark.parametrize("build", [reed_solomon, sliding_window])
def test_the_budget_is_kept_and_no_tile_is_known_too_soon(build, length, interleave):
    stream = build(53, 120, length)
    sent_at, known_at = stream.timeline(LOST, interleave)
    assert (stream.packets, len(set(sent_at)), sent_at.max() < 120) == (120, 53, True)
    assert (known_at <= sent_at)[~LOST[sent_at]].all()
    for time in range(120):
        assert np.count_nonzero(known_at <= time) <= np.count_nonzero(~LOST[: time + 1])
    assert not stream.timeline(np.zeros(1, bool), interleave).delays.any()


def test_counting_gives_what_real_reed_solomon_blocks_decode():
    arrivals = np.where(LOST, codec.NEVER, np.random.default_rng(1).permutation(120))
    expected = codec.message_times(codec.reed_solomon_code(12, 7), arrivals.reshape(1, 10, 12))
    assert np.array_equal(reed_solomon(70, 120, 12).solve(arrivals), expected.ravel())
    assert expected.max() == codec.NEVER


def test_a_window_repairs_a_burst_of_its_own_length_and_no_longer():
    stream = sliding_window(100, 207, 8)  # a repair packet after each tile
    assert stream.timeline(np.arange(207) == 40, False).delays.max() == 1
    short, long = (stream.timeline((np.arange(207) - 40) % 207 < 2 * tiles, False).delays for tiles in (7, 8))
    assert (short.min(), long.min()) == (0, -1)


def test_xor_parity_repairs_a_row_but_not_a_square():
    stream = xor_parity(253)
    assert stream.packets == 253 + 2 * 20 + 6 + 10

    def delays(tiles):
        return stream.timeline(np.isin(np.arange(stream.packets), stream.tile_places[tiles]), False).delays[tiles]

    assert delays([3]).tolist() == [7]  # the rest of its row, then that row's parity
    assert (delays(list(range(110, 120))) > 0).all()
    assert (delays([0, 1, 10, 11]) == -1).all()
