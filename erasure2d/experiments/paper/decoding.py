"""Section 3 and the examples: what the algorithms restore."""

from collections.abc import Iterator

import numpy as np

import codec

from .claim import Claim
from .examples import EXAMPLES, Trial, example_1, run_pattern, wiped

_READINGS = {
    "unknown": "with degrees unknown",
    "zero-tail": "with degrees unknown but zeros past the grid",
    "m2": "with m2 known",
    "known": "with degrees known",
}


def claims() -> Iterator[Claim]:
    yield from _sufficiency()
    yield _example_1()
    yield from _examples()
    yield _restart()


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
            f"With every second column lost and e = {codec.e_beta(code, 'column')}: {trial.score}, "
            f"by Algorithm {' and '.join(used)}.",
            trial.is_complete and used == [name],
        )


def _example_1() -> Claim:
    code, erased = example_1()
    trial = run_pattern(code, erased, first="row")
    v00_step = trial.plan.word_step[0, 0, 0]  # negative if no step restored it
    steps_up_to_v00 = trial.plan.steps[: max(v00_step + 1, 0)]
    story = [f"{step.action} {step.direction} {step.line}" for step in steps_up_to_v00]
    has_tried_rows = any(step.direction == "row" for step in steps_up_to_v00)
    return Claim(
        "Example 1",
        "Where rows cannot restore v00, decoding column 1 gives message column 0, and with it v00.",
        f"Starting with rows, the steps up to v00 are: {', '.join(story)}.",
        holds=trial.is_complete and has_tried_rows and story[-2:] == ["decode column 1", "re-encode column 0"],
    )


def _stalls(trial: Trial) -> bool:
    """Whether the decoder stalls for a good reason. One that does nothing, or errs, does not count."""
    return bool(trial.plan.steps) and not trial.is_complete and not trial.wrong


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
        trial = run_pattern(example.code, example.erased, degrees, example.first, "paper")
        best = run_pattern(example.code, example.erased, degrees, example.first, "exact")
        yield Claim(
            f"{example.title}, {_READINGS[degrees]}",
            "Algorithm 2 restores everything." if succeeds else "Algorithm 2 cannot restore everything.",
            f"{trial.score}; the received data determines {best.right}.",
            trial.is_complete if succeeds else _stalls(trial),
        )


def _restart() -> Claim:
    code = codec.line_code(codec.construction_1(), "row")
    word = code.encode(np.arange(1, 23).reshape(22, 1, 1))
    erased = np.zeros(word.shape[:2], bool)
    erased[2:5] = True
    erased[15, 0] = True
    repaired, left = codec.algorithm_1(code, wiped(word, erased), erased, rule="distance", restart=True, check=False)
    cells = np.flatnonzero(left.any(axis=1)).tolist()
    return Claim(
        "Restart in a complete MDP code",
        "Decoding can go on in a good window after one with too many erasures.",
        f"With cells 2 to 4 and a symbol of cell 15 erased, Algorithm 1 leaves the cells {cells}.",
        cells == [2, 3, 4] and np.array_equal(repaired[~left], word[~left]),
    )
