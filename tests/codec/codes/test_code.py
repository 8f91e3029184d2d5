"""2D codes."""

import pickle

import numpy as np
import pytest

import codec
from tests.codec.kernels.processes import run_python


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


@pytest.mark.parametrize(
    ("function", "sizes"),
    [
        (codec.systematic_code, (4, 3, 20, 20)),
        (codec.construction_1_bound, (2, 1, 3)),
        (codec.construction_2_bound, (3, 1, 2, 2)),
        (lambda *size: codec.default_code().sent(*size).shape, (254, 253)),
    ],
)
def test_small_numpy_integers_do_not_overflow(function, sizes):
    assert function(*np.uint8(sizes)) == function(*sizes)


def test_a_code_that_has_encoded_can_go_to_another_process():
    code, message = codec.systematic_code(2, 1, 1, 1), np.arange(2 * 9 * 64).reshape(2, 9, 1, 64) % 256
    total = int(code.encode(message).sum())
    source = f"import pickle; code, message = pickle.loads({pickle.dumps((code, message))!r})\n"
    source += "print(code.encode(message).sum())"
    assert run_python(source) == [str(total)]


@pytest.mark.parametrize(("size", "name"), [((-1, -1), "rows"), ((3, -1), "columns")])
def test_a_message_of_negative_size_is_refused(size, name):
    with pytest.raises(ValueError, match=f"{name} must be 0 or more, got -1"):
        codec.default_code().sent(*size)


def test_a_k_by_n_array_gets_a_hint():
    with pytest.raises(ValueError, match="transpose"):
        codec.Code([[[[1, 2]]]], 8)
    with pytest.raises(ValueError, match="transpose"):
        codec.Code1D([[[1, 2]]], 8)


@pytest.mark.parametrize(("bits", "tap"), [(16, "255"), (17, r"\mathtt{0xff}")])
def test_a_formula_writes_its_taps_as_the_text_does(bits, tap):
    assert codec.code_from_text("1, 255 z1", bits)._repr_latex_().endswith(rf"= {tap}\,z_1$")
