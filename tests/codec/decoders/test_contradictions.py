"""The decoders' check, and windows cut out of a codeword."""

import itertools

import numpy as np
import pytest

import codec
from tests.codec.random_codes import random_1d_codes
from tests.reference import all_equations, convolve, determined, random_code

CODE = codec.default_code()
MESSAGE = np.random.default_rng(0).integers(0, 256, (40, 40, 1, 3), dtype=np.uint8)
WORD = CODE.encode(MESSAGE)
WINDOW = np.s_[10:30, 10:30]
ERASED = np.random.default_rng(1).random((20, 20, 2)) < 0.2


@pytest.mark.parametrize("method", ["auto", "paper", "exact"])
def test_a_window_is_caught_unless_the_check_is_off(method):
    trusting = codec.decode(CODE, WORD[WINDOW], ERASED, method, degrees="unknown", check=False)
    assert (trusting.message != MESSAGE[WINDOW])[trusting.known].any()
    with pytest.raises(codec.NotACodewordError, match=r"row \d+, column \d+, component 1"):
        codec.decode(CODE, WORD[WINDOW], ERASED, method, degrees="unknown")


def decode_window(code, window, erased):
    """As the docs say. Returns the message and the mask `known`, for the window's cells."""
    margin = ((code.mu1, 0), (code.mu2, 0), (0, 0))
    padded = np.pad(window, (*margin, (0, 0))), np.pad(erased, margin, constant_values=True)
    out = codec.decode(code, *padded, degrees="unknown")
    return out.message[code.mu1 :, code.mu2 :], out.known[code.mu1 :, code.mu2 :]


def test_a_window_decodes_behind_an_erased_margin():
    message, known = decode_window(CODE, WORD[WINDOW], ERASED)
    assert known.mean() > 0.95
    assert np.array_equal(message[known], MESSAGE[WINDOW][known])


def test_the_margin_gives_all_that_a_window_determines():
    random = np.random.default_rng(0)
    window = np.s_[2:6, 3:6]
    for _ in range(10):
        code = random_code(random, 8)
        sent = random.integers(0, 256, (7, 7, code.k, 1))
        word = code.encode(sent)
        erased = np.ones(word.shape[:3], bool)
        erased[window] = random.random((4, 3, code.n)) < 0.1
        message, known = decode_window(code, word[window], erased[window])
        assert np.array_equal(known, determined(code.generator, erased, sent.shape[:3])[window])
        assert np.array_equal(message[known], sent[window][known])


@pytest.mark.parametrize("degrees", ["known", "m1", "m2", "unknown", "zero-tail"])
@pytest.mark.parametrize("bits", [1, 8, 17])
def test_a_true_codeword_passes_whatever_stands_in_its_erased_places(bits, degrees):
    random = np.random.default_rng(bits)
    for _ in range(8):
        code = random_code(random, bits)
        message = code.field.Random((3, 4, code.k, 2), seed=random)
        message[random.random(message.shape[:3]) < 0.2] = 0
        word = code.encode(message)
        erased = random.random(word.shape[:3]) < random.uniform(0, 0.8)
        word[erased] = 1
        zeros = np.ones(codec.make_plan(code, erased, degrees=degrees).known.shape, bool)
        zeros[:3, :4] = (message == 0).all(axis=-1)
        for method, given in itertools.product(("auto", "paper", "exact"), (None, zeros)):
            out = codec.decode(code, word, erased, method, degrees=degrees, zeros=given)
            assert np.array_equal(out.message[:3, :4][out.known[:3, :4]], message[out.known[:3, :4]])


@pytest.mark.parametrize("bits", [1, 8, 17])
def test_with_all_restored_just_the_words_outside_the_code_are_caught(bits):
    random = np.random.default_rng(bits)
    for _ in range(12):
        code = random_code(random, bits)
        word = convolve(code.generator, code.field.Random((2, 2, code.k, 1), seed=random))
        word[tuple(random.integers(word.shape))] += code.field(1)
        erased = random.random(word.shape[:3]) < 0.3
        if not codec.make_plan(code, erased).known.all():
            continue
        system = np.hstack([all_equations(code.generator, (2, 2, code.k))[~erased.ravel()], word[~erased]])
        if np.linalg.matrix_rank(system) == 4 * code.k:
            codec.decode(code, word, erased)
        else:
            with pytest.raises(codec.NotACodewordError):
                codec.decode(code, word, erased)


def test_a_wrong_symbol_is_named_beside_a_hole_that_stays():
    word, erased = WORD.copy(), np.zeros(WORD.shape[:3], bool)
    erased[20:35, 20:35] = True
    word[7, 9, 1, 2] ^= 1
    with pytest.raises(ValueError, match="received symbol at row 7, column 9, component 1"):
        codec.decode(CODE, word, erased)


def test_a_tail_that_is_not_zero_is_caught():
    word, erased = WORD[:20, :20], np.zeros((20, 20, 2), bool)
    codec.decode(CODE, word, erased, degrees="unknown")
    with pytest.raises(codec.NotACodewordError, match="past the grid at row 0, column 20"):
        codec.decode(CODE, word, erased, degrees="zero-tail")


def test_a_false_claim_of_zeros_is_caught():
    zeros = np.zeros((40, 40, 1), bool)
    zeros[3, 5] = True
    with pytest.raises(codec.NotACodewordError, match="row 3, column 5"):
        codec.decode(CODE, WORD, np.zeros(WORD.shape[:3], bool), zeros=zeros)


@pytest.mark.parametrize("method", ["auto", "paper", "exact"])
def test_one_flipped_bit_is_caught_before_it_spreads(method):
    word, erased = WORD.copy(), np.random.default_rng(2).random(WORD.shape[:3]) < 0.2
    erased[9, 9, 0] = False
    word[9, 9, 0, 1] ^= 1
    trusting = codec.decode(CODE, word, erased, method, check=False)
    assert (trusting.message != MESSAGE).any(axis=-1)[trusting.known].sum() > 1
    with pytest.raises(codec.NotACodewordError):
        codec.decode(CODE, word, erased, method)


@pytest.mark.parametrize("bits", [1, 8, 16, 17])
def test_algorithm_1_passes_a_true_codeword_and_its_parts(bits):
    random = np.random.default_rng(bits)
    for code in random_1d_codes(bits, 8):
        word = code.encode(random.integers(0, 1 << bits, (12, code.k, 2)))
        erased = random.random(word.shape[:2]) < random.uniform(0, 0.6)
        for part, margin, options in [
            (np.s_[:], 0, {}),
            (np.s_[:], 0, {"restart": True}),
            (np.s_[:8], 0, {"terminated": False}),
            (np.s_[5:], len(code.generator) - 1, {"restart": True}),
        ]:
            received = np.pad((word * ~erased[..., None])[part], [(margin, 0), (0, 0), (0, 0)])
            lost = np.pad(erased[part], [(margin, 0), (0, 0)], constant_values=True)
            repaired, left = (each[margin:] for each in codec.algorithm_1(code, received, lost, **options))
            assert np.array_equal(repaired[~left], word[part][~left])


@pytest.mark.parametrize("bits", [1, 8, 17])
def test_algorithm_1_catches_a_wrong_symbol_and_a_missing_end(bits):
    code = codec.Code1D.from_text("1 + D + D^2, 1 + D^2", bits)
    word = code.encode(np.ones((20, 1, 2), int))
    erased = np.zeros(word.shape[:2], bool)
    erased[6, 0] = True
    with pytest.raises(codec.NotACodewordError, match="ends at cell 12 "):
        codec.algorithm_1(code, word[:12], erased[:12])
    word[5, 1, 1] ^= 1
    trusting, left = codec.algorithm_1(code, word, erased, check=False)
    assert not left.any()
    assert (trusting[6, 0] != word[6, 0]).any()
    with pytest.raises(codec.NotACodewordError, match="ends at cell 5 "):
        codec.algorithm_1(code, word, erased, terminated=False)
