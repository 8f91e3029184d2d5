"""Encoding beside Intel's ISA-L, from the build in pyeclib's wheel: python -m benchmarks.isal

Both sides fill a new array with data and parity, on one thread. ISA-L's tables are made beforehand.
It is called once a block, so it is timed both as Python calls it and net of the same calls with nothing to do.
"""

import ctypes
import importlib.util
import statistics
from collections.abc import Callable
from pathlib import Path

import galois
import numpy as np

import codec
from channel import RandomLoss

from .harness import timed

CASES = ((64, 64, 192, 201), (128, 184, 1536, 15))  # rows, columns, bytes in a packet, runs
BLOCKS = (32, 127)  # data packets, and as many of parity
SEEDS = 100


def library() -> ctypes.CDLL:
    spec = importlib.util.find_spec("pyeclib")
    assert spec is not None
    assert spec.origin is not None
    found = ctypes.CDLL(str(next(Path(spec.origin).parents[1].glob("pyeclib*/*isal*"))))
    found.ec_encode_data.argtypes = [ctypes.c_int] * 3 + [ctypes.c_void_p] * 3
    return found


def with_isal(packets: np.ndarray, k: int) -> Callable[[int], np.ndarray]:
    """An encoder of (count, bytes) in whole blocks. Its argument is k, or 0 for the same calls with nothing to do."""
    isal = library()
    size = packets.shape[1]
    blocks = len(packets) // k
    matrix = np.zeros((2 * k, k), np.uint8)
    tables = np.zeros(32 * k * k, np.uint8)
    isal.gf_gen_cauchy1_matrix(matrix.ctypes, 2 * k, k)
    isal.ec_init_tables(k, k, matrix[k:].ctypes, tables.ctypes)
    data = packets[: blocks * k].reshape(blocks, k, size)
    places = np.arange(2 * blocks * k) * size
    pointers = np.empty_like(places)
    starts = [pointers.ctypes.data + 16 * k * block for block in range(blocks)]  # 2k pointers of 8 bytes each
    tables_at = tables.ctypes.data

    def encode(rows: int) -> np.ndarray:
        word = np.empty((blocks, 2 * k, size if rows else 0), np.uint8)
        np.add(places, word.ctypes.data, out=pointers)
        for block, start in enumerate(starts):
            word[block, :k] = data[block, :, : word.shape[2]]  # block by block, so that it is still in the cache
            isal.ec_encode_data(size, k, rows, tables_at, start, start + 8 * k)
        return word

    field = galois.GF(256)
    assert np.array_equal(encode(k)[-1, :, :64], field(matrix) @ field(data[-1, :, :64]))
    return encode


def tolerated(restores: Callable[[float, int], bool]) -> int:
    """The highest whole percentage of random loss at which every seed restores all."""
    return next(percent for percent in range(55, -1, -1) if all(restores(percent / 100, seed) for seed in range(SEEDS)))


def block_limit(count: int, k: int) -> int:
    return tolerated(lambda rate, seed: RandomLoss(rate).mask((count // k, 2 * k, 1), seed).sum(axis=1).max() <= k)


def measure(rows: int, columns: int, size: int, runs: int) -> None:
    code = codec.default_code()
    count = rows * columns
    message = np.random.default_rng(0).integers(0, 256, (rows, columns, 1, size), dtype=np.uint8)
    sent = code.sent(rows, columns)
    rivals = {k: with_isal(message.reshape(count, size), k) for k in BLOCKS}
    ours = []
    theirs: dict[int, list[tuple[float, float]]] = {k: [] for k in BLOCKS}
    for _ in range(1 + runs):  # the first run only warms up
        ours.append(timed(code.encode, message)[1])
        for k, encode in rivals.items():
            theirs[k].append((timed(encode, k)[1], timed(encode, 0)[1]))

    def we_restore(rate: float, seed: int) -> bool:
        erased = RandomLoss(rate).mask(sent.shape, seed, sent=sent)
        return erased.sum() <= sent.sum() - count and bool(codec.make_plan(code, erased, "exact").known.all())

    own = statistics.median(ours[1:])
    name = f"{rows} x {columns} of {size:,} B"
    print(f"| {name} | erasure2d | {sent.sum() / count - 1:.0%} | {tolerated(we_restore)}% | {own * 1000:.2f} | | |")
    for k, times in theirs.items():
        called, idle = np.median(times[1:], axis=0) * count / (count // k * k)
        cells = f"{block_limit(count, k)}% | {called * 1000:.2f} | {own / called:.2f} | {own / (called - idle):.2f}"
        print(f"| | ISA-L, {k} + {k} | 100% | {cells} |", flush=True)


if __name__ == "__main__":
    print(f"kernel path: {codec.kernel_path()}\n")
    print("| Packets | Codec | Overhead | Tolerates | Encode, ms | We take | Net of its calls |\n" + "|---" * 7 + "|")
    for case in CASES:
        measure(*case)
