"""How much around a region must be read to restore it: python -m benchmarks.region [DRAWS]

Every scheme sends a tile and a repair packet for each cell, and loses the same packets. docs/why-2d.md has the result.
"""

import sys
from bisect import bisect_left
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.ndimage import distance_transform_cdt

import codec

CODE = codec.default_code()
GRID, SIDE = 256, 16  # in cells
DRAWS = 40
LOSSES = ((20, 0), (30, 0), (40, 0), (45, 0), (20, 2))  # random loss in percent, and lost rows through the region
WIDEST_MARGIN, LONGEST_MARGIN = 40, 1024  # in cells around the region, and along a stream

Needs = Callable[[np.ndarray, np.ndarray], float]  # from the lost packets and the region to the cells that are read


def fewest_cells(
    ages: np.ndarray, taps: np.ndarray, lost: np.ndarray, region: np.ndarray, distance: np.ndarray, most: int
) -> float:
    """Count the cells in the narrowest margin whose packets restore the region. If none does, give infinity.

    The cells stand in one line. Each repair packet sums the tiles that lie `ages` cells before it, times `taps`.
    """

    def restores(margin: int) -> bool:
        has_tile, has_repair = ((distance <= margin) & ~lost[:, part] for part in range(2))
        terms = np.flatnonzero(has_repair)[:, None] - ages
        is_unknown = region.copy()
        is_unknown[terms] = True
        is_unknown &= ~has_tile
        numbers = np.where(is_unknown, np.cumsum(is_unknown) - 1, -1).astype(np.int32)
        known_at = codec.unknown_times(
            CODE.gf,
            count=int(is_unknown.sum()),
            unknowns=numbers[terms],
            factors=np.tile(taps.astype(np.uint16), (len(terms), 1)),
            times=np.zeros(len(terms), np.int64),
        )
        return bool((known_at[region[is_unknown]] != codec.NEVER).all())

    too_narrow, margin = -1, 1
    while not restores(margin):
        if margin == most:
            return np.inf
        too_narrow, margin = margin, min(4 * margin, most)
    return int(np.count_nonzero(distance <= bisect_left(range(margin), True, lo=too_narrow + 1, key=restores)))


def ours(lost: np.ndarray, region: np.ndarray) -> float:
    taps = CODE.coefficients[:, :, 1, 0]
    up, left = np.indices(taps.shape)
    distance = distance_transform_cdt(~region, "chessboard").ravel()
    ages = (up * GRID + left).ravel()
    return fewest_cells(ages, taps.ravel(), lost.reshape(-1, 2), region.ravel(), distance, WIDEST_MARGIN)


def window(length: int, strip: int, lost: np.ndarray, region: np.ndarray) -> float:
    """The window slides through strips of so many rows, column by column. A strip of 1 is the order of the rows.

    A window of up to 64 tiles is dense. A longer one has the 25 taps of the page's sparse window.
    """
    ages = np.arange(length) if length <= 64 else np.r_[:5, np.linspace(4, length - 1, 21)[1:].round().astype(int)]
    taps = np.random.default_rng(0).integers(1, 256, len(ages))
    stream = np.arange(GRID * GRID).reshape(-1, strip, GRID).swapaxes(1, 2).ravel()
    lost, region = lost.reshape(-1, 2)[stream], region.ravel()[stream]
    return fewest_cells(ages, taps, lost, region, distance_transform_cdt(~region), LONGEST_MARGIN)


def blocks(side: int, lost: np.ndarray, region: np.ndarray) -> float:
    """Any half of a square block's packets restore it. It is read only if the region has lost a tile in it."""
    rows, columns = np.mgrid[:GRID, :GRID] // side
    block = rows * GRID + columns
    needed = np.unique(block[region & lost[..., 0]])
    if (np.bincount(block.ravel(), lost.sum(axis=2).ravel())[needed] > side**2).any():
        return np.inf
    return int(np.count_nonzero(region | np.isin(block, needed)))


SCHEMES: dict[str, dict[str, Needs]] = {
    "The default 2D code": {"5 x 5": ours},
    "A window along the rows": {f"{length}": partial(window, length, 1) for length in (12, 25, 64, 256, 512, 1024)},
    "A window along strips": {
        f"{length} in {strip} rows": partial(window, length, strip)
        for length in (12, 25, 64)
        for strip in (2, 4, 8, 16)
    },
    "Square Reed-Solomon blocks": {f"{side} x {side}": partial(blocks, side) for side in range(2, 33)},
}


def draw(percent: int, lost_rows: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Draw the lost packets, and a region that lies anywhere away from the edges."""
    random = np.random.default_rng(seed)
    top, left = random.integers(GRID // 4, 3 * GRID // 4 - SIDE, 2)
    region = np.zeros((GRID, GRID), bool)
    region[top : top + SIDE, left : left + SIDE] = True
    lost = random.random((GRID, GRID, 2)) < percent / 100
    lost[top + SIDE // 2 :][:lost_rows] = True
    return lost, region


def best_of(settings: dict[str, Needs], draws: list[tuple[np.ndarray, np.ndarray]]) -> str:
    """Describe the setting that fails least often, and among those reads least."""
    results = []
    for name, needs in settings.items():
        areas = np.array([needs(*each) for each in draws]) / SIDE**2
        results.append((np.isinf(areas).sum(), np.median(areas), areas.max(), name))
    failures, median, worst, name = min(results)
    return f"fails in {failures} ({name})" if failures else f"{median:.1f}, at most {worst:.1f} ({name})"


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else DRAWS
    print(f"| Loss | {' | '.join(SCHEMES)} |\n{'|---' * (1 + len(SCHEMES))}|")
    for percent, rows in LOSSES:
        draws = [draw(percent, rows, seed) for seed in range(count)]
        cells = " | ".join(best_of(settings, draws) for settings in SCHEMES.values())
        print(f"| {percent}%{f' and {rows} rows' if rows else ''} | {cells} |", flush=True)
