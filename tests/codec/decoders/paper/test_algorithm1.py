"""Algorithm 1."""

import itertools

import numpy as np
import pytest

import codec
from tests.codec.random_codes import random_1d_codes


@pytest.mark.parametrize("longest_window", [9, pytest.param(25, marks=pytest.mark.slow)])
@pytest.mark.parametrize("terminated", [True, False])
def test_algorithm_1_is_right_and_keeps_the_papers_promise(terminated, longest_window):
    """The search for a code's distances grows steeply with the symbols in its window."""
    random, promises = np.random.default_rng(0), 0
    for code in random_1d_codes(4, 80, lambda code: code.L <= 4 and (code.L + 1) * code.n <= longest_window):
        word = code.encode(random.integers(0, 16, (12, code.k, 2)))[: None if terminated else 10]
        erased = random.random(word.shape[:2]) < 0.6 * (1 - code.k / code.n)
        counts = erased.sum(axis=1)
        promised = all(
            any(counts[i : i + j + 1].sum() < code.column_distance(j) for j in range(min(code.L + 1, len(word) - i)))
            for i in range(len(word))
        )
        promises += promised
        left = {}
        for rule in ("rank", "distance"):
            repaired, left[rule] = codec.algorithm_1(
                code, word * ~erased[..., None], erased, terminated=terminated, rule=rule
            )
            assert np.array_equal(repaired[~left[rule]], word[~left[rule]])
            assert not (promised and left[rule].any())
        assert left["rank"].any() <= left["distance"].any()
    assert 10 < promises < 80


def test_algorithm_1_keeps_the_prefix_when_it_stops():
    code = codec.line_code(codec.construction_1(), "row")
    word = code.encode(np.arange(1, 21).reshape(20, 1, 1))
    erased = np.zeros((22, 2), bool)
    erased[[1, 8, 9, 10, 18]] = True
    assert np.flatnonzero(codec.algorithm_1(code, word, erased)[1].any(axis=1)).tolist() == [8, 9, 10, 18]


@pytest.mark.parametrize("rule", ["rank", "distance"])
def test_a_restart_picks_up_after_a_stretch_that_is_lost(rule):
    code = codec.line_code(codec.construction_1(), "row")
    word, erased = code.encode(np.arange(1, 23).reshape(22, 1, 1)), np.zeros((24, 2), bool)
    erased[2:5] = erased[15, 0] = True
    assert codec.algorithm_1(code, word * ~erased[..., None], erased, rule=rule)[1][15, 0]
    repaired, left = codec.algorithm_1(code, word * ~erased[..., None], erased, rule=rule, restart=True)
    assert np.flatnonzero(left.any(axis=1)).tolist() == [2, 3, 4]
    assert np.array_equal(repaired[~left], word[~left])


@pytest.mark.parametrize("rule", ["rank", "distance"])
def test_every_window_that_complete_mdp_promises(rule):
    """Seven cells with five erasures, not too many of them at either end, and all else lost."""
    code = codec.line_code(codec.construction_1(), "row")
    word, tried = code.encode(np.arange(1, 39).reshape(38, 1, 1)), 0
    for places in itertools.combinations(range(14), 5):
        if all(2 * t <= place <= 2 * t + 5 for t, place in enumerate(places)):
            start, erased = 3 + tried % 23, np.ones((40, 2), bool)
            erased[start : start + 7] = np.isin(np.arange(14), places).reshape(7, 2)
            repaired, _ = codec.algorithm_1(code, word * ~erased[..., None], erased, rule=rule, restart=True)
            assert np.array_equal(repaired[start : start + 7], word[start : start + 7]), places
            tried += 1
    assert tried > 500


@pytest.mark.parametrize("terminated", [True, False])
def test_a_restart_restores_no_less_and_nothing_wrong(terminated):
    random = np.random.default_rng(0)
    for code in random_1d_codes(2, 40):
        word = np.asarray(code.encode(random.integers(0, 4, (60, code.k, 2))))[: None if terminated else 55]
        erased = random.random(word.shape[:2]) < 1 - code.k / code.n
        (_, stopped), (repaired, left) = (
            codec.algorithm_1(code, word ^ erased[..., None], erased, terminated=terminated, restart=restart)
            for restart in (False, True)
        )
        assert not (left & ~stopped).any()
        assert np.array_equal(repaired[~left], word[~left])
