"""Which vector instructions this CPU has. Each set is a path, and all paths give the same results."""

import llvmlite.binding
from numba import config
from numba.core.codegen import get_host_cpu_features

FEATURES = frozenset((get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES).split(","))
_NEEDS = {"gfni": {"+gfni", "+avx2"}, "avx2": {"+avx2"}, "ssse3": {"+ssse3"}}


def _usable() -> tuple[str, ...]:
    # Every 64-bit ARM has NEON, though LLVM may not list it. Python's own build decides, as under Rosetta.
    if llvmlite.binding.get_process_triple().startswith(("aarch64-", "arm64-")):
        return "neon", "portable"
    supported = [path for path, needs in _NEEDS.items() if needs <= FEATURES]
    return (*supported, "portable")


PATHS = _usable()  # the fastest first


def kernel_path() -> str:
    """Name the vector instructions in use for fields up to GF(2^16). They change the speed, and never a result.

    Returns
    -------
    str
        "gfni", "avx2", "ssse3" or "neon"; or "portable" if this CPU has none of them.

    Examples
    --------
    >>> kernel_path() in ("gfni", "avx2", "ssse3", "neon", "portable")
    True
    """
    return PATHS[0]


def vector_bytes(path: str) -> int:
    return {"gfni": 64 if "+avx512bw" in FEATURES else 32, "avx2": 32, "ssse3": 16, "neon": 16}[path]
