"""Algorithm 1."""

import numpy as np
import pytest

import codec
from tests.codec.random_codes import random_1d_codes


@pytest.mark.parametrize("terminated", [True, False])
def test_algorithm_1_is_right_and_keeps_the_papers_promise(terminated):
    random, promises = np.random.default_rng(0), 0
    for code in random_1d_codes(4, 80, lambda code: code.L <= 4):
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
