"""The figures of delay."""

import numpy as np

import codec
from erasure2d.experiments.waits import Waits
from erasure2d.pipeline.delays import Timeline


def test_holes_that_never_close_count_in_the_share_and_not_in_the_delay():
    known_at = np.array([0, 0, *range(1, 100), 1000, *[codec.NEVER] * 25])
    waits = Waits.of(Timeline(np.zeros_like(known_at), known_at))
    assert (waits.mean, waits.percentile(99), waits.percentile(100), waits.never_text) == (59.5, 99, 1000, "20.0%")
    assert waits.closed_within(np.array([0, 50, 10**6])).tolist() == [0, 0.4, 0.8]
    assert Waits.together([waits, waits]).holes == 250


def test_without_holes_there_are_no_figures():
    waits = Waits.together([])
    assert (waits.mean, waits.percentile(99), waits.never_share, waits.never_text) == (None, None, None, "none")
