"""What `design_code` finds in plain order, judged on fresh draws: python -m benchmarks.design [SEED]"""

import sys
import time
from typing import Any

import numpy as np

import codec
from channel import RandomRowBursts
from erasure2d import design_code, longest_burst, tolerance

# Each aim has its memory, its field, its taps, and the settings that the search and the judge share.
AIMS: dict[str, tuple[tuple[int, int], int, int, dict[str, Any]]] = {
    "8 rows, anywhere": ((16, 3), 8, 25, {"loss": RandomRowBursts(1, 8)}),
    "GF(2)": ((4, 4), 1, 17, {}),
    "The paper's algorithm": ((12, 12), 8, 25, {"method": "paper"}),
    "The same": ((16, 16), 8, 33, {"method": "paper"}),
}


def main(seed: int = 0) -> None:
    print("| For | Memory | Taps | Packets | Always | Median | Default code's median | Row burst | Search |")
    print("|---" * 9 + "|")
    for aim, (memory, field, taps, settings) in AIMS.items():
        usual = tolerance(codec.systematic_code(2, 1, 4, 4, field), interleave=False, **settings)
        start = time.process_time()
        code = design_code(2, 1, *memory, field, taps=taps, interleave=False, seed=seed, **settings)
        seconds = time.process_time() - start
        found = tolerance(code, interleave=False, **settings)
        cells = (
            aim,
            memory,
            np.count_nonzero(code.coefficients[:, :, 1]),
            f"{np.count_nonzero(code.sent(64, 64)):,}",
            *("fails" if share is None else f"{share:.0%}" for share in (found.always, found.median, usual.median)),
            longest_burst(code, interleave=False),
            f"{seconds:.0f} s",
        )
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
