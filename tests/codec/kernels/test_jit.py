"""How kernels are cached."""

import os

import pytest

from .processes import ENCODE, run_python


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written():
    refuse = (
        "import numba.core.caching as c\n"
        "def refuse(self): raise OSError('read-only')\n"
        "c._CacheLocator.ensure_cache_path = refuse\n"
    )
    assert run_python(refuse + ENCODE + "print(codec.codes.encoder._encode.stats.cache_path)") == ["None"]


@pytest.mark.slow
def test_a_second_process_compiles_nothing():
    run_python("import codec.warmup; codec.warmup.warm_up()")
    second = "from codec import warmup; from codec.kernels import jit; print(jit.must_compile()); warmup.warm_up()\n"
    assert run_python(second + "print(sum(len(d.stats.cache_misses) for d in jit._dispatchers))") == ["False", "0"]


@pytest.mark.slow
def test_empty_or_cut_cache_files_are_compiled_again(tmp_path):
    source = "import codec; print(codec.default_code().encode([[[[1]]]]).sum(), codec.default_code().field.order)\n"
    source += "print(sum(len(d.stats.cache_misses) for d in codec.kernels.jit._dispatchers) > 0)"
    assert run_python(source, NUMBA_CACHE_DIR=str(tmp_path)) == ["3253", "256", "True"]
    for number, index in enumerate(sorted(tmp_path.rglob("*.nbi"))):  # galois's too
        path = next(index.parent.glob(f"{index.stem}.*.nbc")) if number % 3 == 0 else index
        os.truncate(path, path.stat().st_size // 2 if number % 2 else 0)
    assert run_python(source, NUMBA_CACHE_DIR=str(tmp_path)) == ["3253", "256", "True"]
    assert run_python(source, NUMBA_CACHE_DIR=str(tmp_path)) == ["3253", "256", "False"]


@pytest.mark.medium
def test_a_numba_that_has_moved_its_cache_runs_with_the_plain_one():
    move = """
import numba.core.caching, numba.core.ccallback, numba.core.dispatcher
modules = numba.core.dispatcher, numba.core.ccallback
for module, method in zip(modules, (modules[0].Dispatcher.enable_caching, modules[1].CFunc.enable_caching)):
    module.MovedCache = vars(module).pop("FunctionCache")
    names = tuple(name.replace("FunctionCache", "MovedCache") for name in method.__code__.co_names)
    method.__code__ = method.__code__.replace(co_names=names)
del numba.core.caching.FunctionCache
"""
    report = "print(answer, type(codec.codes.encoder._encode._cache).__name__)"
    *answer, cache = run_python(ENCODE + report)
    assert cache == "ForgivingCache"
    assert run_python(move + ENCODE + report) == [*answer, "FunctionCache"]
