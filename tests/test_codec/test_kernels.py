"""Every kernel path against galois, and how kernels are cached."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import galois
import numpy as np
import pytest

import codec
from codec.algebra.fields import Field, as_field
from codec.kernels import simd
from tests.reference import convolve

ROOT = Path(__file__).parents[2]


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


ENCODE = """
import numpy as np, codec, codec.kernels.simd
message = np.random.default_rng(0).integers(0, 65536, (3, 3, 1, 333), dtype=np.uint16)
words = codec.systematic_code(2, 1, 1, 1, 16).encode(message), codec.default_code().encode(message & 255)
answer = f"{codec.kernels.simd.PATHS[0]} {sum(int(word.sum()) for word in words)}"
"""


def run_python(source, **environment):
    done = subprocess.run(
        [sys.executable, "-c", source], cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize(("features", "path"), [("", "portable"), ("+avx,+avx2", "avx2"), ("+avx,+avx2,+gfni", "gfni")])
def test_lesser_cpus_choose_their_own_path(features, path, tmp_path):
    if path not in simd.PATHS:
        pytest.skip(f"this CPU has no {path}")
    here = {}
    exec(ENCODE, here)
    cpu = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert run_python(ENCODE + "print(answer)", **cpu) == [path, here["answer"].split()[1]]


def test_kernels_run_where_no_cache_can_be_written():
    refuse = (
        "import numba.core.caching as c\n"
        "def refuse(self): raise OSError('read-only')\n"
        "c._CacheLocator.ensure_cache_path = refuse\n"
    )
    assert run_python(refuse + ENCODE + "print(codec.codes.encoder._encode.stats.cache_path)") == ["None"]


def test_a_second_process_compiles_nothing():
    run_python("import codec.warmup; codec.warmup.warm_up()")
    second = "from codec import warmup; from codec.kernels import jit; print(jit.must_compile()); warmup.warm_up()\n"
    assert run_python(second + "print(sum(len(d.stats.cache_misses) for d in jit._dispatchers))") == ["False", "0"]


@pytest.mark.parametrize("bits", [4, 8, 16, 521])
def test_built_in_polynomials_are_those_of_galois(bits):
    expected = galois.conway_poly(2, bits) if bits < 93 else galois.irreducible_poly(2, bits, terms="min")
    assert as_field(bits).modulus == int(expected)


@pytest.mark.parametrize("bits", [17, 63, 64, 521])
def test_large_field_arithmetic(bits):
    field = as_field(bits)
    modulus, (a, b) = galois.Poly.Int(field.modulus), field.draw_nonzero((2, 8), "test")
    assert field.multiply(a, b).tolist() == [
        int(galois.Poly.Int(x) * galois.Poly.Int(y) % modulus) for x, y in zip(a, b, strict=True)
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
