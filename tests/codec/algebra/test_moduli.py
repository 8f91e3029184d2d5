"""Irreducible polynomials and primitive elements, against galois's polynomials."""

import galois
import pytest

import codec
from codec.algebra.moduli import is_irreducible


def test_every_small_polynomial():
    irreducible = {int(poly) for degree in range(1, 11) for poly in galois.irreducible_polys(2, degree)}
    assert set(filter(is_irreducible, range(2**11))) == irreducible


def test_large_polynomials_both_sparse_and_dense():
    sparse = galois.irreducible_poly(2, 100, terms="min")
    dense = sparse(galois.Poly.Int(3))  # x -> x + 1 keeps it irreducible
    assert all(is_irreducible(int(poly)) for poly in (sparse, sparse.reverse(), dense))
    assert not any(is_irreducible(int(poly)) for poly in (sparse * sparse, sparse * dense, dense + galois.Poly.Int(1)))


@pytest.mark.parametrize("bits", [93, 100, 102, 128, 200])
def test_the_fields_primitive_element_is_primitive(bits):
    field = codec.systematic_code(2, 1, 0, 0, bits).field
    element, order = galois.Poly.Int(int(field.primitive_element)), 2**bits - 1
    assert all(pow(element, order // prime, field.irreducible_poly) != 1 for prime in galois.factors(order)[0])
