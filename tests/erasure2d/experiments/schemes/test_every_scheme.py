"""What holds for all schemes."""

import functools

import numpy as np
import pytest

import codec
from channel import ColumnBurst, RandomLoss, RowBurst
from erasure2d import sample_picture
from erasure2d.experiments.schemes.catalogue import SCHEMES, Lengths, distinct, make_schemes
from erasure2d.pipeline import presets
from erasure2d.pipeline.steps import draw_losses, lay_out
from tests.erasure2d.scenes import blank, encode

PICTURE = sample_picture("cat")[:59, :80]
TILES = 20 * 27
OWN_BUDGETS = {"none": TILES, "inpaint": TILES, "xor": TILES + 5 * 20 + 14, "mdp": 24 * 31 * 2}
every_scheme = pytest.mark.parametrize("key", SCHEMES)


@functools.cache
def encoded_with(name):
    return encode(PICTURE, presets.named_code(name, 16), 3)


def scheme_for(key, layout, lengths=Lengths(128, 64)):  # noqa: B008
    return make_schemes([key], layout, lengths)[key]


def in_time(layout, loss):
    return draw_losses(layout, loss, 0)[layout.sent]


@every_scheme
@pytest.mark.parametrize("name", [*presets.RATES, *presets.CONSTRUCTIONS])
def test_it_shows_only_true_pixels_and_has_our_budget_or_its_own(key, name):
    encoded = encoded_with(name)
    scheme = scheme_for(key, encoded.layout)
    assert scheme.packets == OWN_BUDGETS.get(key, encoded.layout.packet_count)
    for rate in (0.02, 0.45):
        lost = in_time(encoded.layout, RandomLoss(rate))
        restored = scheme.restore(encoded, lost)
        assert np.array_equal(restored.missing_tiles, scheme.left_lost(lost))
        holes = encoded.layout.pixel_mask(restored.missing_tiles)
        assert np.array_equal(restored.picture[~holes], PICTURE[~holes])
        assert restored.picture[holes].any() == restored.is_guessed == (key == "inpaint")
        assert rate > 0.1 or key in ("none", "inpaint", "paper") or not holes.any()


@every_scheme
@pytest.mark.parametrize("name", ["1/2", "3/4"])
@pytest.mark.parametrize("interleave", [False, True])
def test_its_timeline_knows_no_tile_too_soon_and_ends_with_what_is_left_lost(key, name, interleave):
    layout = encoded_with(name).layout
    scheme, lost = scheme_for(key, layout), in_time(layout, RandomLoss(layout.loss_limit - 0.02))
    sent_at, known_at = scheme.timeline(lost, interleave)
    assert sent_at.shape == known_at.shape == layout.tiles
    assert len(np.unique(sent_at)) == TILES
    arrived = ~np.resize(lost, max(len(lost), scheme.packets))
    known_by = np.searchsorted(np.sort(known_at, axis=None), np.arange(len(arrived)), "right")
    assert (known_by <= arrived.cumsum()).all()
    if key != "mdp":  # it sends no tile as it is
        assert (known_at <= sent_at)[arrived[sent_at]].all()
        assert not scheme.timeline(np.zeros_like(lost), interleave).delays.any()
    if interleave:
        assert np.array_equal(known_at == codec.NEVER, scheme.left_lost(lost))


@pytest.mark.parametrize("key", ["rows", "reed-solomon", "blocks", "window", "sparse"])
@pytest.mark.parametrize("burst", [RowBurst(0, 30), RowBurst(25, 30), ColumnBurst(10, 24)], ids=repr)
@pytest.mark.parametrize("we_interleave", [False, True])
def test_rivals_are_interleaved_whether_or_not_we_are(key, burst, we_interleave):
    layout = lay_out(blank(512, 512), None, None, we_interleave)[1]
    scheme, lost = scheme_for(key, layout, Lengths()), in_time(layout, burst)
    assert scheme.is_rival
    assert not scheme.left_lost(lost).any()
    if isinstance(burst, RowBurst) and scheme.has_delay:  # so the interleaving is what saves it
        assert scheme.timeline(lost, interleave=False).delays.min() < 0


def test_xor_parity_is_interleaved_too():
    layout = lay_out(blank(512, 512), None, None, True)[1]
    scheme, lost = scheme_for("xor", layout), in_time(layout, RowBurst(10, 1))
    assert not scheme.left_lost(lost).any()
    assert scheme.timeline(lost, interleave=False).delays.min() < 0


def test_arithmetic_is_counted_for_each_repair_packet():
    schemes = make_schemes(SCHEMES, lay_out(blank(512, 512), None, None, True)[1], Lengths())
    assert schemes["exact"].products == 4096 * 25 / 4624
    expected = {"none": 0, "reed-solomon": 30, "blocks": 455, "window": 241, "sparse": 24, "xor": 10}
    assert {key: round(schemes[key].products) for key in expected} == expected


@every_scheme
@pytest.mark.parametrize("lengths", [Lengths(1, 1), Lengths(0, 10**6)])
@pytest.mark.parametrize("side", [1, 3])
def test_a_tiny_picture_and_extreme_lengths(key, lengths, side):
    encoded = encode(PICTURE[:side, :side], tile=1)
    scheme = scheme_for(key, encoded.layout, lengths)
    nothing = np.zeros(encoded.layout.packet_count, bool)
    assert np.array_equal(scheme.restore(encoded, nothing).picture, PICTURE[:side, :side])
    assert scheme.left_lost(~nothing).all()
    assert (scheme.timeline(~nothing, interleave=False).delays == -1).all()


def test_schemes_that_their_lengths_make_the_same_count_once():
    schemes = make_schemes(["reed-solomon", "exact", "blocks"], encoded_with("1/2").layout, Lengths(block=64))
    assert list(distinct(schemes)) == ["blocks", "exact"]
