"""Digests of all that goes into machine code. They stand in the names of the cache's files.

Numba by itself notices a change only in a kernel's own file, and not in a helper or a constant from another.
"""

import hashlib
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


# This folder writes machine code in ways that cannot be followed from a kernel, so all of it counts for each.
FOLDER_DIGEST = _digest(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def kernel_digest(kernel: Callable[..., Any]) -> str:
    """The digest of a kernel and all that it uses. Call this only once its helpers are defined."""
    # Any named tuple of ours may be an argument, and the machine code finds its fields by their places.
    tuples = [kind for kind in tuple.__subclasses__() if kind.__module__.startswith("codec.")]
    fields = sorted((kind.__name__, getattr(kind, "_fields", ())) for kind in tuples)
    line = kernel.__code__.co_firstlineno  # Numba starts a new file when a kernel has moved
    return _digest(repr([FOLDER_DIGEST, fields, line, *_contents(kernel, {}, [])]).encode())


def _contents(value: Any, names: dict[str, Any], seen: list[FunctionType]) -> Iterator[object]:
    """What the compiler takes from a value. `names` are the globals of the function that uses it."""
    if value is None or isinstance(value, int | float | str | bytes | np.generic):
        yield value
    elif isinstance(value, tuple):
        yield len(value)
        for item in value:
            yield from _contents(item, names, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames
        used = tuple(names[name] for name in value.co_names if name in names)
        yield from _contents((value.co_consts, used), names, seen)
    elif isinstance(value, FunctionType) and value in seen:
        yield seen.index(value)
    elif isinstance(value, FunctionType) and not value.__module__.startswith("codec.kernels."):
        seen.append(value)
        enclosed = tuple(cell.cell_contents for cell in value.__closure__ or ())
        yield from _contents((value.__code__, value.__defaults__, enclosed), value.__globals__, seen)
    elif value is np or getattr(value, "__module__", "").startswith("codec.kernels."):
        yield value.__name__
    else:
        raise TypeError(f"a kernel uses {value!r}, and its cache would not notice a change in that")
