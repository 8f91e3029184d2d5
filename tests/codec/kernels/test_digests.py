"""No edit may run stale machine code, and no stale file may stay."""

import shutil
import sys
from pathlib import Path

import pytest

from codec.kernels.digests import kernel_digest
from codec.kernels.disk_cache import remove_files_but

from .processes import ROOT, run_python

SOURCE = """
STEP = (1, 2.0)
UNUSED = 5
def first(x): return x + 1
def second(x): return x + 2
def inner(x, by=3): return x * by + STEP[1] + (lambda: first(x))()
def outer(x): return inner(x) + x.real
def enclosing(shift): return lambda x: x << shift
shifted = enclosing(4)
again = first
def kernel(x): return outer(x) + second(x) + again(x) + shifted(x)
"""


def digest_of(source):
    names = {"__name__": "example"}
    exec(source, names)
    return kernel_digest(names["kernel"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2.0", "2"),
        ("x + 1", "x + 7"),
        ("x * by", "x - by"),
        ("by=3", "by=4"),
        ("x.real", "x.imag"),
        ("enclosing(4)", "enclosing(5)"),
        ("again = first", "again = second"),
    ],
)
def test_all_that_a_kernel_uses_counts(old, new):
    assert digest_of(SOURCE.replace(old, new)) != digest_of(SOURCE)


def test_what_a_kernel_does_not_use_does_not_count():
    assert digest_of(SOURCE.replace("UNUSED = 5", "UNUSED = 6  # a comment")) == digest_of(SOURCE)


def test_a_value_that_cannot_be_followed_is_refused():
    with pytest.raises(TypeError, match="math"):
        digest_of("import math\ndef kernel(): return math.pi")


def test_only_stale_files_go_and_one_that_is_held_stops_nothing(tmp_path, monkeypatch):
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    old, new = "0" * 12, "f" * 12
    stale = {f"a.f_{old}-1.{python}.nbi", f"a.f_{old}-1.{python}.1.nbc"}
    held = f"a.a_{old}-1.{python}.nbi"
    kept = {held, f"a.f_{new}-1.{python}.nbi", f"a.f_{old}-1.py27.nbi", f"other.f-1.{python}.nbi", "a.pyc"}
    for name in stale | kept:
        (tmp_path / name).touch()
    unlink = Path.unlink

    def refuse_held(path):
        if path.name == held:
            raise PermissionError
        unlink(path)

    monkeypatch.setattr(Path, "unlink", refuse_held)
    remove_files_but({new}, {str(tmp_path), str(tmp_path / "gone")})
    assert {path.name for path in tmp_path.iterdir()} == kept


PROBE = """
from codec.kernels.jit import compiled
from .probe_helper import scaled
@compiled
def probe(pair): return scaled(pair.a) + pair.b
"""
HELPER = """
from codec.kernels.jit import helper
from .probe_data import SCALE
@helper
def scaled(x): return x * SCALE
"""
DATA = """
from typing import NamedTuple
SCALE = 10
Pair = NamedTuple("Pair", [("a", int), ("b", int)])
"""


@pytest.mark.slow
def test_upgrades_compile_what_they_change_and_leave_no_old_files(tmp_path):
    codec = shutil.copytree(ROOT / "codec", tmp_path / "codec", ignore=shutil.ignore_patterns("__pycache__"))
    for name, source in {"probe": PROBE, "probe_helper": HELPER, "probe_data": DATA}.items():
        (codec / f"{name}.py").write_text(source)

    def run_after(file, old, new):
        """The kernel's answer, and how often it and a routine were compiled."""
        source = (codec / file).read_text(encoding="utf-8")
        assert old in source
        (codec / file).write_text(source.replace(old, new, 1), encoding="utf-8")
        answer = run_python(
            f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n"
            "from codec.probe import probe; from codec.probe_data import Pair\n"
            "from codec.kernels.routines import routine; loop = routine('add_scaled', 'portable', True)\n"
            "print(probe(Pair(a=1, b=2)), len(probe.stats.cache_misses), 1 - loop.cache_hits)",
            NUMBA_CACHE_DIR=str(tmp_path / "cache"),
            PYTHONDONTWRITEBYTECODE="1",
        )
        assert len(list(tmp_path.rglob("*.nb[ci]"))) == 4  # an index and data, for the kernel and the routine
        return answer

    assert run_after("__init__.py", "\ncache_kernels()", "from . import probe\ncache_kernels()") == ["12", "1", "1"]
    assert run_after("codes/text/tokens.py", "\nimport", "\n# a comment\nimport") == ["12", "0", "0"]
    assert run_after("probe_data.py", "10", "20") == ["22", "1", "0"]
    assert run_after("probe_helper.py", "x *", "x +") == ["23", "1", "0"]
    assert run_after("probe_data.py", '("a", int), ("b", int)', '("b", int), ("a", int)') == ["23", "1", "0"]
    assert run_after("kernels/simd.py", "\nfrom", "\nEDITED = 1\nfrom") == ["23", "1", "1"]
