"""Delay, and pictures restored whole, beside other schemes: python -m benchmarks.delay [TRACE ...]

All send the 4,096 tiles of a 512 x 512 picture in the 8,720 packets of the default code, and meet the
same losses in time. A cell is the mean delay of a repaired tile in packets, then the pictures whole.
"""

import functools
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

import channel
import codec
from erasure2d.lab.stream_rivals import reed_solomon, sliding_window
from erasure2d.link.delays import Timeline, timeline
from erasure2d.link.layout import Layout
from erasure2d.link.transmission import draw_losses

SEEDS, STRETCHES = 20, 10
PLAIN, INTERLEAVED = (
    Layout((512, 512, 3), np.dtype(np.uint8), codec.default_code(), 8, each) for each in (False, True)
)
TILES, BUDGET = 4096, PLAIN.packet_count
MODELS = {
    "20% random": channel.RandomLoss(0.2),
    "45% random": channel.RandomLoss(0.45),
    "10% and a burst of 396": channel.RandomLoss(0.1) | channel.RowBurst(20, 3),
    "Gilbert-Elliott 20%, runs of 20": channel.GilbertElliott(0.2, 20),
}
Scheme = Callable[[np.ndarray], Timeline]


def ours(layout: Layout) -> Scheme:
    return lambda lost: timeline(layout, draw_losses(layout, channel.Trace(lost), 0))


def schemes() -> dict[str, tuple[float, Scheme]]:
    """Each with its products for a repair packet."""
    streams = {f"Sliding window of {length}": sliding_window(TILES, BUDGET, length) for length in (25, 256)}
    streams |= {
        f"Reed-Solomon, blocks of {length:,}": reed_solomon(TILES, BUDGET, length) for length in (64, 255, 1024)
    }
    streams["Reed-Solomon, one block"] = reed_solomon(TILES, BUDGET, BUDGET)
    products = TILES * 25 / (BUDGET - TILES)
    found = {"Default code": (products, ours(PLAIN)), "Default code, interleaved": (products, ours(INTERLEAVED))}
    for name, stream in streams.items():
        found[name] = (stream.products, functools.partial(stream.timeline, interleave=False))
    found["Blocks of 255, interleaved"] = (
        found[name := "Reed-Solomon, blocks of 255"][0],
        functools.partial(streams[name].timeline, interleave=True),
    )
    return found


def cell(scheme: Scheme, draws: list[np.ndarray]) -> str:
    delays = np.array([scheme(lost).delays.ravel() for lost in draws])
    mean = delays[delays > 0].mean() if (delays > 0).any() else 0
    return f"{mean:,.{int(mean < 10)}f}; {np.count_nonzero(delays.min(axis=1) >= 0)}"


def table(columns: dict[str, list[np.ndarray]]) -> None:
    print(f"| Scheme | Products | {' | '.join(columns)} |\n|---|---|{'---|' * len(columns)}")
    for name, (products, scheme) in schemes().items():
        print(
            f"| {name} | {products:,.0f} | {' | '.join(cell(scheme, draws) for draws in columns.values())} |",
            flush=True,
        )


def stretches(path: Path) -> list[np.ndarray]:
    """Evenly spaced, and overlapping if the trace is short. One shorter than a picture is repeated."""
    lost = channel.load_trace(path).lost
    last = len(lost) - BUDGET if len(lost) >= BUDGET + STRETCHES else len(lost) - 1
    return [np.resize(np.roll(lost, -start), BUDGET) for start in np.linspace(0, last, STRETCHES).astype(int)]


if __name__ == "__main__":
    print(f"{SEEDS} seeds\n")
    table(
        {name: [draw_losses(PLAIN, model, seed)[PLAIN.sent] for seed in range(SEEDS)] for name, model in MODELS.items()}
    )
    if paths := list(map(Path, sys.argv[1:])):
        print(f"\n{STRETCHES} stretches of each trace\n")
        table({path.stem: stretches(path) for path in paths})
