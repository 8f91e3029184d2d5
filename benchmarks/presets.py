"""The loss that each named code tolerates on a 512 x 512 picture: python -m benchmarks.presets [fields|search]"""

import sys
from dataclasses import replace

import numpy as np

import codec
from codec.codes.systematic import binary_code
from erasure2d.experiments.tolerance import longest_burst_on, one_draw
from erasure2d.pipeline import presets
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.thresholds import missing_from

SEEDS = 100
OTHER_FIELDS = (1, 2, 4, 16)
BINARY_CANDIDATES = 1000
FINALISTS = 5


def layout_of(name: str, bits: int) -> Layout:
    return Layout((512, 512, 3), np.dtype(np.uint8), presets.named_code(name, bits), tile=8, interleave=True)


def random_losses(layout: Layout) -> list[str]:
    """Find the tolerated loss for the exact solver, and for the paper's algorithm."""
    worst = (
        min(one_draw(layout, None, method, seed).threshold for seed in range(SEEDS)) for method in ("exact", "paper")
    )
    return [f"{percent}%" for percent in worst]


def fields_row(name: str) -> str:
    cells = (", ".join(random_losses(layout_of(name, bits))) for bits in OTHER_FIELDS)
    return f"| {name} | {' | '.join(cells)} |"


def row(name: str) -> str:
    layout = layout_of(name, 8)
    code = layout.code
    plain = replace(layout, interleave=False)
    rows, columns, _ = layout.word_grid
    cells = (
        name,
        f"{code.n}, {code.k}, {code.mu1}, {code.mu2}",
        f"{layout.true_rate:.3f}",
        *random_losses(layout),
        f"{longest_burst_on(layout)} of {rows}",
        str(longest_burst_on(plain)),
        f"{longest_burst_on(layout, 'column')} of {columns}",
        str(longest_burst_on(plain, "column")),
    )
    return f"| {' | '.join(cells)} |"


def light_codewords_lost(code: codec.Code, loss: float) -> float:
    """For each cell, the expected number of binary codewords of one or two tiles whose packets are all lost.

    No decoder can tell such a codeword from zero. These cause rare early failures, which a few trials would miss.
    """
    taps = np.pad(code.coefficients.astype(int), ((0, code.mu1), (0, code.mu2), (0, 0), (0, 0)))
    weights = [taps.sum(axis=(0, 1, 2))]
    for shift in np.ndindex(taps.shape[:2]):
        pairs = taps[..., :, None] ^ np.roll(taps, shift, axis=(0, 1))[..., None, :]
        weights.append(pairs.sum(axis=(0, 1, 2)).ravel())
    return sum(loss**weight for weight in np.concatenate(weights).tolist() if weight)


def best_binary_draw(name: str) -> int:
    """The draw of taps over GF(2) that does best on its worst losses. The tables judge it on other losses."""
    usual = layout_of(name, 8)
    codes = [binary_code(*presets.RATES[name], draw) for draw in range(BINARY_CANDIDATES)]

    def worst_losses(draw: int) -> float:
        layout, random = replace(usual, code=codes[draw]), np.random.default_rng(SEEDS)
        # Each packet is lost from a random percentage on, so one pass finds the first that leaves a hole.
        failing = [missing_from(layout, random.integers(1, 101, layout.word_grid), 100).min() for _ in range(SEEDS)]
        return float(np.sort(failing)[: SEEDS // 10].mean())

    by_risk = sorted(range(len(codes)), key=lambda draw: light_codewords_lost(codes[draw], usual.loss_limit))
    return max(by_risk[:FINALISTS], key=worst_losses)


if __name__ == "__main__" and sys.argv[1:] == ["search"]:
    print({tuple(preset): best_binary_draw(name) for name, preset in presets.RATES.items()})
elif __name__ == "__main__" and sys.argv[1:] == ["fields"]:
    print(f"| Code | {' | '.join(f'N = {bits}' for bits in OTHER_FIELDS)} |")
    print("|---" * (1 + len(OTHER_FIELDS)) + "|")
    for code_name in presets.RATES:
        print(fields_row(code_name), flush=True)
elif __name__ == "__main__":
    bursts = "Row burst | In plain order | Column burst | In plain order"
    print(f"| Code | n, k, mu1, mu2 | True rate | Random loss, exact | Random loss, paper | {bursts} |")
    print("|---|---|---|---|---|---|---|---|---|")
    for code_name in presets.NAMES:
        print(row(code_name), flush=True)
