"""The fields GF(2^N), and the border between galois arrays and our plain ones.

galois defines the fields. It is imported only when needed, as it takes seconds to start, and
called only under one lock, as it is not thread-safe. All arithmetic runs on our own tables.
"""

import contextlib
import functools
import hashlib
import importlib
import operator
import re
import threading
from dataclasses import dataclass
from typing import Any

import numpy as np

from codec.kernels.arithmetic import Arithmetic
from codec.kernels.bigfield import BigField
from codec.kernels.disk_cache import forgiving_caches
from codec.kernels.paths import kernel_path
from codec.kernels.steps import give_way
from codec.kernels.tables import CompiledField, Tables

from .moduli import first_generator, is_irreducible, polynomial_from_text, polynomial_text

MAX_BITS = 10_000  # galois tabulates irreducible polynomials up to here
MAX_COMPILED_BITS = 16  # larger fields have no tables, and run in plain Python

# galois's own choices for the fields that the page offers; a test holds them to it.
_COMMON_MODULI = {1: 0b11, 2: 0b111, 4: 0x13, 8: 0x11D, 16: 0x1002D, 521: 1 << 521 | 1 << 32 | 1}
_LAST_CONWAY_BITS = 92  # the table of Conway polynomials has gaps above this
_TRIAL_DIVISORS = 10**6  # primes up to here are tried as factors of 2^N - 1
_MOST_BITS_TO_SEARCH = 600  # for a primitive element, while a caller waits
_galois_lock = threading.RLock()
_big_field = functools.lru_cache(maxsize=16)(BigField)
_compiled_field = functools.lru_cache(maxsize=16)(CompiledField)

FieldLike = Any  # N, a name such as "GF(16)", a galois field class, or a Field


@dataclass(frozen=True)
class Field:
    """GF(2^N) modulo an irreducible polynomial, on the kernel path `path`."""

    modulus: int
    path: str = kernel_path()

    def __str__(self) -> str:
        return f"GF(2^{self.bits})"

    @property
    def full_name(self) -> str:
        """With the modulus, unless that is the default."""
        return str(self) if self.has_default_modulus else f"{self} modulo {self.modulus:#x}"

    @property
    def spelled_out(self) -> str:
        """Such as "GF(2^6) mod x^6 + x + 1"."""
        return "GF(2)" if self.bits == 1 else f"{self} mod {polynomial_text(self.modulus)}"

    @property
    def has_default_modulus(self) -> bool:
        return self.modulus == _default_modulus(self.bits)

    @property
    def bits(self) -> int:
        return self.modulus.bit_length() - 1

    @property
    def is_compiled(self) -> bool:
        return self.bits <= MAX_COMPILED_BITS

    @property
    def dtype(self) -> np.dtype:
        """Of symbols, as callers get them."""
        return symbol_dtype(self.bits)

    @property
    def coefficient_dtype(self) -> np.dtype:
        return np.dtype(np.uint16 if self.is_compiled else object)

    @property
    def arithmetic(self) -> Arithmetic:
        """What kernels take as their first argument."""
        return self.compiled.tables if self.is_compiled else _big_field(self.modulus)

    @property
    def compiled(self) -> CompiledField:
        """For N <= 16."""
        return _compiled_field(self.modulus, self.path)

    def zeros(self, *shape: int) -> np.ndarray:
        return np.zeros(shape, self.coefficient_dtype)

    def identity(self, size: int) -> np.ndarray:
        return np.identity(size, np.uint16).astype(self.coefficient_dtype)

    def multiply(self, a: Any, b: Any) -> np.ndarray:
        """Elementwise product, with broadcasting."""
        arithmetic = self.arithmetic
        if isinstance(arithmetic, Tables):
            return arithmetic.exp[arithmetic.log[a] + arithmetic.log[b]]
        give_way()
        return np.frompyfunc(arithmetic.multiply, 2, 1)(a, b)

    def draw_nonzero(self, shape: tuple[int, ...], label: str) -> np.ndarray:
        """Pseudo-random nonzero elements that depend on `label` alone, on any machine and in any release."""
        size = self.bits // 8 + 8  # bytes for each draw; the spare ones make the remainder all but uniform
        count = int(np.prod(shape))
        stream = hashlib.shake_128(label.encode()).digest(size * count)
        draws = (int.from_bytes(stream[i * size : (i + 1) * size]) for i in range(count))
        values = [1 + draw % ((1 << self.bits) - 1) for draw in draws]
        return np.array(values, self.coefficient_dtype).reshape(shape)

    def symbols(self, values: Any, name: str, unread: np.ndarray | None = None) -> np.ndarray:
        """`values` as a contiguous array of checked symbols: uint8, uint16, or objects for N > 16.

        `unread` marks places, over the leading axes, that may hold anything.
        """
        if is_galois(values) and as_field(type(values)).modulus != self.modulus:
            raise ValueError(
                f"{name} is over {type(values).name} modulo {int(type(values).irreducible_poly):#x}, "
                f"but the code is over {self} modulo {self.modulus:#x}"
            )
        array = np.asarray(values)
        if array.dtype.kind not in "iuO":
            raise TypeError(f"{name} must hold integers, got dtype {array.dtype}")
        if not self._surely_holds(array):
            if unread is not None:
                array = array.copy()
                array[unread] = 0
            if array.dtype == object:
                try:
                    array = np.frompyfunc(operator.index, 1, 1)(array)
                except TypeError as error:
                    raise TypeError(f"{name} must hold integers: {error}") from None
            extremes = (int(array.min()), int(array.max())) if array.size else ()
            for extreme in extremes:
                if not 0 <= extreme < 1 << self.bits:
                    raise ValueError(f"{name} holds {extreme}, outside {self}: 0 to 2^{self.bits} - 1")
        return np.ascontiguousarray(array, self.dtype if self.is_compiled else object)

    def _surely_holds(self, array: np.ndarray) -> bool:
        """The quick check: unsigned integers whose type, or else whose largest value, fits the field."""
        if array.dtype.kind != "u":
            return False
        return 8 * array.itemsize <= self.bits or int(array.max(initial=0)) < 1 << self.bits

    def like(self, symbols: np.ndarray, model: Any) -> np.ndarray:
        """`symbols` as a galois array if `model` is one, else as NumPy integers."""
        if not is_galois(model):
            return symbols.astype(self.dtype, copy=False)
        field = type(model)
        dtype = symbols.dtype if symbols.dtype in field.dtypes else field.dtypes[0]
        with _galois_lock:
            return symbols.astype(dtype, copy=False).view(field)

    def to_galois(self, values: np.ndarray) -> Any:
        """A galois array with a copy of `values`."""
        with _galois_lock:
            galois = _galois()
            if self.bits == 1:
                field = galois.GF(2)
            elif self.bits <= _LAST_CONWAY_BITS:
                modulus = None if self.has_default_modulus else self.modulus
                mode = "python-calculate" if self.bits == 63 else None  # galois's compiled products overflow there
                field = galois.GF(2, self.bits, irreducible_poly=modulus, compile=mode)
            else:  # galois's own check would try to factor 2^N - 1, and might never end
                generator = _generator(self.modulus)
                field = galois.GF(
                    2, self.bits, irreducible_poly=self.modulus, primitive_element=generator, verify=False
                )
            return field(values.tolist())


def symbol_dtype(bits: int) -> np.dtype:
    """The smallest that holds every element of GF(2^bits)."""
    return np.min_scalar_type((1 << bits) - 1)


def is_galois(values: Any) -> bool:
    return hasattr(type(values), "irreducible_poly")


def as_field(field: FieldLike) -> Field:
    """The Field for N, a name or a galois field class. Unless a modulus is named, it is galois's default."""
    if isinstance(field, Field):
        return field
    if hasattr(field, "irreducible_poly"):
        if field.characteristic != 2:
            raise ValueError(f"the field must be GF(2^N), got {field.name}")
        with _galois_lock:
            return Field(int(field.irreducible_poly))
    modulus = None
    if isinstance(field, str):
        size, *modulus_text = re.split("mod(?:ulo)?", field, maxsplit=1)
        bits = _field_bits(size)
        modulus = polynomial_from_text(modulus_text[0], MAX_BITS) if modulus_text else None
    else:
        bits = operator.index(field)
    if not 1 <= bits <= MAX_BITS:
        raise ValueError(f"GF(2^N) needs N from 1 to {MAX_BITS:,}, got {bits}")
    if modulus is not None and modulus.bit_length() != bits + 1:
        raise ValueError(f"the modulus of GF(2^{bits}) must have degree {bits}, got {polynomial_text(modulus):.60}")
    if modulus is None or bits == 1:  # x and x + 1 give the same GF(2)
        return Field(_default_modulus(bits))
    return field_with_modulus(modulus)


def modulus_degree(text: str) -> int:
    return polynomial_from_text(text, MAX_BITS).bit_length() - 1


def _field_bits(name: str) -> int:
    """The N of a name such as "GF(16)" or "GF(2^4)"."""
    match = re.fullmatch(r"GF\(([0-9]{1,3100})(?:(?:\^|\*\*)([0-9]{1,9}))?\)", "".join(name.split()), re.IGNORECASE)
    if match is None:
        raise ValueError(
            f'a field is a number N for GF(2^N), or a name such as "GF(16)" or "GF(2^4) mod x^4 + x + 1"; '
            f"got {name!r:.40}"
        )
    base, exponent = int(match[1]), int(match[2] or 1)
    if base.bit_count() != 1 or base == 1 or exponent == 0:
        raise ValueError(
            f"{match[0]:.40} is not supported: the size must be 2, 4, 8, 16 or a higher power of 2, "
            "as only the fields GF(2^N) are built"
        )
    return (base.bit_length() - 1) * exponent


def primitive_element(field: FieldLike) -> int:
    """galois's primitive element of the field, found without galois where it is known."""
    if hasattr(field, "primitive_element"):
        with _galois_lock:
            return int(field.primitive_element)
    found = as_field(field)
    if found.bits == 1:
        return 1
    if found.modulus in _COMMON_MODULI.values():
        return 0b10
    if found.bits > _MOST_BITS_TO_SEARCH:
        raise ValueError(
            f"above GF(2^{_MOST_BITS_TO_SEARCH}) the primitive element takes too long to find: write 2 for x, "
            "or give the field as a galois class"
        )
    return _generator(found.modulus)


@functools.lru_cache(maxsize=16)
def field_with_modulus(modulus: int) -> Field:
    """The Field for a polynomial from outside, which is checked."""
    if not is_irreducible(modulus):
        raise ValueError(f"the polynomial {modulus:#x} is not irreducible, so it defines no field")
    return Field(modulus)


@functools.cache
def _galois() -> Any:
    with forgiving_caches():  # it loads kernels of its own
        return importlib.import_module("galois")


@functools.lru_cache(maxsize=64)
def _default_modulus(bits: int) -> int:
    if bits in _COMMON_MODULI:
        return _COMMON_MODULI[bits]
    with _galois_lock:
        galois = _galois()
        if bits <= _LAST_CONWAY_BITS:
            return int(galois.conway_poly(2, bits))
        return int(galois.irreducible_poly(2, bits, terms="min"))


@functools.lru_cache(maxsize=16)
def _generator(modulus: int) -> int:
    """Proven primitive if 2^N - 1 is prime or galois's table factors it; else tested on the prime factors at hand."""
    bits = Field(modulus).bits
    order = (1 << bits) - 1
    primes = {prime for prime in _galois().primes(_TRIAL_DIVISORS) if order % prime == 0}
    divisors = [part for part in range(2, bits + 1) if bits % part == 0]
    for part in divisors:  # 2^part - 1 divides 2^N - 1
        # The table is private to galois. Its public `factors` would search without end for a number that is not in it.
        with contextlib.suppress(LookupError, ImportError, AttributeError):
            table = importlib.import_module("galois._databases").PrimeFactorsDatabase()
            primes.update(table.fetch((1 << part) - 1)[0])
    return first_generator(modulus, primes)
