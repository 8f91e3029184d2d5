"""2D codes."""

import numpy as np
import pytest

import codec


def test_the_default_code_never_changes():
    taps = np.asarray(codec.default_code().generator)[..., 0]
    assert taps[0, :, 1].tolist() == [25, 248, 6, 189, 36]
    assert (taps[..., 1].all(), taps[..., 1].sum(), taps[..., 0].sum()) == (True, 3252, 1)
    assert codec.default_code().sent(64, 64).sum() == 8720


def test_rank_is_over_polynomials_not_coefficients():
    generator = np.zeros((2, 2, 3, 2), int)
    generator[1, 0, :, 0] = generator[0, 1, :, 1] = [1, 2, 3]  # the columns z1 g and z2 g
    with pytest.raises(ValueError, match="full column rank"):
        codec.Code(generator, 8)
    generator[0, 1, 2, 1] = 4
    assert codec.Code(generator, 8).k == 2
