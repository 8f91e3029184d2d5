"""How many packets say nothing new, beside what the sender allows for: python -m benchmarks.repair_surplus"""

import numpy as np

import codec
from erasure2d.packets.files.header import FILE, LAYERED, grid_of
from erasure2d.packets.files.repair import equal_bands, repair_places, surplus_allowed

SIZES = (100, 300, 1000, 4000, 16_000)  # source packets
LOSSES = (0.05, 0.2, 0.5)
TRIALS = 100


def surplus(grid: codec.SourceGrid, loss: float, seed: int) -> int:
    """The packets of one round come in a random order. How many more than the source has does it take?"""
    repairs = repair_places(grid, equal_bands(grid, loss), 0)
    places = np.random.default_rng(seed).permutation(np.concatenate([np.arange(grid.packets), repairs]))
    decoder = codec.PuncturedDecoder(grid, 1)
    taken = 0
    while decoder.lacking and taken < len(places):
        more = places[taken : taken + decoder.lacking]
        decoder.add(more, np.zeros((len(more), 1), np.uint8))
        decoder.solve()
        taken += len(more)
    return taken - grid.packets


if __name__ == "__main__":
    heads = " | ".join(f"{loss:.0%} planned" for loss in LOSSES)
    print(f"| Source packets | Columns | Allowed | {heads} |")
    for packets in SIZES:
        for grid in dict.fromkeys(grid_of(kind, packets) for kind in (FILE, LAYERED)):
            draws = [[surplus(grid, loss, seed) for seed in range(TRIALS)] for loss in LOSSES]
            cells = " | ".join(f"{np.mean(each):.1f}, {np.percentile(each, 99):.0f}" for each in draws)
            print(f"| {packets:,} | {grid.columns} | {surplus_allowed(packets, grid.columns)} | {cells} |", flush=True)
