"""By default, more bytes never give a much worse picture."""

import bisect

import numpy as np
import pytest

from erasure2d import Receiver, progressive_packets, sample_picture
from erasure2d.experiments.measures import psnr
from erasure2d.packets.budget.sender import prepare_picture
from erasure2d.ui.state.settings import ALLOWED

LOSSES = (0.75, 0.6, 0.5, 0.3, 0.2, 0)
CAP = 48  # dB; an exact picture counts as this, and none as plain grey
SMALL = np.asarray(sample_picture("rocket"))[130:290, 240:400]


def mean_qualities(picture, budget, size, **options):
    """At each of LOSSES. A trial is one receiver, which gets more packets as the loss falls."""
    packets = list(progressive_packets(picture, budget, size, **options))
    trials = int(np.clip(4000 // len(packets), 12, 150))
    by_layers = {0: psnr(picture, np.full_like(picture, 128))}
    sums = np.zeros(len(LOSSES))
    for luck in np.random.default_rng(0).random((trials, len(packets))):
        receiver = Receiver()
        for index, (before, loss) in enumerate(zip((1, *LOSSES), LOSSES, strict=False)):
            for number in np.flatnonzero((loss <= luck) & (luck < before)):
                receiver.feed(packets[number])
            if receiver.layer_count not in by_layers:
                by_layers[receiver.layer_count] = min(CAP, psnr(picture, receiver.restored))
            sums[index] += by_layers[receiver.layer_count]
    return sums / trials


def worst_drop(picture, budgets, size, **options):
    qualities = np.array([mean_qualities(picture, budget, size, **options) for budget in sorted(budgets)])
    return (np.maximum.accumulate(qualities) - qualities).max()


def around_threshold(picture, size, is_past, **options):
    """The two budgets, a packet apart, between which `is_past` comes to hold for what is sent."""

    def holds(packets):
        return is_past(prepare_picture(picture, packets * size, size, 0.2, **options))

    counts = range(4, 8 * picture.nbytes // size + 40)
    first = counts[bisect.bisect_left(counts, True, key=holds)]
    return [(first - 1) * size, first * size]


@pytest.mark.parametrize("size", [256, 1200])
def test_the_smallest_budgets_packet_by_packet(size):
    assert worst_drop(SMALL, [packets * size for packets in (4, 5, 8, 9, 10, 14, 15, 19, 20, 25, 26)], size) < 3


@pytest.mark.parametrize("picture", [SMALL[60:80, 60:80], SMALL], ids=["a few packets", "layers"])
def test_both_sides_of_going_lossless(picture):
    budgets = around_threshold(picture, 256, lambda sent: sent.is_lossless)
    assert worst_drop(picture, budgets, 256) < 3


def test_without_fade_first_a_lossless_copy_is_sent_as_soon_as_it_fits_at_a_price():
    budgets = around_threshold(SMALL, 256, lambda sent: sent.is_lossless, fade_first=False)
    assert worst_drop(SMALL, budgets, 256, fade_first=False) > 6
    assert worst_drop(SMALL, budgets, 256) < 3
    assert prepare_picture(SMALL, budgets[1], 256, 0.2, fade_first=False).price


@pytest.mark.medium
def test_the_cat_where_a_lossless_copy_barely_fits():
    assert worst_drop(sample_picture("cat"), [224 * 1024, 240 * 1024], 256) < 1


@pytest.mark.slow
def test_both_sides_of_halving_a_large_picture():
    picture = np.tile(sample_picture("camera"), (2, 3))
    assert worst_drop(picture, around_threshold(picture, 1200, lambda sent: not sent.picture.notes), 1200) < 3


@pytest.mark.slow
@pytest.mark.parametrize(("name", "size"), [("astronaut", 256), ("camera", 1200)])
def test_every_budget_of_the_slider(name, size):
    budgets = [1024 * budget for budget in ALLOWED["budget"] if 1024 * budget >= 4 * size]
    assert worst_drop(sample_picture(name), budgets, size) < 3
