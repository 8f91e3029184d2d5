"""The three decoders against dense row reduction."""

import galois
import numpy as np
import pytest

import codec
from tests.reference import convolve, determined, random_code


@pytest.mark.parametrize(("bits", "trials"), [(1, 80), (2, 60), (4, 40), (8, 40), (16, 20), (20, 10), (70, 2)])
def test_decoders_against_row_reduction(bits, trials):
    random = np.random.default_rng(bits)
    for _ in range(trials):
        code = random_code(random, bits)
        field, (rows, columns) = code.field, random.integers(1, 7 if bits <= 20 else 4, 2).tolist()
        degrees = random.choice(["known", "known", "unknown", "m1", "m2"])
        grid = (rows + code.mu1, columns + code.mu2, code.n)
        shape = (
            rows if degrees in ("known", "m1") else grid[0],
            columns if degrees in ("known", "m2") else grid[1],
            code.k,
        )
        message = field.Random((*shape, 3), seed=random)
        word = code.encode(message)
        assert np.array_equal(word, convolve(code.generator, message))
        erased = random.random(grid) < random.uniform(0.3, 1.3) * (1 - code.k / code.n)
        received = word[: grid[0], : grid[1]].copy()
        received[erased] = field.Random((erased.sum(), 3), seed=random)
        expected = determined(code.generator, erased, shape)
        for method in ("exact", "auto", "paper"):
            out = codec.decode(code, received, erased, method, degrees=degrees)
            assert not (out.known & ~expected).any()
            assert method == "paper" or np.array_equal(out.known, expected)
            assert np.array_equal(out.message[out.known], message[out.known])
            assert not np.asarray(out.message)[~out.known].any()
            assert np.array_equal(codec.make_plan(code, erased, method, degrees=degrees).known, out.known)


@pytest.mark.parametrize("bits", [1, 8])
@pytest.mark.parametrize("rate", [0.5, 0.58, 0.65])
def test_wide_bands_around_the_threshold(bits, rate):
    code, random = codec.systematic_code(2, 1, 4, 3, bits), np.random.default_rng(3)
    message = random.integers(0, 2**bits, (18, 21, 1, 5))
    word = code.encode(message)
    erased = random.random(word.shape[:3]) < rate
    out = codec.decode(code, word * ~erased[..., None], erased, "exact")
    assert np.array_equal(out.known, determined(code.generator, erased, (18, 21, 1)))
    assert np.array_equal(out.message[out.known], message[out.known])


def test_erased_places_may_hold_anything_and_inputs_are_left_alone():
    code = codec.systematic_code(2, 1, 2, 2, 4)
    message = np.random.default_rng(0).integers(0, 16, (6, 6, 1, 2))
    word = code.encode(message).astype(int)
    erased = np.random.default_rng(1).random(word.shape[:3]) < 0.2
    word[erased] = -999
    word.flags.writeable = erased.flags.writeable = False
    assert np.array_equal(codec.decode(code, word, erased).message, message)


def test_results_are_galois_arrays_only_for_galois_input():
    code, field = codec.default_code(), galois.GF(256)
    message = field.Random((2, 2, 1, 3), seed=0)
    word = code.encode(message)
    assert type(word) is field
    assert type(codec.decode(code, word, np.zeros(word.shape[:3], bool)).message) is field
    assert type(code.encode(np.asarray(message))) is np.ndarray


def test_auto_is_the_paper_first_and_then_the_exact_solver():
    code, erased = codec.default_code(), np.random.default_rng(0).random((68, 68, 2)) < 0.3
    paper, auto = (codec.make_plan(code, erased, method) for method in ("paper", "auto"))
    assert 0 < len(paper.steps) < len(auto.steps)
    assert auto.steps[: len(paper.steps)] == paper.steps
    assert {step.algorithm for step in auto.steps[len(paper.steps) :]} == {"exact"}
    assert auto.known.all()
    assert not paper.known.all()


WORD, MASK = np.zeros((6, 6, 2, 1), np.uint8), np.zeros((6, 6, 2), bool)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda code: code.encode(np.zeros((2, 2, 1), int)), "shape"),
        (lambda code: code.encode(np.zeros((2, 2, 2, 1), int)), "k=1"),
        (lambda code: code.encode(np.zeros((0, 2, 1, 1), int)), "none of them 0"),
        (lambda code: code.encode(np.full((2, 2, 1, 1), 256)), "256, outside"),
        (lambda code: code.encode(np.full((2, 2, 1, 1), -1)), "-1, outside"),
        (lambda code: code.encode(np.zeros((2, 2, 1, 1))), "integers"),
        (lambda code: code.encode(galois.GF(16).Ones((2, 2, 1, 1))), "but the code is over"),
        (lambda code: codec.decode(code, WORD, MASK[:5]), "shape of erased"),
        (lambda code: codec.decode(code, WORD, MASK + 2), "boolean"),
        (lambda code: codec.decode(code, WORD[:4], MASK[:4]), "holds no message"),
        (lambda code: codec.decode(code, WORD + np.int64(300), MASK), "300, outside"),
        (lambda code: codec.decode(code, WORD, MASK, "fast"), "method must be"),
        (lambda _: codec.Code(np.ones((1, 1, 2, 1), int)), "galois array"),
        (lambda _: codec.Code(galois.GF(3).Ones((1, 1, 2, 1))), r"GF\(2\^N\)"),
        (lambda _: codec.Code(np.ones((1, 1, 2, 2), int), 8), "n > k"),
        (lambda _: codec.Code(np.zeros((2, 2, 2, 1), int), 8), "full column rank"),
        (lambda _: codec.Code(np.ones((30, 30, 8, 7), int), 8), "full column rank"),
        (lambda _: codec.systematic_code(2, 1, 10**6, 1), "memory must be"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call(codec.default_code())
