"""What the further views compute: the comparison, sweeps, the replay and the marks."""

import io

import numpy as np
import pytest
from PIL import Image
from scipy import stats

import codec
from channel import ColumnBurst, RandomLoss, RowBurst
from codec.codes.systematic import reed_solomon_code
from erasure2d import sample_picture
from erasure2d.lab.comparison import RIVALS, SCHEMES, compare
from erasure2d.lab.inpainting import guess
from erasure2d.lab.sweeps import Sweep
from erasure2d.link import presets
from erasure2d.link.transmission import EncodedPicture, draw_losses, lay_out
from erasure2d.ui.replay import Replay, codeword_plane
from erasure2d.ui.screen import LOST_COLOURS, Screen, marked


def encode(picture, code=None, tile=None):
    return EncodedPicture(*lay_out(picture, code, tile, True))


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


@pytest.mark.parametrize("scheme", RIVALS)
@pytest.mark.parametrize("burst", [RowBurst(0, 30), RowBurst(25, 30), ColumnBurst(10, 24)])
def test_rivals_are_interleaved_well(scheme, burst):
    layout = encode(sample_picture()).layout
    rival = RIVALS[scheme](layout)
    assert np.array_equal(np.sort(rival.places[rival.places >= 0]), np.flatnonzero(layout.sent))
    assert codec.make_plan(rival.code, rival.erased(draw_losses(layout, burst, 0)), "exact").known.all()


def test_any_k_packets_of_a_reed_solomon_block_suffice():
    erased = np.random.default_rng(0).permuted(np.tile(np.arange(64) < 34, (1, 200, 1)), axis=2)
    assert codec.make_plan(reed_solomon_code(64, 30), erased, "exact").known.all()


def test_a_guess_never_reads_the_holes():
    picture = np.asarray(sample_picture("camera"))[:60, :60]
    holes = np.random.default_rng(0).random(picture.shape) < 0.3
    assert np.array_equal(guess(picture, holes), guess(picture * ~holes, holes))
    assert guess(picture, np.ones_like(holes)) is None


def test_a_sweep_can_stop_and_go_on():
    whole, halted = (Sweep(codec.default_code(), "loss", 3, True, 1) for _ in range(2))
    assert list(whole.run()) == [1, 2, 3]
    assert next(halted.run()) == 1
    assert {point.trials for point in halted.points()} == {1}
    assert list(halted.run()) == [2, 3]
    assert halted.csv() == whole.csv()
    assert whole.limit == pytest.approx(1 - 4096 / 8720)
    for point in whole.points():
        interval = stats.binomtest(round(point.whole * 3), 3).proportion_ci(method="wilson")
        assert (point.whole_low, point.whole_high) == pytest.approx(tuple(interval), abs=1e-6)
        assert point.left_lost_low <= point.left_lost <= point.left_lost_high
        assert point.x < whole.limit + 0.02 or point.whole == 0
        assert point.scheme != "exact" or point.x > 0.48 or point.whole == 1
        assert point.scheme != "none" or point.left_lost == pytest.approx(point.x, abs=0.02)


def test_no_scheme_passes_the_burst_limit():
    sweep = Sweep(codec.default_code(), "burst", 2, True, 0)
    list(sweep.run())
    assert sweep.limit == 36
    assert 32 <= max(point.x for point in sweep.points() if point.whole) <= sweep.limit


def striped(pixels):
    return (pixels[..., None, :3] == LOST_COLOURS).all(axis=-1).any(axis=-1)


def test_the_replay_runs_from_damaged_to_restored():
    encoded = encode(sample_picture())
    result = encoded.send(RandomLoss(0.22) | RowBurst(11, 14), "auto", 0)
    replay = Replay(result)
    last = len(replay.steps)
    assert np.array_equal(striped(replay.picture(0)), result.lost_pixels)
    assert np.array_equal(replay.picture(last), result.restored)
    holes = [striped(replay.picture(done)).sum() for done in range(0, last, 9)]
    assert holes == sorted(holes, reverse=True)
    assert len(np.unique(replay.map(last, True).reshape(-1, 3), axis=0)) == 5  # every fate but "lost"
    assert np.array_equal((replay.map(0, False) == 0).all(axis=2), result.lost_pixels)
    assert Image.open(io.BytesIO(replay.gif(False, None))).n_frames == 40
    planes = [codeword_plane(encoded, result, component) for component in range(2)]
    assert sum(striped(plane).sum() for plane in planes) == 64 * result.packets_lost
    sent = planes[0][planes[0][..., 3] > 0].reshape(512, 512, 4)[..., :3]
    assert np.array_equal(
        sent, replay.picture(0) * ~result.lost_pixels[..., None] + sent * result.lost_pixels[..., None]
    )


@pytest.mark.parametrize(("shape", "tile"), [((1, 1), 1), ((30, 50, 2), 4), ((1700, 900, 4), 1), ((3, 4995, 3), 11)])
def test_one_lost_tile_always_shows(shape, tile):
    screen, tiles = Screen(shape), np.zeros((-(-shape[0] // tile), -(-shape[1] // tile)), bool)
    tiles[-1, -1] = True
    shown = marked(screen.pixels(np.zeros(shape, np.uint16)), screen.holes(tiles, tile))
    assert max(shown.shape) <= 800
    assert striped(shown)[-1, -1]
    assert shown.shape[2] == 3 or shown[-1, -1, 3] == 255
