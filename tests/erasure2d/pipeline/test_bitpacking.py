"""Bytes to symbols and back."""

import numpy as np
import pytest

from erasure2d.pipeline import bitpacking
from tests.erasure2d.scenes import noise


@pytest.mark.parametrize("bits", [1, 3, 4, 8, 12, 16, 17, 40, 64, 65, 521])
@pytest.mark.parametrize("size", [1, 6, 7, 150])
@pytest.mark.parametrize("piece", [1, 2**20])
def test_one_bit_packing_rule(bits, size, piece, monkeypatch):
    monkeypatch.setattr(bitpacking, "_PIECE_BITS", piece)
    packets = noise((5, size))
    symbols = bitpacking.from_bytes(packets, bits)
    for packet, row in zip(packets, symbols, strict=True):
        stream = "".join(f"{byte:08b}" for byte in packet)
        assert row.tolist() == [int(stream[i : i + bits].ljust(bits, "0"), 2) for i in range(0, len(stream), bits)]
    assert np.array_equal(bitpacking.to_bytes(symbols, bits, size), packets)
