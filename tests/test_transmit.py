"""Pictures through the whole chain."""

import numpy as np
import pytest
from skimage import data, metrics

import codec
import erasure2d
from channel import ColumnBurst, RandomLoss, RowBurst
from erasure2d import transmit
from erasure2d.lab.measures import quality
from erasure2d.link import bitpacking, presets
from erasure2d.link.layout import Layout
from erasure2d.link.limits import check_cost

ASTRONAUT = data.astronaut()


def noise(shape, dtype=np.uint8):
    return np.random.default_rng(0).integers(1, np.iinfo(dtype).max, shape, dtype=dtype, endpoint=True)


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
        lambda code, word, erased, method: seen.append(word[erased]) or decode(code, word, erased, method),
    )
    assert transmit(ASTRONAUT, RandomLoss(0.3)).exact
    assert seen[0].size > 0
    assert not seen[0].any()


def test_interleaving_is_what_repairs_wide_holes():
    for burst in (RowBurst(20, 5), ColumnBurst(20, 5)):
        assert not transmit(ASTRONAUT, burst, interleave=False).exact
    assert transmit(ASTRONAUT, ColumnBurst(20, 32)).exact


@pytest.mark.parametrize("bits", [1, 3, 4, 8, 12, 16, 17, 40, 64, 65, 521])
@pytest.mark.parametrize("size", [1, 6, 7])
def test_one_bit_packing_rule(bits, size):
    packets = noise((5, size))
    symbols = bitpacking.to_symbols(packets, bits)
    for packet, row in zip(packets, symbols, strict=True):
        stream = "".join(f"{byte:08b}" for byte in packet)
        assert row.tolist() == [int(stream[i : i + bits].ljust(bits, "0"), 2) for i in range(0, len(stream), bits)]
    assert np.array_equal(bitpacking.to_bytes(symbols, bits, size), packets)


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


@pytest.mark.parametrize("name", presets.CONSTRUCTIONS)
@pytest.mark.parametrize("bits", [8, 16, 521])
def test_constructions_carry_a_picture(name, bits):
    picture = erasure2d.thumbnail(ASTRONAUT)
    result = transmit(picture, RandomLoss(0.2), presets.named_code(name, bits))
    assert picture.shape == (32, 32, 3)
    assert np.array_equal(result.restored, picture)
    assert 0.05 < result.lost_pixels.mean() < 0.4
    assert result.picture_packets["arrived"] == 0


@pytest.mark.parametrize("name", presets.RATES)
def test_presets_bear_what_the_page_says(name):
    loss = RandomLoss(presets.RATES[name].bears)
    assert all(transmit(ASTRONAUT, loss, presets.named_code(name, 8), seed=seed).exact for seed in range(10))


def test_true_rate_counts_tail_and_padding():
    assert transmit(ASTRONAUT, RandomLoss(0)).true_rate == pytest.approx(4096 / 8720)
    assert transmit(ASTRONAUT[:505, :505], RandomLoss(0)).true_rate == pytest.approx(505**2 / 64 / 8720)


def blank(height, width):
    return np.broadcast_to(np.uint8(0), (height, width, 3))


@pytest.mark.parametrize(("size", "tile"), [((512, 512), 8), ((3000, 4000), 16), ((6144, 8192), 32), ((64, 96), 1)])
def test_automatic_tile(size, tile):
    assert Layout.of(blank(*size), codec.default_code(), None, True).tile == tile


@pytest.mark.parametrize("name", presets.RATES)
def test_a_50_megapixel_photograph_is_within_the_limits(name):
    for bits in (4, 8, 16):
        assert check_cost(Layout.of(blank(6144, 8192), presets.named_code(name, bits), None, True)) is None


def test_too_much_work_is_refused_with_a_setting_that_would_do():
    with pytest.raises(erasure2d.TooLargeError, match="tile size of 8 px would do"):
        transmit(blank(3000, 4000), RandomLoss(0.3), tile=1)
    with pytest.raises(erasure2d.TooLargeError, match="N up to 16, or a thumbnail"):
        transmit(blank(3000, 4000), RandomLoss(0.3), codec.construction_1(field=None))
    with pytest.raises(erasure2d.TooLargeError, match="parity checks"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(16, 1, 60, 60))
    with pytest.raises(erasure2d.TooLargeError, match="would do"):
        transmit(ASTRONAUT, RandomLoss(0.3), codec.systematic_code(2, 1, 64, 64), tile=1)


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


def test_painted_losses_lie_under_the_brush():
    result = transmit(ASTRONAUT, erasure2d.painted_loss("084080c080", ASTRONAUT))  # across the middle
    rows, columns = np.nonzero(result.lost_pixels)
    assert (rows.min(), rows.max(), columns.min(), columns.max()) == (240, 279, 112, 407)
    assert result.packets_lost == 2 * len(rows) // 64
    assert result.exact


def test_measures_are_those_of_scikit_image():
    damaged = transmit(ASTRONAUT, RandomLoss(0.3)).damaged
    measured = quality(ASTRONAUT, damaged)
    assert measured.psnr == pytest.approx(metrics.peak_signal_noise_ratio(ASTRONAUT, damaged))
    assert measured.ssim == pytest.approx(metrics.structural_similarity(ASTRONAUT, damaged, channel_axis=-1))
    assert quality(ASTRONAUT, ASTRONAUT).psnr_text == "∞"
    assert quality(ASTRONAUT[:1], damaged[:1]).ssim is None


def test_the_ssim_estimate_of_a_large_picture_is_close_and_marked():
    picture = ASTRONAUT.repeat(3, axis=0).repeat(3, axis=1)[..., 1]
    damaged = transmit(picture, RandomLoss(0.1) | RowBurst(30, 40)).damaged
    measured = quality(picture, damaged)
    assert measured.ssim_text.startswith("≈")
    assert measured.ssim == pytest.approx(metrics.structural_similarity(picture, damaged), abs=0.03)
