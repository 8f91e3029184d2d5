"""Every kernel path against galois. `.ci/run` runs this file on emulated arm64 as well."""

import functools
import platform
import re

import galois
import numba
import numpy as np
import pytest

import codec
from codec.algebra.fields import Field
from codec.kernels import paths, routines, simd
from codec.kernels.tables import CompiledField
from tests.reference import convolve, determined

from .processes import ENCODE, run_python

IS_ARM = platform.machine().lower() in ("aarch64", "arm64")
LENGTHS = (1, 3, 15, 16, 17, 31, 32, 33, 63, 64, 65, 97, 127, 129, 192, 193, 256, 257, 449, 1001)


def check_against_galois(path, bits):
    field, random = galois.GF(2**bits), np.random.default_rng(bits)
    dense, sparse = field.Random((2, 5, 3, 2), low=1, seed=random), field.Random((2, 3, 3, 2), low=1, seed=random)
    sparse[1, 1:, 0], sparse[0, 1, 1], sparse[:, :, 2, 1] = 0, 0, 0
    for generator in (dense, sparse):
        code = codec.Code(generator, Field(int(field.irreducible_poly), path))
        message = field.Random((3, 14, 2, max(LENGTHS)), seed=random)
        expected, erased = convolve(generator, message), random.random((4, 14 + code.mu2, 3)) < 0.3
        known = determined(generator, erased, (3, 14, 2))
        assert known.mean() > 0.5
        for lanes in LENGTHS:
            word = code.encode(message[..., :lanes])
            assert np.array_equal(word, expected[..., :lanes]), lanes
            word[erased] = 0
            out = codec.decode(code, word, erased)
            assert np.array_equal(out.known, known)
            assert np.array_equal(out.message[known], message[known][..., :lanes]), lanes


@pytest.mark.parametrize("bits", [4, 8, 11, 16])
@pytest.mark.parametrize("path", paths.PATHS)
def test_path_agrees_with_galois_at_every_length(path, bits):
    check_against_galois(path, bits)


def affine_in_plain_llvm(self, name, vector, matrix, constant):
    """Intel's definition: bit i of a result byte is the parity of the byte and row 7 - i of its word's matrix."""
    builder, kind = self._builder, vector.type
    assert (name, constant.constant) == (f"llvm.x86.vgf2p8affineqb.{8 * kind.count}", 0)
    result = kind(None)
    for bit in range(8):
        rows = simd.ir.VectorType(simd.ir.IntType(32), kind.count)([i // 8 * 8 + 7 - bit for i in range(kind.count)])
        parity = builder.and_(vector, builder.shuffle_vector(matrix, matrix, rows))
        for shift in (4, 2, 1):
            parity = builder.xor(parity, builder.lshr(parity, kind([shift] * kind.count)))
        result = builder.or_(
            result, builder.shl(builder.and_(parity, kind([1] * kind.count)), kind([bit] * kind.count))
        )
    return result


@pytest.mark.slow
@pytest.mark.skipif(IS_ARM, reason="GFNI is x86's")
@pytest.mark.parametrize(("bits", "features"), [(8, set()), (16, {"+avx512bw"})])
def test_the_gfni_path_with_its_instruction_spelt_out(bits, features, monkeypatch):
    """So that it is checked, at both widths, on CPUs without it too."""
    uncached = functools.cache(routines.routine.__wrapped__)
    monkeypatch.setattr(simd.Emitter, "_call", affine_in_plain_llvm)
    monkeypatch.setattr(paths, "FEATURES", features)
    monkeypatch.setattr(
        routines, "compiled_routine", lambda body, count, _: numba.cfunc(numba.void(*[numba.int64] * count))(body)
    )
    monkeypatch.setattr("codec.kernels.tables.routine", uncached)
    monkeypatch.setattr("codec.algebra.fields._compiled_field", functools.cache(CompiledField))
    check_against_galois("gfni", bits)


@pytest.mark.slow
@pytest.mark.skipif(IS_ARM, reason="for x86")
@pytest.mark.parametrize(
    ("features", "path"), [("", "portable"), ("+ssse3", "ssse3"), ("+avx,+avx2", "avx2"), ("+avx,+avx2,+gfni", "gfni")]
)
def test_lesser_cpus_choose_their_own_path(features, path, tmp_path):
    if path not in paths.PATHS:
        pytest.skip(f"this CPU has no {path}")
    here = {}
    exec(ENCODE, here)
    cpu = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features, "NUMBA_CACHE_DIR": str(tmp_path)}
    assert run_python(ENCODE + "print(answer)", **cpu) == [path, here["answer"].split()[1]]


@pytest.mark.skipif(not IS_ARM, reason="for arm64")
@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("name", routines.ARGUMENTS)
def test_neon_looks_up_with_tbl_and_keeps_its_sums_in_registers(name, wide):
    assert codec.kernel_path() == "neon"
    body = routines._vector(name, "neon", wide)
    assembly = numba.cfunc(numba.void(*[numba.int64] * routines.ARGUMENTS[name]))(body)._library.get_asm_str()
    loops = [
        loop for _, loop in re.findall(r"^(\.?LBB\w+):\n((?:\t.*\n)*?)\t(?:b\.\w+\t|cbn?z\t\w+, )\1\n", assembly, re.M)
    ]
    loops = [loop for loop in loops if "\ttbl" in loop]
    assert len(loops) >= {"add_scaled": 1, "sum_packets": 2, "sum_group": len(simd.RUNS)}[name]
    for loop in loops:
        assert "[sp" not in loop
        assert name == "add_scaled" or not re.search(r"\tst\w+\t", loop)  # nothing is stored until a sum is whole
