"""Section 5: the square theorem, the burst theorem, and the comparisons with other decoders."""

from collections.abc import Iterator

import numpy as np

import codec

from .claim import Claim
from .examples import EXAMPLES, read_pattern, run_pattern


def claims() -> Iterator[Claim]:
    yield from _square()
    yield from _bursts()
    yield _effort()
    yield _main_advantage()


def _square() -> Iterator[Claim]:
    code = codec.construction_1()
    first, second = (codec.line_code(code, direction).L for direction in codec.DIRECTIONS)
    formula, promised = (first + second + 2) * (code.n - code.k) - (code.n - 1), codec.guarantees(code).erasures
    tight = np.zeros((9, 9, 2), bool)
    tight[0, :3] = tight[:3, 0] = True
    places = np.arange(tight.size).reshape(tight.shape)
    restored = sum(run_pattern(code, tight & (places != spared), "zero-tail").is_complete for spared in places[tight])
    whole = run_pattern(code, tight, "zero-tail")
    yield Claim(
        "Square theorem, (2,1,2)",
        f"Any (L1+L2+2)(n-k)-(n-1) = {formula} erasures in a square are corrected.",
        f"The column distances guarantee {promised}. With a zero tail, the tight pattern of {tight.sum()} gives "
        f"{whole.score}, and {restored} of its {tight.sum()} subsets of {tight.sum() - 1} are corrected.",
        promised == formula == tight.sum() - 1 and restored == tight.sum() and not whole.is_complete,
    )
    not_reverse_mdp = codec.Code(
        [[[[214], [67], [28]], [[77], [106], [0]]], [[[116], [24], [0]], [[154], [208], [186]]]], 8
    )
    erased = np.zeros((6, 6, 3), bool)
    erased[:2, :2] = read_pattern("xxx xx.", "xx. ...")
    trial = run_pattern(not_reverse_mdp, erased, "unknown")
    axes = [codec.line_code(not_reverse_mdp, direction) for direction in codec.DIRECTIONS]
    meets_premise = all(axis.is_mdp() and not axis.is_reverse_mdp() for axis in axes)
    yield Claim(
        "Remark after the square theorem, (3,1,1)",
        "One more erasure defeats the algorithm if the axes are MDP but not reverse MDP.",
        f"For {'such a code' if meets_premise else 'another kind of code'} and the printed pattern of "
        f"{erased.sum()} erasures: {trial.score}.",
        not (meets_premise and trial.is_complete),
    )


def _bursts() -> Iterator[Claim]:
    code, (rows, width) = codec.construction_1(), (8, 11)
    window = codec.line_code(code, "column").L + 1  # B = (L+1)(n-k)

    def burst(start: int, symbols: int) -> np.ndarray:
        places = np.arange(rows * width * code.n).reshape(rows, width, code.n)
        return (start <= places) & (places < start + symbols)

    printed = window * (width - 1)
    trial = run_pattern(code, burst(width * code.n, printed), method="exact")
    yield Claim(
        "Burst theorem as printed, (2,1,2)",
        f"A burst of (L+1)(n-k) deg(v) = {printed} symbols is corrected, in rows of {width} cells.",
        f"From the start of row 1, even the exact solver gets {trial.score}.",
        trial.is_complete,
    )
    formula, promised = window // code.n, codec.guarantees(code).burst_rows
    starts = range((rows - formula) * width + 1)
    restored = sum(run_pattern(code, burst(start * code.n, formula * width * code.n)).is_complete for start in starts)
    longer = run_pattern(code, burst(width * code.n, (formula + 1) * width * code.n), method="exact")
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
    erased[0, :2] = erased[:2, 0] = True
    trial, left = run_pattern(code, erased, "unknown"), []
    for axis, direction in enumerate(codec.DIRECTIONS):
        word, lost = (trial.word * ~erased).take(0, axis)[..., None], erased.take(0, axis)
        left.append(int(codec.algorithm_1(codec.line_code(code, direction), word, lost, restart=True)[1].sum()))
    return Claim(
        "The main advantage",
        "Lines decoded in isolation fail once row 0 and column 0 do; Algorithm 2 need not.",
        f"With v00, v01 and v10 erased, the parity checks H_0 leave {left[0]} of 6 erasures in row 0 and {left[1]} in "
        f"column 0. Algorithm 2, which also decodes in [G_1 G_0], gets {trial.score}.",
        min(left) > 0 and trial.is_complete,
    )
