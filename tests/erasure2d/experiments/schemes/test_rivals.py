"""Each rival against a real code, or against plain galois algebra."""

import numpy as np
import pytest

import codec
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture
from erasure2d.experiments.schemes.reed_solomon import ReedSolomon
from erasure2d.experiments.schemes.windows import DenseWindow, SparseWindow
from erasure2d.experiments.schemes.xor_parity import XorParity
from erasure2d.experiments.waits import Waits
from erasure2d.pipeline.steps import draw_losses, lay_out
from tests.erasure2d.scenes import blank, encode

FULL = lay_out(blank(512, 512), None, None, False)[1]


def row_of(tiles, code):
    return lay_out(blank(1, tiles), code, 1, False)[1]


def test_any_k_packets_of_a_reed_solomon_block_suffice():
    erased = np.random.default_rng(0).permuted(np.tile(np.arange(64) < 34, (1, 200, 1)), axis=2)
    assert codec.make_plan(codec.reed_solomon_code(64, 30), erased, "exact").known.all()


@pytest.mark.parametrize("length", [32, 64, 255])
def test_counting_blocks_gives_what_decoding_them_does(length):
    encoded = encode(sample_picture("cat"))
    scheme = ReedSolomon(encoded.layout, length)
    lost = draw_losses(encoded.layout, RandomLoss(0.52), 0)[encoded.layout.sent]
    decoded = scheme.restore(encoded, lost)
    assert decoded.decode_seconds is not None
    assert 0 < decoded.missing_tiles.mean() < 0.5
    assert np.array_equal(scheme.left_lost(lost), decoded.missing_tiles)


def test_counting_gives_the_times_of_real_blocks():
    code, lost = codec.reed_solomon_code(12, 7), np.random.default_rng(0).random(120) < 0.4
    expected = codec.message_times(code, np.where(lost, codec.NEVER, np.arange(120)).reshape(1, 10, 12))
    assert np.array_equal(ReedSolomon(row_of(70, code), 12).timeline(lost, False).known_at.ravel(), expected.ravel())
    assert expected.max() == codec.NEVER


@pytest.mark.parametrize("interleave", [False, True])
@pytest.mark.parametrize("window", [DenseWindow, SparseWindow])
def test_a_window_knows_what_row_reduction_does(window, interleave):
    scheme = window(row_of(40, codec.systematic_code(2, 1, 0, 4)), 32)
    lost, field = np.random.default_rng(1).random(84) < 0.53, codec.default_code().field
    equations = np.zeros((84, 41), int)  # the last column takes the terms that are not used
    equations[scheme._tile_places, np.arange(40)] = 1
    equations[np.delete(np.arange(84), scheme._tile_places)[:, None], scheme.sums.tiles] = scheme.sums.factors
    times, _ = scheme._times(lost, interleave)
    known_at = scheme.timeline(lost, interleave).known_at.ravel()
    for time in (20, 50, 70, 83):
        reduced = np.array(field(equations[(times <= time) & ~lost[times], :40]).row_reduce())
        determined = reduced[np.count_nonzero(reduced, axis=1) == 1].any(axis=0)
        assert np.array_equal(known_at <= time, determined[np.argsort(times[scheme._tile_places])])


def test_a_window_repairs_a_burst_of_its_own_length_and_no_longer():
    scheme = DenseWindow(row_of(100, codec.systematic_code(2, 1, 0, 7)), 8)  # a repair packet after each tile
    assert scheme.timeline(np.arange(207) == 40, False).delays.max() == 1
    short, long = (scheme.timeline((np.arange(207) - 40) % 207 < 2 * tiles, False).delays for tiles in (7, 8))
    assert (short.min(), long.min()) == (0, -1)


def test_a_sparse_window_mixes_the_5_newest_tiles_and_20_others_within_its_length():
    sums = SparseWindow(FULL, 256).sums
    ages = (sums.sent_after[:, None] - sums.tiles)[300:4000]
    assert (ages[:, :5] == np.arange(5)).all()
    assert (np.diff(ages) > 0).all()
    assert (ages.shape[1], ages.max()) == (25, 255)


def test_long_and_sparse_windows_are_as_quick_as_the_dense_one_of_256():
    lost = draw_losses(FULL, RandomLoss(0.45), 0)[FULL.sent]
    usual, *others = (
        Waits.of(scheme.timeline(lost, False))
        for scheme in (DenseWindow(FULL, 256), DenseWindow(FULL, 1024), SparseWindow(FULL, 256))
    )
    assert all(each.never == 0 and each.mean < 1.2 * usual.mean for each in others)


def test_a_sparse_window_bears_the_races_burst_wherever_it_falls():
    scheme = SparseWindow(FULL, 256)
    for start in range(5, 60, 3):
        lost = draw_losses(FULL, RandomLoss(0.1) | RowBurst(start, 3), 0)[FULL.sent]
        assert Waits.of(scheme.timeline(lost, False)).never == 0


def test_xor_parity_repairs_a_row_but_not_a_square():
    scheme = XorParity(row_of(253, codec.default_code()))
    assert scheme.packets == 253 + 2 * 20 + 6 + 10
    sent_at = scheme.timeline(np.zeros(1, bool), False).sent_at.ravel()

    def delays(tiles):
        return scheme.timeline(np.isin(np.arange(scheme.packets), sent_at[tiles]), False).delays.ravel()[tiles]

    assert delays([3]).tolist() == [7]  # the rest of its row, then that row's parity
    assert (delays(list(range(110, 120))) > 0).all()
    assert (delays([0, 1, 10, 11]) == -1).all()
