"""The CPU time of `erasure2d.simulate`, against a plain loop over `make_plan` on the same losses, in plain order.

Run it with `python -m benchmarks.simulate`. A ratio below 1 means that `simulate` is faster.
"""

import statistics
import time

import channel
import codec
import erasure2d

TRIALS = 20
ROUNDS = 61  # many short ones, as the speed of a machine drifts
CURVE: list[channel.Loss] = [channel.RandomLoss(rate) for rate in (0.3, 0.45, 0.5)]
CASES: list[tuple[str, list[channel.Loss], int, str]] = [
    ("random loss", CURVE, 64, "exact"),
    ("random loss", CURVE, 8, "exact"),
    ("random loss", CURVE, 16, "paper"),
    ("a fixed square", [channel.Rectangle(20, 20, 5, 5)], 64, "exact"),
]


def plain_loop(code: codec.Code, losses: list[channel.Loss], side: int, method: str) -> list[int]:
    """The failures for each loss."""
    sent = code.sent(side, side)
    return [
        sum(
            not codec.make_plan(code, loss.mask(sent.shape, seed, sent=sent), method).known.all()
            for seed in range(TRIALS)
        )
        for loss in losses
    ]


def time_ratio(code: codec.Code, losses: list[channel.Loss], side: int, method: str) -> float:
    start = time.process_time()
    failures = plain_loop(code, losses, side, method)
    middle = time.process_time()
    rows = erasure2d.simulate(code, losses, (side, side), method=method, trials=TRIALS, interleave=False)
    end = time.process_time()
    assert [row.failures for row in rows] == failures
    return (end - middle) / (middle - start)


def main() -> None:
    code = codec.default_code()
    print("| Losses | Grid | Method | simulate / plain loop, median | Range |\n|---|---|---|---|---|")
    for name, losses, side, method in CASES:
        time_ratio(code, losses, side, method)  # compiles and imports
        ratios = [time_ratio(code, losses, side, method) for _ in range(ROUNDS)]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        print(f"| {name} | {side} x {side} | {method} | {statistics.median(ratios):.2f} | {spread} |")


if __name__ == "__main__":
    main()
