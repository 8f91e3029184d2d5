"""Section 4."""

import galois
import numpy as np
import pytest

import codec
from codec.algebra.fields import Field
from tests.reference import CASES, case_code, convolve


def test_bounds():
    assert codec.construction_1_bound(2, 1, 2) == 321
    assert codec.construction_2_bound(3, 1, 1, 1) == 243
    assert codec.construction_1(field=None).bits == codec.construction_2(field=None).bits == 521
    assert (codec.construction_1_bound(2, 1, 3), codec.construction_1(2, 1, 3, None, check=False).bits) == (1793, 2203)
    with pytest.raises(codec.ConstructionError, match="largest field"):
        codec.construction_1(2, 1, 6, None)


@pytest.mark.parametrize("name", ["example2/construction2/gf8", "example2/construction2/gf16"])
def test_construction_2_is_the_printed_one(name):
    assert codec.construction_2(field=Field(CASES[name]["field_poly"])) == case_code(name)


def test_construction_1_has_the_printed_axes():
    ours, theirs = codec.construction_1(field=Field(0x1100B)), case_code("example3/construction1/gf16")
    assert np.array_equal(ours.coefficients[0], theirs.coefficients[0])
    assert np.array_equal(ours.coefficients[:, 0], theirs.coefficients[:, 0])


@pytest.mark.parametrize(("n", "k", "delta"), [(2, 1, 1), (2, 1, 2), (3, 2, 1), (3, 2, 2), (4, 2, 2)])
def test_construction_1_in_general(n, k, delta):
    field, code = galois.GF(2**16), codec.construction_1(n, k, delta, 16)
    i, row, column = np.indices((delta // (n - k) + 1, n - k, n))
    checks = field(2) ** (2 ** (i * n + row + column))
    for direction in ("row", "column"):
        axis = codec.line_code(code, direction)
        assert not convolve(checks[None], axis.generator[None]).any()
        assert (axis.degree, axis.is_complete_mdp()) == (delta, True)
        assert delta % k or codec.line_code(code, direction, [code.mu1]).is_mdp()


def test_properties_hold_in_the_large_field():
    assert codec.line_code(codec.construction_1(field=None), "column").is_complete_mdp()
    code = codec.construction_2(field=None)
    assert all(codec.line_code(code, "column", blocks).is_mdp() for blocks in ([0], [1], [0, 1]))
    assert not codec.line_code(code, "row", [0, 1]).is_mdp()


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: codec.construction_1(2, 1, 3, 8), r"not complete MDP in GF\(2\^8\)"),
        (lambda: codec.construction_1(3, 1, 2, 8), "not complete MDP"),
        (lambda: codec.construction_1(3, 1, 1), "divide"),
        (lambda: codec.construction_2(3, 1, 2, 2, 8), r"property \(1\)"),
        (lambda: codec.construction_2(5, 2, 1, 1, 8), r"lacks property"),
        (lambda: codec.construction_2(3, 1, 1, 3, 16), "every field"),
        (lambda: codec.construction_2(2, 1), "n > 2k"),
    ],
)
def test_failures_name_the_property(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_property_1_fails_for_5_of_the_16_primitive_polynomials():
    failures = 0
    for polynomial in galois.primitive_polys(2, 8):
        code = codec.construction_2(field=Field(int(polynomial)), check=False)
        failures += not all(codec.line_code(code, "column", blocks).is_mdp() for blocks in ([0], [1], [0, 1]))
    assert failures == 5
