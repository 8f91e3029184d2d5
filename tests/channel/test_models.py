"""One suite for every loss model."""

import numpy as np
import pytest

from channel import ColumnBurst, GilbertElliott, Pattern, RandomLoss, RandomRowBursts, Rectangle, RowBurst

SHAPE = (100, 100, 2)
ROWS = np.arange(100)


def share_under_random_bursts(count, rows):
    starts_covering = np.minimum(ROWS, 100 - rows) - np.maximum(ROWS - rows + 1, 0) + 1
    return 1 - ((1 - starts_covering / (101 - rows)) ** count).mean()


# For each model: the model at a strength from 0 to 100, and its mean loss there.
MODELS = {
    "random": (lambda x: RandomLoss(x / 100), lambda x: x / 100),
    "row burst": (lambda x: RowBurst(0, x), lambda x: x / 100),
    "column burst": (lambda x: ColumnBurst(0, x), lambda x: x / 100),
    "rectangle": (lambda x: Rectangle(0, 0, x, x), lambda x: (x / 100) ** 2),
    "random bursts": (lambda x: RandomRowBursts(3, x), lambda x: share_under_random_bursts(3, x)),
    "gilbert-elliott": (lambda x: GilbertElliott(x / 100, 12), lambda x: x / 100),
    "pattern": (lambda x: Pattern(np.tile(x > ROWS, (100, 1))), lambda x: x / 100),
    "union": (lambda x: RandomLoss(x / 100) | RandomLoss(x / 100), lambda x: 1 - (1 - x / 100) ** 2),
}
every_model = pytest.mark.parametrize(("model", "mean"), MODELS.values(), ids=MODELS)


@every_model
def test_mean_loss_is_the_same_for_picture_and_parity(model, mean):
    for strength in (0, 10, 40, 100):
        masks = np.array([model(strength).mask(SHAPE, seed) for seed in range(100)])
        assert (masks.dtype, masks.shape[1:]) == (bool, SHAPE)
        margin = 4 * masks.mean(axis=(1, 2)).std() / 10 + 1e-9  # four standard errors
        assert masks.mean(axis=(0, 1, 2)) == pytest.approx([mean(strength)] * 2, abs=margin)


@every_model
def test_seeded_and_growing_as_a_superset(model, mean):
    masks = [model(strength).mask(SHAPE, 7) for strength in range(0, 91, 3)]
    assert np.array_equal(masks[10], model(30).mask(SHAPE, 7))
    assert (np.diff(np.array(masks, int), axis=0) >= 0).all()


@every_model
def test_unsent_places_are_never_lost(model, mean):
    sent = np.random.default_rng(0).random(SHAPE) < 0.5
    assert np.array_equal(model(100).mask(SHAPE, sent=sent), sent)


@pytest.mark.parametrize("name", [name for name in MODELS if name != "pattern"])
def test_any_grid_will_do(name):
    model, _ = MODELS[name]
    assert model(100).mask((1, 1, 2)).all()


@pytest.mark.parametrize("shape", [(4, 5), (3, 6), (1, 6), (512, 512)])
def test_a_pattern_that_is_larger_than_the_grid_is_refused(shape):
    with pytest.raises(ValueError, match=f"{shape[0]} x {shape[1]} .* grid .* 3 x 5"):
        (RandomLoss(0) | Pattern(np.zeros(shape, bool))).mask((3, 5, 2))


def test_a_smaller_pattern_lies_in_the_top_left_corner():
    assert np.argwhere(Pattern([[0, 1, 1]]).mask((3, 5, 2)).all(axis=2)).tolist() == [[0, 1], [0, 2]]


@every_model
def test_a_union_leaves_each_draw_as_it_is(model, mean):
    burst = Rectangle(50, 60, 5, 500)
    expected = model(20).mask(SHAPE, 3) | burst.mask(SHAPE)
    assert np.array_equal((model(20) | burst).mask(SHAPE, 3), expected)
    assert np.array_equal((burst | model(20)).mask(SHAPE, 3), expected)


@pytest.mark.parametrize("model", [RandomLoss(0.3), RandomRowBursts(3, 5), GilbertElliott(0.3, 5)])
def test_another_seed_is_another_draw(model):
    assert not np.array_equal(model.mask(SHAPE, 0), model.mask(SHAPE, 1))


@pytest.mark.parametrize(("rate", "burst"), [(0.1, 1), (0.5, 1), (0.55, 1.5), (0.3, 4), (0.2, 30)])
def test_gilbert_elliott_runs_in_sending_order(rate, burst):
    sent = np.random.default_rng(0).random((500, 500, 2)) < 0.8
    lost = GilbertElliott(rate, burst).mask(sent.shape, 1, sent=sent)[sent]
    assert lost.mean() == pytest.approx(rate, rel=0.05)
    assert lost.sum() / (np.diff(lost.astype(int)) == 1).sum() == pytest.approx(burst, rel=0.05)


def test_bursts_lie_where_they_are_told():
    assert np.flatnonzero(RowBurst(start=20, rows=3).mask(SHAPE).all(axis=(1, 2))).tolist() == [20, 21, 22]
    assert np.flatnonzero(ColumnBurst(98, 5).mask(SHAPE).all(axis=(0, 2))).tolist() == [98, 99]
    assert np.argwhere(Rectangle(1, 2, 1, 2).mask(SHAPE).all(axis=2)).tolist() == [[1, 2], [1, 3]]


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: RandomLoss(1.5), "from 0 to 1"),
        (lambda: RandomLoss(float("nan")), "from 0 to 1"),
        (lambda: RandomLoss("0.3"), "a number"),
        (lambda: RowBurst(-1, 3), "start must be 0 or more"),
        (lambda: Rectangle(0, 0, 2.5, 1), "rows must be a whole number"),
        (lambda: GilbertElliott(0.1, 0.5), "1 packet or more"),
        (lambda: GilbertElliott(0.9, 2), "at least 9 packets"),
        (lambda: Pattern(np.zeros(3)), "boolean"),
        (lambda: RandomLoss(0.1).mask(SHAPE, -1), "seed"),
    ],
)
def test_bad_parameters(build, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        build()


@pytest.mark.parametrize(
    ("model", "counts"),
    [(RowBurst, (200, 100)), (ColumnBurst, (200, 100)), (Rectangle, (200, 250, 100, 10)), (RandomRowBursts, (3, 250))],
)
def test_small_numpy_integers_do_not_overflow(model, counts):
    expected = model(*counts).mask((400, 400, 1), 3)
    assert expected.any()
    assert np.array_equal(model(*np.uint8(counts)).mask((400, 400, 1), np.uint8(3)), expected)
    assert GilbertElliott(0.9, np.uint8(255)) == GilbertElliott(0.9, 255)


def test_a_longer_gilbert_elliott_burst_moves_the_losses():
    short, long = (GilbertElliott(0.2, burst).mask(SHAPE) for burst in (5, 20))
    assert (short & ~long).any()
    assert long.mean() == pytest.approx(short.mean(), abs=0.04)


@pytest.mark.parametrize("dtype", [int, np.uint8, float])
def test_masks_may_hold_0_and_1(dtype):
    cells = np.eye(3, dtype=dtype)
    assert np.array_equal(Pattern(cells).mask((3, 3, 1))[..., 0], cells)
    assert np.array_equal(RandomLoss(1).mask((3, 3, 1), sent=cells[..., None])[..., 0], cells)


@pytest.mark.parametrize("other", [2, -1, 0.5, np.nan, "1"])
def test_masks_hold_nothing_else(other):
    with pytest.raises(ValueError, match="cells must hold booleans, or 0 and 1"):
        Pattern(np.full((3, 3), other))
    with pytest.raises(ValueError, match="sent must hold booleans, or 0 and 1"):
        RandomLoss(1).mask((3, 3, 1), sent=np.full((3, 3, 1), other))
