"""Our fields against those of galois."""

from concurrent.futures import ThreadPoolExecutor

import galois
import numpy as np
import pytest

import codec
from codec.algebra.fields import as_field, primitive_element
from tests.reference import binary_poly, convolve


@pytest.mark.parametrize("bits", [4, 8, 16, 521])
def test_built_in_polynomials_are_those_of_galois(bits):
    expected = galois.conway_poly(2, bits) if bits < 93 else galois.irreducible_poly(2, bits, terms="min")
    assert as_field(bits).modulus == int(expected)


@pytest.mark.parametrize("bits", [17, 63, 64, 521])
def test_large_field_arithmetic(bits):
    field = as_field(bits)
    modulus, (a, b) = binary_poly(field.modulus), field.draw_nonzero((2, 8), "test")
    assert field.multiply(a, b).tolist() == [
        int(binary_poly(x) * binary_poly(y) % modulus) for x, y in zip(a, b, strict=True)
    ]
    assert [field.arithmetic.multiply(x, field.arithmetic.invert(x)) for x in a] == [1] * 8


def test_a_field_in_which_x_is_not_primitive():
    field = galois.GF(2**8, irreducible_poly=0x11B)
    generator, message = field.Random((2, 2, 2, 1), seed=1), field.Random((3, 3, 1, 70), seed=2)
    assert np.array_equal(codec.Code(generator).encode(message), convolve(generator, message))


def test_different_fields_in_threads():
    def round_trip(bits):
        code = codec.systematic_code(2, 1, 2, 2, bits)
        message = as_field(bits).draw_nonzero((8, 8, 1, 4), "message")
        word = code.encode(message)
        out = codec.decode(code, word, np.random.default_rng(1).random(word.shape[:3]) < 0.25)
        return np.array_equal(out.message, message)

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(round_trip, [4, 8, 16, 128, 200, 521] * 4))


@pytest.mark.parametrize("name", ["GF(16)", "GF(2^4)", " gf( 2**4 )", "GF(4^2)"])
def test_a_field_by_its_name(name):
    assert as_field(name) == as_field(4)


@pytest.mark.parametrize(
    ("name", "reason"),
    [("GF(13)", "power of 2"), ("GF(3^2)", "power of 2"), ("GF(1)", "power of 2"), ("16", "a name such as")],
)
def test_other_names_are_refused_with_the_reason(name, reason):
    with pytest.raises(ValueError, match=reason):
        as_field(name)


@pytest.mark.parametrize("bits", [1, 4, 5, 8, 16])
def test_the_primitive_element_is_that_of_galois(bits):
    field = galois.GF(2**bits)
    assert (as_field(bits).modulus, primitive_element(bits)) == (int(field.irreducible_poly), field.primitive_element)


def test_a_repr_names_a_modulus_that_is_not_the_default():
    field = galois.GF(2**8, irreducible_poly=0x11B)
    assert repr(codec.Code([[[[1], [2]]]], field)).endswith("over GF(2^8) modulo 0x11b>")
    assert repr(codec.Code1D([[[1], [2]]], field)).endswith("over GF(2^8) modulo 0x11b>")
    assert repr(codec.Code1D([[[1], [2]]], "GF(256)")).endswith("over GF(2^8)>")


def test_the_galois_arrays_of_a_code_over_63_bits_multiply_rightly():
    code = codec.systematic_code(2, 1, 1, 1, 63)
    taps = code.generator[..., 1, 0].ravel()
    squares = [int(binary_poly(int(tap)) ** 2 % code.field.irreducible_poly) for tap in taps]
    assert (taps * taps).tolist() == squares
