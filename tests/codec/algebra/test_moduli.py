"""Irreducible polynomials and primitive elements, against galois's polynomials."""

import sys

import galois
import pytest

import codec
from codec.algebra.fields import primitive_element
from codec.algebra.moduli import is_irreducible
from tests.reference import binary_poly


def test_every_small_polynomial():
    irreducible = {int(poly) for degree in range(1, 11) for poly in galois.irreducible_polys(2, degree)}
    assert set(filter(is_irreducible, range(2**11))) == irreducible


def test_large_polynomials_both_sparse_and_dense():
    sparse = galois.irreducible_poly(2, 100, terms="min")
    dense = sparse(binary_poly(3))  # x -> x + 1 keeps it irreducible
    assert all(is_irreducible(int(poly)) for poly in (sparse, sparse.reverse(), dense))
    assert not any(is_irreducible(int(poly)) for poly in (sparse * sparse, sparse * dense, dense + binary_poly(1)))


@pytest.mark.parametrize("bits", [93, 100, 102, 128, 200])
def test_the_fields_primitive_element_is_primitive(bits):
    field = codec.systematic_code(2, 1, 0, 0, bits).field
    element, order = binary_poly(int(field.primitive_element)), 2**bits - 1
    assert all(pow(element, order // prime, field.irreducible_poly) != 1 for prime in galois.factors(order)[0])


def test_a_large_field_needs_no_private_table_of_galois(monkeypatch):
    modulus = galois.irreducible_poly(2, 96, terms="min")
    monkeypatch.setitem(sys.modules, "galois._databases", None)
    element, order = binary_poly(primitive_element(96)), 2**96 - 1
    assert all(pow(element, order // prime, modulus) != 1 for prime in galois.factors(order)[0])
