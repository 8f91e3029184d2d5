"""`file_packets` and its receiver, beside raptorq: python -m benchmarks.files"""

import statistics
import tracemalloc
from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
import raptorq

from codec import warm_up
from erasure2d import Receiver, file_packets, progressive_packets

from .harness import photograph, timed

PACKET_SIZE = 1200
LOSS = 0.2
RUNS = 7
SYMBOL_SIZE = 1192  # raptorq's header has 4 bytes, and its symbols a multiple of 8


def send(data: bytes) -> list[bytes]:
    return list(file_packets(data, PACKET_SIZE, LOSS))


def receive(packets: list[bytes], asking: bool = False) -> bytes:
    receiver = Receiver()
    for packet in packets:
        receiver.feed(packet)
        if asking and receiver.complete:
            break
    return receiver.data


def raptorq_send(data: bytes, count: int) -> list[bytes]:
    """About `count` packets. It wants the repair packets for each of its blocks."""
    encoder = raptorq.Encoder.with_defaults(data, SYMBOL_SIZE)
    blocks = -(-len(data) // (SYMBOL_SIZE * 56_403))
    return encoder.get_encoded_packets((count - len(data) // SYMBOL_SIZE) // blocks)


def raptorq_receive(packets: list[bytes], size: int) -> bytes:
    return next(filter(None, map(raptorq.Decoder.with_defaults(size, SYMBOL_SIZE).decode, packets)))


def surviving(packets: list[bytes], seed: int) -> list[bytes]:
    return [packets[index] for index in np.flatnonzero(np.random.default_rng(seed).random(len(packets)) >= LOSS)]


def peak_megabytes(function: Callable[..., Any], argument: Any) -> float:
    tracemalloc.start()
    function(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(size: int) -> None:
    data = np.random.default_rng(0).bytes(size)
    times = defaultdict(list)
    for seed in range(RUNS):
        packets, seconds = timed(send, data)
        times["send"].append(seconds)
        theirs, seconds = timed(raptorq_send, data, len(packets))
        times["raptorq send"].append(seconds)
        receivers: dict[str, tuple[Any, ...]] = {
            "receive": (receive, surviving(packets, seed)),
            "receive, asking `complete` after every packet": (receive, surviving(packets, seed), True),
            "raptorq receive": (raptorq_receive, surviving(theirs, seed), size),
        }
        for name, call in receivers.items():
            restored, seconds = timed(*call)
            assert restored == data
            times[name].append(seconds)
    print(f"{size / 1e6:g} MB in {len(packets):,} packets; raptorq sends {len(theirs):,}")
    for name, runs in times.items():
        rival = statistics.median(times["raptorq send" if "send" in name else "raptorq receive"])
        print(f"  {name}: {statistics.median(runs):.3f} s, {statistics.median(runs) / rival:.2f} x raptorq")
    sending = peak_megabytes(send, data)
    receiving = peak_megabytes(receive, surviving(packets, 0))
    print(f"  allocated at the peak: {sending:.0f} MB to send, {receiving:.0f} MB to receive")


if __name__ == "__main__":
    warm_up()
    compare(3_000_000)
    compare(30_000_000)
    picture = photograph(4000, 3000)
    runs = [timed(lambda: list(progressive_packets(picture, 65_536)))[1] for _ in range(3)]
    print(f"12 megapixels into 64 kB: {statistics.median(runs):.2f} s")
