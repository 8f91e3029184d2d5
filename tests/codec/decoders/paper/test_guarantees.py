"""The square theorem and the burst theorem."""

import itertools

import numpy as np
import pytest

import codec
from erasure2d.experiments.paper.examples import run_pattern
from tests.reference import case_code


@pytest.mark.parametrize(
    ("code", "erasures", "burst_rows"),
    [
        (case_code("example3/cmdp212/gf8"), 9, 2),
        (case_code("square_9_erasures/construction1_zero_interior/gf8"), 9, 2),
        (case_code("example2/mdp311/gf8"), 6, 1),
        (codec.default_code(), 9, 2),
    ],
)
def test_square_and_burst_theorems(code, erasures, burst_rows):
    assert codec.guarantees(code) == codec.Guarantees(erasures, burst_rows)
    random, side = np.random.default_rng(0), 3 if code.n == 2 else 2
    for top, left in random.integers(0, 10 - side, (150, 2)):
        erased = np.zeros((9, 9, code.n), bool)
        square = random.permutation(side * side * code.n) < erasures
        erased[top : top + side, left : left + side] = square.reshape(side, side, code.n)
        assert run_pattern(code, erased).is_complete
    cells = np.arange(81).reshape(9, 9, 1).repeat(code.n, axis=2)
    for start in range(81):
        assert run_pattern(code, (start <= cells) & (cells < start + 9 * burst_rows)).is_complete


def test_every_pattern_of_the_square_theorem_in_a_corner():
    code = case_code("example2/mdp311/gf8")
    for places in itertools.combinations(range(12), 6):
        erased = np.zeros((4, 4, 3), bool)
        erased[:2, :2] = np.isin(np.arange(12), places).reshape(2, 2, 3)
        assert run_pattern(code, erased).is_complete


def test_the_printed_burst_theorem_is_false():
    places = np.arange(8 * 11 * 2).reshape(8, 11, 2)
    burst = (places >= 22) & (places < 22 + 5 * 10)  # (L+1)(n-k) deg(v) symbols
    assert not run_pattern(codec.construction_1(), burst, method="exact").is_complete
    by_component = places.reshape(8, 2, 11).swapaxes(1, 2)  # in this order it is true, even with 5 more
    for start in range(0, 8 * 22 - 55, 7):
        assert run_pattern(codec.construction_1(), (by_component >= start) & (by_component < start + 55)).is_complete
