"""The 1D codes inside a 2D code."""

import pytest

import codec


def test_e_beta():
    assert codec.e_beta(codec.default_code(), "row") == 0
    assert codec.e_beta(codec.construction_2(), "column") == 1
    assert codec.e_beta(codec.systematic_code(7, 1, 1, 3), "row") == 1  # capped by the memory
    assert codec.e_beta(codec.systematic_code(7, 1, 1, 3), "column") == 3
    with pytest.raises(ValueError, match="generate no code"):
        codec.line_code(codec.default_code(), "row", (1, 0))
