"""Each claim of the paper that can be computed, beside the result."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import codec

from .examples import EXAMPLES, Trial, read_pattern, run_pattern

_RANDOM_PATTERNS = 200
_READINGS = {
    "unknown": "with degrees unknown",
    "zero-tail": "with degrees unknown but zeros past the grid",
    "m2": "with m2 known",
    "known": "with degrees known",
}


class Claim(NamedTuple):
    item: str
    says: str
    computed: str
    holds: bool


def all_claims() -> Iterator[Claim]:
    yield from _sufficiency()
    yield from _examples()
    yield from _constructions()
    yield from _square()
    yield from _bursts()


def _score(trial: Trial) -> str:
    return f"{trial.right} of {trial.total} message symbols restored"


def _sufficiency() -> Iterator[Claim]:
    # Every second column is lost whole, so each step must find two message columns at once.
    for name, code in (("2.1", codec.systematic_code(3, 1, 2, 2)), ("2.2", codec.construction_2())):
        erased = np.zeros((6, 8, 3), bool)
        erased[:, ::2] = True
        trial = run_pattern(code, erased, "unknown")
        used = sorted({step.algorithm for step in trial.plan.steps})
        yield Claim(
            f"Sufficiency theorem for Algorithm {name}",
            "It restores everything if decodable lines lie at most e+1 apart.",
            f"With every second column lost and e = {codec.e_beta(code, 'column')}: {_score(trial)}, "
            f"by Algorithm {' and '.join(used)}.",
            trial.is_complete and used == [name],
        )


def _examples() -> Iterator[Claim]:
    promised = (
        ("2", "unknown", True),
        ("2-v24", "unknown", False),
        ("2-v24", "m2", True),
        ("3", "unknown", True),
        ("3", "zero-tail", True),
        ("3-v22", "zero-tail", False),
        ("3-v22", "known", True),
    )
    for key, degrees, succeeds in promised:
        example = EXAMPLES[key]
        trial, best = (run_pattern(example.code, example.erased, degrees, example.first, m) for m in ("paper", "exact"))
        yield Claim(
            f"{example.title}, {_READINGS[degrees]}",
            "Algorithm 2 restores everything." if succeeds else "Algorithm 2 cannot restore everything.",
            f"{_score(trial)}; the received data determines {best.right}.",
            trial.is_complete == succeeds,
        )
    code = EXAMPLES["2"].code
    erased = np.zeros((5, 5, 3), bool)
    erased[0, 0] = True
    plan = run_pattern(code, erased, "unknown").plan
    first, filler = plan.steps[0], plan.steps[plan.word_step[0, 0, 0]]
    yield Claim(
        "Example 1",
        "Decoding column 1 gives message column 0, and with it v00.",
        f"First {first.direction} {first.line} is decoded; v00 comes from the step '{filler.action}' "
        f"on {filler.direction} {filler.line}.",
        (first.direction, first.line, filler.action) == ("column", 1, "re-encode"),
    )


def _constructions() -> Iterator[Claim]:
    axis = codec.line_code(codec.construction_1(field=None), "row")
    is_complete = axis.is_complete_mdp()
    yield Claim(
        "Construction 1, (2,1,2)",
        f"The code is complete MDP for N >= {codec.construction_1_bound(2, 1, 2)}.",
        f"{axis!r} is {'' if is_complete else 'not '}complete MDP; its column distances are {_distances(axis)}.",
        is_complete,
    )
    code = codec.construction_2(field=None)
    stacks = [codec.line_code(code, "column", blocks) for blocks in ((0,), (1,), (0, 1))]
    yield Claim(
        "Construction 2, n=3, k=1, mu=1: property (1)",
        f"Every run of column blocks generates an MDP code, for N >= {codec.construction_2_bound(3, 1, 1, 1)}.",
        f"In GF(2^{code.bits}), G_0, G_1 and [G_0 G_1] have column distances {', '.join(map(_distances, stacks))}.",
        all(stack.is_mdp() for stack in stacks),
    )
    first_row, both_rows = (codec.line_code(code, "row", blocks) for blocks in ((0,), (0, 1)))
    yield Claim(
        "Remark after Construction 2",
        "The first row code is MDP too.",
        f"Its column distances are {_distances(first_row)}; those of [G_0 G_1] along rows are {_distances(both_rows)}.",
        first_row.is_mdp(),
    )
    wide = codec.construction_2(3, 1, 1, 3, check=False).coefficients
    coincide = np.array_equal(wide[1, 0], wide[0, 3])
    yield Claim(
        "Construction 2, n=3, k=1, mu=(1,3): property (2)",
        "The coefficients side by side have no zero full-size minor.",
        f"G_10 {'equals' if coincide else 'differs from'} G_03.",
        not coincide,
    )
    message = np.pad(np.ones((3, 3, 1, 1), np.uint8), ((0, 3), (0, 3), (0, 0), (0, 0)))
    word = code.encode(message)
    message_degree, word_degree = (int(np.nonzero(grid)[0].max()) for grid in (message, word))
    yield Claim(
        "Construction 2: property (3)",
        "The message's degree is the codeword's plus mu.",
        f"With mu = {code.mu1}, a message of degree {message_degree} gives a codeword of degree {word_degree}.",
        message_degree == word_degree + code.mu1,
    )


def _distances(code: codec.Code1D) -> str:
    return str([code.column_distance(j) for j in range(code.L + 1)])


def _square() -> Iterator[Claim]:
    code, random = codec.construction_1(), np.random.default_rng(0)
    count, restored = codec.guarantees(code).erasures, 0
    for _ in range(_RANDOM_PATTERNS):
        erased = np.zeros((9, 9, 2), bool)
        erased[2:5, 2:5] = (random.permutation(18) < count).reshape(3, 3, 2)
        restored += run_pattern(code, erased).is_complete
    yield Claim(
        "Square theorem, (2,1,2)",
        f"Any (L1+L2+2)(n-k)-(n-1) = {count} erasures in a square are corrected.",
        f"{restored} of {_RANDOM_PATTERNS} random patterns in 3 x 3 cells are, with degrees known.",
        restored == _RANDOM_PATTERNS,
    )
    not_reverse_mdp = codec.Code(
        [[[[214], [67], [28]], [[77], [106], [0]]], [[[116], [24], [0]], [[154], [208], [186]]]], 8
    )
    erased = np.zeros((6, 6, 3), bool)
    erased[:2, :2] = read_pattern("xxx xx.", "xx. ...")
    trial = run_pattern(not_reverse_mdp, erased, "unknown")
    yield Claim(
        "Remark after the square theorem, (3,1,1)",
        "One more erasure defeats the algorithm if the axes are MDP but not reverse MDP.",
        f"For such a code and the printed pattern of {erased.sum()} erasures: {_score(trial)}.",
        not trial.is_complete,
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
        f"From the start of row 1, even the exact solver gets {_score(trial)}.",
        trial.is_complete,
    )
    safe = codec.guarantees(code).burst_rows * width
    starts = range(rows * width - safe + 1)
    restored = sum(run_pattern(code, burst(start * code.n, safe * code.n)).is_complete for start in starts)
    yield Claim(
        "Burst theorem in its true form",
        f"(Our correction.) A burst of floor((L+1)(n-k)/n) rows, here {safe} cells, is corrected.",
        f"It is, at {restored} of {len(starts)} starts.",
        restored == len(starts),
    )
