"""Feeding packets and finishing a picture, beside raptorq's decoder: python -m benchmarks.receiver"""

import statistics

import numpy as np
import raptorq

from channel import RandomLoss
from codec import warm_up
from erasure2d import Receiver, sample_picture, to_packets, transmit

from .harness import photograph, timed

LOSS = 0.3
RUNS = 3


def surviving(packets: list[bytes], seed: int) -> list[bytes]:
    return [packets[index] for index in np.flatnonzero(np.random.default_rng(seed).random(len(packets)) >= LOSS)]


def receive(packets: list[bytes], ask_every: int, question: str = "complete") -> np.ndarray:
    receiver = Receiver()
    for number, packet in enumerate(packets, 1):
        receiver.feed(packet)
        if number % ask_every == 0:
            getattr(receiver, question)
    assert receiver.complete
    return receiver.restored


def with_raptorq(packets: list[bytes], size: int) -> bytes:
    return next(filter(None, map(raptorq.Decoder.with_defaults(size, 768).decode, packets)))


def twelve_megapixels() -> None:
    picture = photograph(4000, 3000)
    data = picture.tobytes()
    streams = {
        "plain": list(to_packets(picture, interleave=False)),
        "interleaved": list(to_packets(picture, interleave=True)),
    }
    theirs = raptorq.Encoder.with_defaults(data, 768).get_encoded_packets(len(streams["plain"]) - len(data) // 768)
    times: dict[str, list[float]] = {}
    for seed in range(RUNS):
        out, seconds = timed(with_raptorq, surviving(theirs, seed), len(data))
        assert out == data
        times.setdefault("raptorq", []).append(seconds)
        for order, packets in streams.items():
            for name, ask_every in (("at the end", len(packets)), ("after every packet", 1)):
                out, seconds = timed(receive, surviving(packets, seed), ask_every)
                assert np.array_equal(out, picture)
                times.setdefault(f"{order}, asking `complete` {name}", []).append(seconds)
    for name, runs in times.items():
        median = statistics.median(runs)
        print(f"12 megapixels, {name}: {median:.2f} s, {median / statistics.median(times['raptorq']):.2f} x raptorq")


def taller() -> None:
    def best_seconds(copies: int, question: str) -> float:
        picture = np.tile(sample_picture(), (copies, 1, 1))
        packets = surviving(list(to_packets(picture, tile=8, interleave=False)), 0)
        arriving_in_a_row = 92
        return min(timed(receive, packets, arriving_in_a_row, question)[1] for _ in range(RUNS))

    for question in ("complete", "packets_needed"):
        short = best_seconds(1, question)
        tall = best_seconds(10, question)
        print(f"asking `{question}` after every row: {short:.3f} s; ten times as tall, {tall / short:.1f} x")


def delays() -> None:
    for interleave in (False, True):
        results = [
            transmit(sample_picture(), RandomLoss(percent / 100), interleave=interleave) for percent in range(0, 100, 5)
        ]
        worst = max(timed(getattr, each, "delays")[1] for each in results)
        print(f"delays at 512 x 512, {interleave=}: at worst {worst:.3f} s")


if __name__ == "__main__":
    warm_up()
    twelve_megapixels()
    taller()
    delays()
