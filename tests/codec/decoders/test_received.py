"""Masks of 0 and 1."""

import numpy as np
import pytest

import codec

CODE = codec.default_code()
ERASED = np.random.default_rng(0).random((12, 12, 2)) < 0.7
ZEROS = np.random.default_rng(1).random((8, 8, 1)) < 0.1


@pytest.mark.parametrize("dtype", [int, np.uint8, float])
def test_0_and_1_mean_false_and_true(dtype):
    word = CODE.encode(~ZEROS[..., None] * 7)
    expected = codec.decode(CODE, word, ERASED, zeros=ZEROS)
    erased, zeros = ERASED.astype(dtype), ZEROS.astype(dtype)
    assert np.array_equal(codec.decode(CODE, word, erased, zeros=zeros).message, expected.message)
    assert np.array_equal(codec.make_plan(CODE, erased.tolist(), zeros=zeros).known, expected.known)
    assert np.array_equal(codec.witness(CODE, erased), codec.witness(CODE, ERASED))


def test_algorithm_1_takes_0_and_1():
    code = codec.Code1D([[[1], [1]], [[0], [1]]], field=8)
    word, left = codec.algorithm_1(code, [[[0], [0]], [[6], [3]], [[0], [6]]], [[1, 1], [0, 0], [0, 0]])
    assert word[0, :, 0].tolist() == [5, 5]
    assert not left.any()


@pytest.mark.parametrize(("other", "named"), [(2, "2"), (-1, "-1"), (0.5, "0.5"), (np.nan, "nan"), ("1", "dtype")])
def test_anything_else_is_refused(other, named):
    with pytest.raises(TypeError, match=f"erased must hold booleans, or 0 and 1; got {named}"):
        codec.make_plan(CODE, np.full(ERASED.shape, other))
    with pytest.raises(ValueError, match=f"zeros must hold booleans, or 0 and 1; got {named}"):
        codec.make_plan(CODE, ERASED, zeros=np.full(ZEROS.shape, other))
