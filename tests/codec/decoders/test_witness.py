"""Witnesses, against plain galois algebra."""

import numpy as np
import pytest

import codec
from tests.reference import all_equations, random_code

DEGREES = ["known", "m1", "m2", "unknown", "zero-tail"]


def received_equations(code, erased, degrees):
    """The shape of the message, and a row for each place that the receiver knows."""
    rows = erased.shape[0] - code.mu1 * (degrees in ("known", "m1"))
    columns = erased.shape[1] - code.mu2 * (degrees in ("known", "m2"))
    is_known = np.full((rows + code.mu1, columns + code.mu2, code.n), degrees == "zero-tail")
    is_known[: erased.shape[0], : erased.shape[1]] = ~erased
    shape = (rows, columns, code.k)
    return shape, all_equations(code.generator, shape)[is_known.ravel()]


def rank(matrix):
    return np.count_nonzero(np.asarray(matrix.row_reduce()).any(axis=1)) if len(matrix) else 0


@pytest.mark.parametrize("degrees", DEGREES)
@pytest.mark.parametrize(("bits", "trials", "side"), [(1, 25, 6), (8, 15, 6), (16, 6, 4), (17, 6, 3)])
def test_a_witness_exists_just_when_the_equations_lack_rank(bits, trials, side, degrees):
    random = np.random.default_rng([bits, DEGREES.index(degrees)])
    for _ in range(trials):
        code = random_code(random, bits)
        rows, columns = random.integers(1, side + 1, 2)
        loss = (1 - code.k / code.n) * random.uniform(0.5, 1.4)
        erased = random.random((rows + code.mu1, columns + code.mu2, code.n)) < loss
        shape, equations = received_equations(code, erased, degrees)
        found = codec.witness(code, erased, degrees=degrees)
        assert (found is None) == (rank(equations) == equations.shape[1])
        assert (found is None) == codec.make_plan(code, erased, "exact", degrees=degrees).known.all()
        if found is None:
            continue
        assert found.shape == shape
        assert not np.asarray((equations * code.field(found.ravel())).sum(axis=1)).any()
        weight = np.count_nonzero(found)
        assert rank(equations[:, np.flatnonzero(found)]) == weight - 1  # so no part of it would do
        assert (weight == 1) == (not np.asarray(equations).any(axis=0).all())
        assert np.array_equal(found, codec.witness(code, erased, degrees=degrees))


def heavy_loss():
    return np.random.default_rng(0).random((68, 68, 2)) < 0.56


@pytest.mark.parametrize("side", [1, 3])
def test_a_small_witness_is_found_amid_heavy_loss(side):
    code = codec.default_code()
    planted = np.zeros((64, 64, 1, 1), np.uint8)
    planted[50 : 50 + side, 41 : 41 + side] = 1
    erased = heavy_loss() | code.encode(planted).any(axis=-1)
    found = codec.witness(code, erased)
    assert 1 <= np.count_nonzero(found) <= side**2
    assert not code.encode(found[..., None])[~erased].any()


@pytest.mark.parametrize("seed", range(4))
def test_a_light_witness_is_found_inside_a_larger_tangle(seed):
    code = codec.Code([[[[1], [1]], [[1], [0]]], [[[1], [0]], [[0], [1]]]], field=1)  # (1 + z1 + z2, 1 + z1 z2)
    planted = np.zeros((24, 24, 1, 1), np.uint8)
    planted[[15, 16, 16], [15, 15, 16]] = 1
    erased = (np.random.default_rng(seed).random((25, 25, 2)) < 0.4) | code.encode(planted).any(axis=-1)
    assert 1 <= np.count_nonzero(codec.witness(code, erased)) <= 3


def test_a_witness_may_spread_over_the_grid():
    code = codec.default_code()
    found = codec.witness(code, heavy_loss())
    assert found.any()
    assert not code.encode(found[..., None])[~heavy_loss()].any()


def test_bad_arguments_are_named():
    code, erased = codec.default_code(), np.zeros((6, 6, 2), bool)
    with pytest.raises(TypeError, match="code must be"):
        codec.witness("1 + z1", erased)
    with pytest.raises(ValueError, match="degrees"):
        codec.witness(code, erased, degrees="open")
    with pytest.raises(ValueError, match="must have shape"):
        codec.witness(code, erased[0])
    with pytest.raises(ValueError, match="holds no message"):
        codec.witness(code, erased[:4])
