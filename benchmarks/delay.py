"""Delay, and pictures restored whole, beside other schemes: python -m benchmarks.delay [TRACE ...]

All send the 4,096 tiles of a 512 x 512 picture in the 8,720 packets of the default code, and meet the
same losses in time.
"""

import sys
from pathlib import Path

import numpy as np

import channel
import codec
from erasure2d.experiments.schemes.ours import ExactDecoder
from erasure2d.experiments.schemes.reed_solomon import WHOLE_PICTURE, ReedSolomon
from erasure2d.experiments.schemes.scheme import Scheme
from erasure2d.experiments.schemes.windows import DenseWindow, SparseWindow
from erasure2d.experiments.waits import Waits, delay_text
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.steps import draw_losses

SEEDS = 20
STRETCHES = 10
LAYOUT = Layout((512, 512, 3), np.dtype(np.uint8), codec.default_code(), 8, interleave=False)
MODELS = {
    "20% random": channel.RandomLoss(0.2),
    "45% random": channel.RandomLoss(0.45),
    "10% and a burst of 396": channel.RandomLoss(0.1) | channel.RowBurst(20, 3),
    "Gilbert-Elliott 20%, runs of 20": channel.GilbertElliott(0.2, 20),
}
# Each scheme is paired with whether it is interleaved.
SCHEMES: list[tuple[Scheme, bool]] = [
    (ExactDecoder(LAYOUT), False),
    (SparseWindow(LAYOUT, 256), False),
    (SparseWindow(LAYOUT, 512), False),
    (DenseWindow(LAYOUT, 25), False),
    (DenseWindow(LAYOUT, 256), False),
    (DenseWindow(LAYOUT, 1024), False),
    (ReedSolomon(LAYOUT, 64), False),
    (ReedSolomon(LAYOUT, 255), False),
    (ReedSolomon(LAYOUT, 1024), False),
    (ReedSolomon(LAYOUT, WHOLE_PICTURE), False),
    (ExactDecoder(LAYOUT), True),
    (SparseWindow(LAYOUT, 256), True),
    (ReedSolomon(LAYOUT, 255), True),
]


def table(name: str, draws: list[np.ndarray]) -> None:
    print(f"| {name} | Products | Mean | 99th percentile | Typical worst | Never repaired | Whole of {len(draws)} |")
    print("|---|---|---|---|---|---|---|")
    for scheme, interleave in SCHEMES:
        pictures = [Waits.of(scheme.timeline(lost, interleave)) for lost in draws]
        waits = Waits.together(pictures)
        cells = [
            f"{scheme.title}, interleaved" if interleave else scheme.title,
            f"{scheme.products:,.0f}",
            delay_text(waits.mean),
            delay_text(waits.percentile(99)),
            f"{np.median([each.delays.max(initial=0) for each in pictures]):,.0f}",
            waits.never_text,
            str(sum(each.never == 0 for each in pictures)),
        ]
        print(f"| {' | '.join(cells)} |", flush=True)
    print()


def stretches(path: Path) -> list[np.ndarray]:
    """Take evenly spaced stretches, which overlap in a short trace. A trace shorter than a picture is repeated."""
    lost = channel.load_trace(path).lost
    packets = LAYOUT.packet_count
    last = len(lost) - packets if len(lost) >= packets + STRETCHES else len(lost) - 1
    return [np.resize(np.roll(lost, -start), packets) for start in np.linspace(0, last, STRETCHES).astype(int)]


if __name__ == "__main__":
    for title, model in MODELS.items():
        table(title, [draw_losses(LAYOUT, model, seed)[LAYOUT.sent] for seed in range(SEEDS)])
    for trace in map(Path, sys.argv[1:]):
        table(trace.stem, stretches(trace))
