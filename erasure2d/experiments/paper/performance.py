"""Section 5: the square theorem, the burst theorem, and the comparisons with other decoders."""

from collections.abc import Iterator

import numpy as np

import codec

from .claim import Claim
from .examples import EXAMPLES, read_pattern, run_pattern, wiped


def claims() -> Iterator[Claim]:
    yield _square()
    yield _remark_after_the_square()
    yield from _bursts()
    yield _effort()
    yield _main_advantage()


def _square() -> Claim:
    code = codec.construction_1()
    row_window = codec.line_code(code, "row").L
    column_window = codec.line_code(code, "column").L
    formula = (row_window + column_window + 2) * (code.n - code.k) - (code.n - 1)
    promised = codec.guarantees(code).erasures

    # One erasure too many: it should fail, and succeed as soon as any one symbol is spared.
    tight = np.zeros((9, 9, 2), bool)
    tight[0, :3] = True
    tight[:3, 0] = True
    size = int(tight.sum())
    whole = run_pattern(code, tight, "zero-tail")
    restored = 0
    for spared in np.argwhere(tight):
        erased = tight.copy()
        erased[tuple(spared)] = False
        if run_pattern(code, erased, "zero-tail").is_complete:
            restored += 1
    return Claim(
        "Square theorem, (2,1,2)",
        f"Any (L1+L2+2)(n-k)-(n-1) = {formula} erasures in a square are corrected.",
        f"The column distances guarantee {promised}. With a zero tail, the tight pattern of {size} gives "
        f"{whole.score}, and {restored} of its {size} subsets of {size - 1} are corrected.",
        holds=promised == formula == size - 1 and restored == size and not whole.is_complete,
    )


def _remark_after_the_square() -> Claim:
    generator = [  # (mu1 + 1, mu2 + 1, n, k); the zeros keep it from being reverse MDP
        [[[214], [67], [28]], [[77], [106], [0]]],
        [[[116], [24], [0]], [[154], [208], [186]]],
    ]
    code = codec.Code(generator, 8)
    erased = np.zeros((6, 6, 3), bool)
    erased[:2, :2] = read_pattern("xxx xx.", "xx. ...")
    trial = run_pattern(code, erased, "unknown")
    axes = [codec.line_code(code, direction) for direction in codec.DIRECTIONS]
    meets_premise = all(axis.is_mdp() and not axis.is_reverse_mdp() for axis in axes)
    kind = "such a code" if meets_premise else "another kind of code"
    return Claim(
        "Remark after the square theorem, (3,1,1)",
        "One more erasure defeats the algorithm if the axes are MDP but not reverse MDP.",
        f"For {kind} and the printed pattern of {erased.sum()} erasures: {trial.score}.",
        holds=not (meets_premise and trial.is_complete),
    )


def _bursts() -> Iterator[Claim]:
    code = codec.construction_1()
    rows, width = 8, 11  # in cells
    row_symbols = width * code.n
    window = codec.line_code(code, "column").L + 1  # B = (L+1)(n-k)

    def burst(start: int, symbols: int) -> np.ndarray:
        places = np.arange(rows * width * code.n).reshape(rows, width, code.n)
        return (start <= places) & (places < start + symbols)

    printed = window * (width - 1)
    trial = run_pattern(code, burst(row_symbols, printed), method="exact")
    yield Claim(
        "Burst theorem as printed, (2,1,2)",
        f"A burst of (L+1)(n-k) deg(v) = {printed} symbols is corrected, in rows of {width} cells.",
        f"From the start of row 1, even the exact solver gets {trial.score}.",
        trial.is_complete,
    )

    formula = window // code.n
    promised = codec.guarantees(code).burst_rows
    starts = range((rows - formula) * width + 1)  # every cell at which such a burst can start
    trials = [run_pattern(code, burst(start * code.n, formula * row_symbols)) for start in starts]
    restored = sum(each.is_complete for each in trials)
    longer = run_pattern(code, burst(row_symbols, (formula + 1) * row_symbols), method="exact")
    yield Claim(
        "Burst theorem in its true form",
        f"(Our correction.) A burst of floor((L+1)(n-k)/n) = {formula} rows is corrected.",
        f"The column distances guarantee {promised}. It is corrected at {restored} of {len(starts)} starts; one more "
        f"row gives {longer.score}.",
        promised == formula and restored == len(starts) and not longer.is_complete,
    )


def _effort() -> Claim:
    example = EXAMPLES["2"]
    simple, guided = codec.efforts(example.code, example.erased, "unknown", example.first)
    return Claim(
        "The simple decoder, on Example 2",
        "Knowing what the line codes correct saves effort over trying line after line.",
        f"The simple decoder runs {simple.decoded} line decodings. Algorithm 2 runs {guided.decoded}, after judging "
        f"{guided.judged} lines by their erasures alone.",
        simple.is_complete and guided.is_complete and guided.decoded < simple.decoded,
    )


def _main_advantage() -> Claim:
    code = codec.construction_2()
    erased = np.zeros((5, 5, 3), bool)
    erased[0, :2] = True
    erased[:2, 0] = True
    trial = run_pattern(code, erased, "unknown")
    received = wiped(trial.word, erased)

    def left_in_line(direction: str, line: np.ndarray, lost: np.ndarray) -> int:
        _, left = codec.algorithm_1(codec.line_code(code, direction), line[..., None], lost, restart=True, check=False)
        return int(left.sum())

    in_row = left_in_line("row", received[0], erased[0])
    in_column = left_in_line("column", received[:, 0], erased[:, 0])
    return Claim(
        "The main advantage",
        "Lines decoded in isolation fail once row 0 and column 0 do; Algorithm 2 need not.",
        f"With v00, v01 and v10 erased, the parity checks H_0 leave {in_row} of 6 erasures in row 0 and {in_column} in "
        f"column 0. Algorithm 2, which also decodes in [G_1 G_0], gets {trial.score}.",
        holds=in_row > 0 and in_column > 0 and trial.is_complete,
    )
