"""Masks of 0 and 1, and masked arrays."""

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


@pytest.mark.parametrize("kind", [np.asarray, CODE.field], ids=["numpy", "galois"])
def test_a_symbol_with_a_masked_lane_is_erased(kind):
    message = np.random.default_rng(2).integers(1, 256, (8, 8, 1, 3), dtype=np.uint8)
    hidden, erased = np.zeros((12, 12, 2, 3), bool), ERASED.copy()
    hidden[:6, ..., 1], erased[:6] = ERASED[:6], False
    word = np.ma.array(kind(CODE.encode(message) * ~hidden), mask=hidden)
    out = codec.decode(CODE, word, erased)
    assert np.array_equal(out.known, codec.make_plan(CODE, ERASED).known)
    assert np.array_equal(out.message[out.known], message[out.known])
    assert type(out.message) is type(kind(message))
    assert not erased[:6].any()


def test_algorithm_1_erases_masked_places_whatever_they_hold():
    code = codec.Code1D([[[1], [1]], [[0], [1]]], field=8)
    word = np.ma.masked_equal([[[-1], [-1]], [[6], [3]], [[0], [6]]], -1)
    repaired, left = codec.algorithm_1(code, word, np.zeros((3, 2), bool))
    assert repaired[0, :, 0].tolist() == [5, 5]
    assert not left.any()


def test_a_masked_place_in_a_mask_is_erased_and_no_known_zero():
    erased, zeros = np.ma.array(np.zeros_like(ERASED), mask=ERASED), np.ma.array(np.ones_like(ZEROS), mask=~ZEROS)
    expected = codec.make_plan(CODE, ERASED, zeros=ZEROS)
    assert np.array_equal(codec.make_plan(CODE, erased, zeros=zeros).message_step, expected.message_step)


@pytest.mark.parametrize(
    "call",
    [
        CODE.encode,
        lambda values: codec.Code1D.from_text("1, D", 8).encode(values[0]),
        lambda values: codec.Code(values.swapaxes(2, 3), 8),
        lambda values: codec.Code1D.from_parity_check(values[0], 8),
    ],
)
def test_what_cannot_have_erasures_takes_a_masked_array_only_if_nothing_is_masked(call):
    values = np.ma.array(np.arange(8).reshape(2, 2, 1, 2))
    call(values)
    values[0, 0, 0, 0] = np.ma.masked
    with pytest.raises(ValueError, match="has masked places"):
        call(values)
