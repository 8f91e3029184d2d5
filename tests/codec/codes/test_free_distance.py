"""Free distances against textbooks and brute force."""

import itertools

import numpy as np
import pytest

from codec import Code1D
from codec.algebra.minors import MAX_WORK


def octal_code(*entries):
    powers = [[f"D^{power}" for power in range(entry.bit_length()) if entry >> power & 1] for entry in entries]
    return Code1D.from_text(", ".join(map(" + ".join, powers)), "GF(2)")


@pytest.mark.parametrize(
    ("entries", "distance"),
    [
        ((0o171, 0o133), 10),
        ((0o53, 0o75), 8),
        ((0o13, 0o15, 0o17), 10),
        ((0o133, 0o171, 0o165), 15),
        ((0o561, 0o753), 12),
    ],
)
def test_textbook_codes(entries, distance):
    code = octal_code(*entries)
    assert code.free_distance() == distance
    lightest = min(
        sum(binary_product(message, entry).bit_count() for entry in entries) for message in range(1, 1 << 12, 2)
    )
    assert lightest == distance


def binary_product(a, b):
    product = 0
    for power in range(b.bit_length()):
        product ^= (b >> power & 1) * a << power
    return product


@pytest.mark.parametrize(("bits", "memory", "k"), list(itertools.product([1, 2], [0, 1, 2], [1, 2])))
def test_the_trellis_and_the_search_agree(bits, memory, k):
    rng = np.random.default_rng([bits, memory, k])
    for _ in range(5):
        generator = rng.integers(1 << bits, size=(memory + 1, 3, k))
        generator[0, :k] = np.identity(k)
        code = Code1D(generator, bits)
        if code.is_right_prime():
            assert code.free_distance() == code._trellis_distance() == code._search_distance(MAX_WORK)


def test_a_short_search_is_preferred_to_a_large_trellis(monkeypatch):
    monkeypatch.delattr(Code1D, "_trellis_distance")
    assert Code1D.from_text("1 + z + z^2, 1 + 2 z + 3 z^2", 8).free_distance() == 6
