"""The loss that each named code tolerates on a 512 x 512 picture: python -m benchmarks.presets"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from channel import ColumnBurst, Loss, RandomLoss, RowBurst
from erasure2d.link import presets
from erasure2d.link.layout import Layout
from erasure2d.link.transmission import draw_losses, missing_tiles

SEEDS = 100


def largest(layout: Layout, method: str, top: int, trials: Callable[[int], Iterable[tuple[Loss, int]]]) -> int:
    """The largest amount up to `top` at which every trial, a loss and a seed, restores the whole picture."""

    def restores(loss: Loss, seed: int) -> bool:
        return not missing_tiles(layout, draw_losses(layout, loss, seed), method).any()

    return next(amount for amount in range(top, -1, -1) if all(restores(*trial) for trial in trials(amount)))


def row(name: str) -> str:
    code = presets.named_code(name, 8)
    layout = Layout((512, 512, 3), np.dtype(np.uint8), code, tile=8, interleave=True)
    plain = replace(layout, interleave=False)
    rows, columns, _ = layout.word_grid

    def random(percent: int) -> Iterable[tuple[Loss, int]]:
        return ((RandomLoss(percent / 100), seed) for seed in range(SEEDS))

    def burst(model: Callable[[int, int], Loss], lines: int, within: Layout) -> int:
        return largest(
            within, "exact", lines, lambda size: ((model(start, size), 0) for start in range(lines - size + 1))
        )

    cells = (
        name,
        f"{code.n}, {code.k}, {code.mu1}, {code.mu2}",
        f"{layout.true_rate:.3f}",
        *(f"{largest(layout, method, 70, random)}%" for method in ("exact", "paper")),
        f"{burst(RowBurst, rows, layout)} of {rows}",
        str(burst(RowBurst, rows, plain)),
        f"{burst(ColumnBurst, columns, layout)} of {columns}",
        str(burst(ColumnBurst, columns, plain)),
    )
    return f"| {' | '.join(cells)} |"


if __name__ == "__main__":
    bursts = "Row burst | In plain order | Column burst | In plain order"
    print(f"| Code | n, k, mu1, mu2 | True rate | Random loss, exact | Random loss, paper | {bursts} |")
    print("|---|---|---|---|---|---|---|---|---|")
    for code_name in presets.NAMES:
        print(row(code_name), flush=True)
