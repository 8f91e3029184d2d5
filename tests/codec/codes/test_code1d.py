"""Section 2.1, against galois polynomials and brute force."""

import itertools

import galois
import numpy as np
import pytest

import codec
from tests.codec.random_codes import random_1d_codes
from tests.reference import case_code, convolve


def full_size_minors(matrix):
    """Of a tall polynomial matrix (degree + 1, n, k)."""
    n, k = matrix.shape[1:]
    entries = [[galois.Poly(matrix[:, row, column], order="asc") for column in range(k)] for row in range(n)]
    minors = []
    for rows in itertools.combinations(range(n), k):
        terms = (
            galois.prod(*(entries[row][t] for t, row in enumerate(order))) for order in itertools.permutations(rows)
        )
        minors.append(sum(terms, galois.Poly([0], type(matrix))))
    return [minor for minor in minors if minor != 0]


def is_prime(matrix):
    first, *others = full_size_minors(matrix)
    for minor in others:
        first = galois.gcd(first, minor)
    return first.degree == 0


def all_words(code, cells):
    """(cells + mu, n, messages), for every nonzero message of that length."""
    field = type(code.generator)
    messages = field(list(itertools.product(range(field.order), repeat=cells * code.k))[1:])
    return np.asarray(convolve(code.generator[None], messages.T.reshape(1, cells, code.k, -1))[0])


@pytest.fixture(params=[1, 2])
def uncompiled_bits(request):
    """Of a field that galois works in plain Python: compiling its polynomials would take longer than the test."""
    field = galois.GF(2**request.param)
    field.compile("python-calculate")
    yield request.param
    field.compile("auto")


def test_degree_primeness_and_parity_check(uncompiled_bits):
    verdicts = set()
    for code in random_1d_codes(uncompiled_bits, 40):
        generator, checks = code.generator, code.parity_check
        assert code.degree == max(minor.degree for minor in full_size_minors(generator))
        assert code.is_right_prime() == is_prime(generator)
        assert checks.shape[1:] == (code.n - code.k, code.n)
        assert not convolve(checks[None], generator[None]).any()
        assert is_prime(checks.transpose(0, 2, 1))
        kernel = codec.Code1D.from_parity_check(checks)
        assert kernel.is_right_prime()
        assert not convolve(checks[None], kernel.generator[None]).any()
        assert (kernel.degree == code.degree) == code.is_right_prime()
        verdicts.add(code.is_right_prime())
    assert verdicts == {True, False}


def test_distances_against_all_codewords():
    for code in random_1d_codes(1, 40, lambda code: code.k <= 2 and code.n <= 4):
        words = all_words(code, 6)
        assert code.free_distance() == (words != 0).sum(axis=(0, 1)).min()
        if code.is_right_prime():
            starting = words[..., words[0].any(axis=0)] != 0
            assert [code.column_distance(j) for j in range(4)] == [
                starting[: j + 1].sum(axis=(0, 1)).min() for j in range(4)
            ]


def test_mdp_by_minors_is_mdp_by_distance():
    verdicts = []
    for code in random_1d_codes(4, 60, lambda code: code.L <= 4 and code.is_right_prime()):
        verdicts.append(code.is_mdp())
        assert verdicts[-1] == (code.column_distance(code.L) == (code.n - code.k) * (code.L + 1) + 1)
        assert code.is_complete_mdp() <= code.is_reverse_mdp() <= code.is_mdp()
    assert set(verdicts) == {True, False}


def test_complete_mdp_against_determinants():
    field, verdicts = galois.GF(16), set()
    generic = codec.Code1D(galois.GF(2**16).Random((2, 2, 1), seed=0)).partial_parity_check(2)
    nontrivial = [c for c in map(list, itertools.combinations(range(8), 3)) if np.linalg.det(generic[:, c]) != 0]
    for seed in range(25):
        code = codec.Code1D(field.Random((2, 2, 1), low=seed % 2, seed=seed))
        if code.degree == 1 and code.is_right_prime():
            matrix = code.partial_parity_check(code.L)
            assert code.is_complete_mdp() == all(np.linalg.det(matrix[:, columns]) != 0 for columns in nontrivial)
            verdicts.add(code.is_complete_mdp())
    assert verdicts == {True, False}


def test_known_codes():
    catastrophic = codec.Code1D([[[1], [1]], [[1], [1]]], 8)  # (1+z)(1,1)
    assert (catastrophic.is_right_prime(), catastrophic.column_distance(5), catastrophic.free_distance()) == (
        False,
        2,
        4,
    )
    one_way = codec.line_code(case_code("remark311/not_reverse_mdp/gf8"), "row")
    assert (one_way.is_mdp(), one_way.is_reverse_mdp()) == (True, False)
    best = codec.line_code(case_code("example3/cmdp212/gf8"), "row")
    assert (best.L, best.is_complete_mdp(), best.free_distance()) == (4, True, 6)
    assert [best.column_distance(j) for j in range(5)] == [2, 3, 4, 5, 6]
    assert not (best.sliding_parity_check(3)[:, :, None] * best.sliding_generator(3)).sum(axis=1).any()


def test_large_searches_refuse():
    code = codec.Code1D(galois.GF(2**16).Random((13, 2, 1), seed=0))
    for search in (code.is_mdp, code.is_complete_mdp):
        with pytest.raises(codec.SearchTooLargeError, match="limit"):
            search()
    with pytest.raises(codec.SearchTooLargeError, match="trellis"):
        codec.Code1D([[[1], [1]], [[1], [1]]], 16).free_distance()


@pytest.mark.parametrize("bits", [2, 4, 8])
def test_the_generators_minors_agree_with_the_parity_checks(bits):
    codes = random_1d_codes(bits, 60, lambda code: (code.L + 1) * code.n <= 14)
    verdicts = {(code.is_mdp("generator"), code.is_mdp("parity_check")) for code in codes}
    assert verdicts == {(True, True), (False, False)}


@pytest.mark.parametrize("method", ["sliding_generator", "sliding_parity_check", "partial_parity_check"])
def test_a_window_that_ends_before_it_begins_is_refused(method):
    code = codec.Code1D([[[1], [1]], [[1], [2]]], field=8)
    assert getattr(code, method)(0).size
    with pytest.raises(ValueError, match="j must be 0 or more, got -1"):
        getattr(code, method)(-1)


def test_a_long_code_is_told_of_its_one_memory():
    with pytest.raises(ValueError, match=r"1D code's memory.*got 65$"):
        codec.Code1D(np.ones((66, 2, 1), int), 1)
    with pytest.raises(ValueError, match=r"1D code's memory.*got 65$"):
        codec.Code1D.from_parity_check(np.ones((66, 1, 2), int), 1)
