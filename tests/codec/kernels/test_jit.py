"""How kernels are cached."""

from .processes import ENCODE, run_python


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
