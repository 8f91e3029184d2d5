"""Every kernel path against galois."""

import galois
import numpy as np
import pytest

import codec
from codec.algebra.fields import Field
from codec.kernels import simd
from tests.reference import convolve

from .processes import ENCODE, run_python


@pytest.mark.parametrize("bits", [4, 8, 11, 16])
@pytest.mark.parametrize("path", ["gfni", "avx2", "portable"])
def test_path_agrees_with_galois_at_every_length(path, bits):
    if path not in simd.PATHS:
        pytest.skip(f"this CPU has no {path}")
    field, random = galois.GF(2**bits), np.random.default_rng(bits)
    generator = field.Random((2, 3, 3, 2), low=1, seed=random)
    code = codec.Code(generator, Field(int(field.irreducible_poly), path))
    for lanes in (1, 3, 31, 32, 33, 63, 64, 65, 97, 127, 129, 192, 193, 256, 257, 449, 1001):
        message = field.Random((5, 6, 2, lanes), seed=random)
        word = code.encode(message)
        assert np.array_equal(word, convolve(generator, message))
        erased = random.random(word.shape[:3]) < 0.25
        out = codec.decode(code, word, erased, "exact")
        assert out.known.mean() > 0.5
        assert np.array_equal(out.message[out.known], message[out.known])


@pytest.mark.parametrize(("features", "path"), [("", "portable"), ("+avx,+avx2", "avx2"), ("+avx,+avx2,+gfni", "gfni")])
def test_lesser_cpus_choose_their_own_path(features, path, tmp_path):
    if path not in simd.PATHS:
        pytest.skip(f"this CPU has no {path}")
    here = {}
    exec(ENCODE, here)
    cpu = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert run_python(ENCODE + "print(answer)", **cpu) == [path, here["answer"].split()[1]]
