"""The preset with MDP line codes."""

import numpy as np
import pytest

import codec


@pytest.mark.parametrize("block", [0, 4])
@pytest.mark.parametrize("direction", ["row", "column"])
def test_the_outer_line_codes_reach_every_column_distance(direction, block):
    line = codec.line_code(codec.mdp_code(), direction, [block])
    assert (line.degree, line.L, line.is_right_prime()) == (4, 8, True)
    assert [line.column_distance(j) for j in range(9)] == list(range(2, 11))


def test_it_never_changes():
    code = codec.mdp_code()
    assert (repr(code), code.systematic_components) == ("<Code n=2 k=1 mu1=4 mu2=4 over GF(2^8)>", None)
    assert np.asarray(code.generator).ravel() @ np.arange(50) == 137758
