"""Pictures through the whole chain."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

import codec
from channel import ColumnBurst, RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.steps import Planned, lay_out
from tests.erasure2d.scenes import ASTRONAUT, noise
from tests.reference import first_determined


def test_48_percent_random_loss_for_20_seeds():
    for seed in range(20):
        result = transmit(ASTRONAUT, RandomLoss(0.48), seed=seed)
        assert result.exact
        assert np.array_equal(result.restored, ASTRONAUT)
        assert result.packets_lost / result.packets_sent == pytest.approx(0.48, abs=0.02)


def test_a_burst_of_32_rows_at_every_start():
    for start in range(68 - 32 + 1):
        result = transmit(ASTRONAUT, RowBurst(start, 32))
        assert np.array_equal(result.restored, ASTRONAUT)
        band = np.flatnonzero(result.lost_pixels.any(axis=1))
        assert 28 * 8 <= len(band) == band[-1] - band[0] + 1


@pytest.mark.parametrize("method", ["auto", "paper", "exact"])
def test_an_honest_partial_result_at_70_percent(method):
    result = transmit(ASTRONAUT, RandomLoss(0.7), method=method)
    missing, lost = result.missing_pixels, result.lost_pixels
    assert not result.exact
    assert 0.6 < missing.mean() <= lost.mean() < 0.75
    for picture, holes in ((result.restored, missing), (result.damaged, lost)):
        assert np.array_equal(picture[~holes], ASTRONAUT[~holes])
        assert not picture[holes].any()
    assert result.picture_packets["missing"] * 64 == missing.sum()
    assert sum(result.picture_packets.values()) == 4096


def test_a_lost_black_picture_is_not_called_restored():
    assert not transmit(np.zeros((16, 16), np.uint8), RandomLoss(1)).exact


def test_the_decoder_sees_only_what_arrived(monkeypatch):
    seen, decode = [], codec.decode
    monkeypatch.setattr(
        codec,
        "decode",
        lambda code, word, erased, method, **options: (
            seen.append(word[erased]) or decode(code, word, erased, method, **options)
        ),
    )
    assert transmit(ASTRONAUT, RandomLoss(0.3)).exact
    assert seen[0].size > 0
    assert not seen[0].any()


def test_interleaving_is_what_repairs_wide_holes():
    for burst in (RowBurst(20, 5), ColumnBurst(20, 5)):
        assert not transmit(ASTRONAUT, burst, interleave=False).exact
    assert transmit(ASTRONAUT, ColumnBurst(20, 32)).exact


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", [(1, 1), (1, 37, 3), (29, 1, 4), (19, 23), (19, 23, 1), (19, 23, 2), (19, 23, 3)])
def test_any_picture_in_any_field(shape, dtype):
    picture = noise(shape, dtype)
    for (n, k, bits), tile in zip(
        [(2, 1, 8), (4, 3, 4), (3, 2, 16), (3, 1, 11), (2, 1, 33), (2, 1, 8)], [None, 1, 3, 5, 8, 100], strict=True
    ):
        result = transmit(picture, RandomLoss(0.05), codec.systematic_code(n, k, 4, 4, bits), tile=tile)
        assert result.exact
        assert np.array_equal(result.restored, picture)
        assert {(each.shape, each.dtype) for each in (result.original, result.damaged, result.restored)} == {
            (shape, np.dtype(dtype))
        }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"picture": np.zeros((4, 4))}, "uint8 or uint16"),
        ({"picture": np.zeros((4, 4, 5), np.uint8)}, "shape"),
        ({"picture": np.zeros((0, 4), np.uint8)}, "shape"),
        ({"loss": 0.3}, "loss model"),
        ({"tile": 0}, "tile"),
        ({"code": "1/2"}, "codec.Code"),
        ({"method": "best"}, "method"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        transmit(**{"picture": noise((4, 4)), "loss": RandomLoss(0.1), **arguments})


def test_the_decoding_time_leaves_out_compiling(monkeypatch):
    clock, compiling = itertools.count(100, 10), itertools.count(0, 7)
    monkeypatch.setattr("erasure2d.pipeline.steps.time", SimpleNamespace(perf_counter=clock.__next__))
    monkeypatch.setattr(codec, "compile_seconds", compiling.__next__)
    monkeypatch.setattr(codec, "paused_seconds", lambda: 0)
    assert transmit(noise((4, 4)), RandomLoss(0)).decode_seconds == 3
    encoded = EncodedPicture(*lay_out(noise((4, 4)), None, None, True))
    planned = Planned.of(encoded.layout, np.zeros(encoded.layout.word_grid, bool), "auto")
    assert encoded.send(RandomLoss(0), "auto", 0, planned).decode_seconds == 3 + 3  # planning, and then decoding


@pytest.mark.parametrize("is_systematic", [True, False])
def test_padding_tiles_are_known_zeros(is_systematic):
    """Four tiles a row in cells of three leave two of padding."""
    generator = np.random.default_rng(0).integers(1, 256, (2, 2, 4, 3))
    code = codec.systematic_code(4, 3, 1, 1) if is_systematic else codec.Code(generator, 8)
    picture, gained = noise((3, 4)), 0
    for seed in range(12):
        auto, exact, paper = (
            transmit(picture, RandomLoss(0.55), code, method, tile=1, seed=seed)
            for method in ("auto", "exact", "paper")
        )
        layout = auto.grid.layout
        erased = layout.to_code_order(auto.grid.lost)
        assert layout.padding.sum() == 6
        counts = first_determined(code.generator, np.flatnonzero(~erased), layout.message_grid, layout.padding)
        undetermined = layout.message_tiles(counts < 0)
        for result in (auto, exact, paper):
            assert np.array_equal(result.restored, picture * ~result.missing_pixels)
        assert np.array_equal(auto.missing_pixels, undetermined)
        assert np.array_equal(exact.missing_pixels, undetermined)
        gained += (~layout.message_tiles(codec.make_plan(code, erased).known) & ~undetermined).sum()
    assert gained > 0


@pytest.mark.parametrize("is_planned_ahead", [False, True])
@pytest.mark.parametrize("rate", [0.3, 0.7])
def test_the_pages_two_halves_give_what_transmit_gives(rate, is_planned_ahead):
    picture, loss = noise((37, 50, 3)), RandomLoss(rate)
    expected = transmit(picture, loss, tile=3, seed=4)
    encoded = EncodedPicture(*lay_out(picture, None, 3, True))
    encoded.send(RandomLoss(1), "auto", 0)  # this must leave the codeword whole
    planned = Planned.of(encoded.layout, expected.grid.lost, "auto") if is_planned_ahead else None
    result = encoded.send(loss, "auto", 4, planned)
    assert np.array_equal(result.restored, expected.restored)
    assert (result.exact, result.picture_packets) == (rate < 0.5, expected.picture_packets)
    assert result.settings == expected.settings


def test_the_decoder_gets_nothing_of_a_lost_packet(monkeypatch):
    seen, decode = [], codec.decode

    def watch(code, word, erased, *arguments, **options):
        seen.append((bool(word[erased].any()), bool(word[~erased].any())))
        return decode(code, word, erased, *arguments, **options)

    monkeypatch.setattr(codec, "decode", watch)
    transmit(noise((20, 20)), RandomLoss(0.3))
    EncodedPicture(*lay_out(noise((20, 20)), None, None, True)).send(RandomLoss(0.3), "auto", 0)
    assert seen == [(False, True)] * 2
