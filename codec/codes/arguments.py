"""Checks on the options, dimensions and matrices that callers pass in."""

import functools
from collections.abc import Callable, Collection
from typing import Any, TypeVar, cast

import numpy as np

from codec.algebra.fields import Field, FieldLike, as_field, is_galois

MAX_COEFFICIENTS = 1 << 16  # in one generator
MAX_MEMORY = 64  # in each direction


Function = TypeVar("Function", bound=Callable[..., Any])


def with_python_integers(function: Function) -> Function:
    """Pass NumPy integers on as Python's, since sums and powers of small ones overflow."""

    def plain(value: Any) -> Any:
        return int(value) if isinstance(value, np.integer) else value

    @functools.wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        return function(*map(plain, arguments), **{name: plain(value) for name, value in options.items()})

    return cast(Function, call)


def check_choice(name: str, value: str, allowed: Collection[str]) -> None:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")


def check_parameters(n: int, k: int, mu1: int, mu2: int) -> None:
    """Refuse impossible or oversized dimensions, before anything of that size is built."""
    if not n > k >= 1:
        raise ValueError(f"a code needs n > k >= 1, got n={n} and k={k}")
    if not (0 <= mu1 <= MAX_MEMORY and 0 <= mu2 <= MAX_MEMORY):
        raise ValueError(f"each memory must be from 0 to {MAX_MEMORY}, got {mu1} and {mu2}")
    count = (mu1 + 1) * (mu2 + 1) * n * k
    if count > MAX_COEFFICIENTS:
        raise ValueError(
            f"the generator would have {count:,} coefficients and the limit is {MAX_COEFFICIENTS:,}: "
            "lower the memory, n or k"
        )


def check_parameters_1d(n: int, k: int, mu: int) -> None:
    """As `check_parameters`, for a code with one memory."""
    if mu > MAX_MEMORY:
        raise ValueError(f"a 1D code's memory, its highest power of z, may be {MAX_MEMORY} at most, got {mu}")
    check_parameters(n, k, 0, mu)


def check_not_transposed(n: int, k: int) -> None:
    """Most textbooks write G as k x n."""
    if n < k:
        raise ValueError(
            f"a code needs n > k >= 1, got n={n} and k={k}. The last two axes must be n x k: "
            "if yours are k x n, transpose them with numpy.swapaxes(generator, -1, -2)"
        )


def check_not_masked(values: Any, name: str) -> None:
    if np.ma.is_masked(values):
        raise ValueError(
            f"{name} has masked places, but only a received word can have erasures: "
            f"give those places a value, as with {name}.filled(0)"
        )


def read_matrix(values: Any, field: FieldLike, name: str, axes: str) -> tuple[Field, np.ndarray]:
    """The field, and a checked copy of the coefficients, of a polynomial matrix from a caller.

    `axes` is the shape in words, such as "(mu+1, n, k)".
    """
    check_not_masked(values, name)
    if field is None and not is_galois(values):
        raise TypeError(f"{name} must be a galois array, or come with field=N; got {type(values).__name__}")
    found = as_field(type(values) if field is None else field)
    if not isinstance(values, np.ndarray):
        values = np.array(values, dtype=object)
    if values.ndim != axes.count(",") + 1 or values.size == 0:
        raise ValueError(f"{name} must have shape {axes}, got {values.shape}")
    return found, found.symbols(values, name).astype(found.coefficient_dtype)


def check_not_negative(**counts: int) -> None:
    for name, count in counts.items():
        if count < 0:
            raise ValueError(f"{name} must be 0 or more, got {count}")
