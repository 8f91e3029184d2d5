"""Sections 3 and 5: the verdicts of cases.json, the examples' steps, and the theorems."""

import itertools

import numpy as np
import pytest

import codec
from erasure2d.lab.paper.examples import EXAMPLES, read_pattern, run_pattern
from tests.reference import CASES, case_code


@pytest.mark.parametrize("name", CASES)
def test_every_verdict_in_cases_json(name):
    case, code = CASES[name], case_code(name)
    erased, expected = read_pattern(*case["erased"]), case["expected"]
    assert erased.sum() == case["erasures"]
    for degrees in ("known", "unknown"):
        verdict, exact = expected[f"degrees_{degrees}"], run_pattern(code, erased, degrees, method="exact")
        assert (exact.right, exact.total, exact.is_complete) == (
            verdict["determined"],
            verdict["total"],
            verdict["oracle_full"],
        )
        assert run_pattern(code, erased, degrees).is_complete == verdict["algorithm2_full"]
        assert codec.make_plan(code, erased, "paper", degrees=degrees).known.all() == verdict["algorithm2_full"]
    assert run_pattern(code, erased, "zero-tail").is_complete == expected["algorithm2_zero_tail_full"]


def test_the_rank_rule_goes_further_in_one_case():
    example = EXAMPLES["2-v24"]
    options = {"method": "paper", "degrees": "zero-tail"}
    assert codec.make_plan(example.code, example.erased, rule="rank", **options).known.all()
    assert not codec.make_plan(example.code, example.erased, rule="distance", **options).known.all()


def narrate(name, degrees):
    """Whether the example is solved, and (algorithm, action, line, cells that gained symbols) for each step."""
    example = EXAMPLES[name]
    trial = run_pattern(example.code, example.erased, degrees, example.first)
    steps = []
    for index, step in enumerate(trial.plan.steps):
        cells = " ".join(f"{i}{j}" for i, j in np.argwhere((trial.plan.word_step == index).any(axis=2)))
        steps.append((step.algorithm, step.action, f"{step.direction} {step.line}", cells))
    return trial.is_complete, steps


def test_the_examples_have_the_patterns_of_cases_json():
    names = {
        "2": "example2/mdp311/gf8",
        "2-v24": "example2_v24/mdp311/gf8",
        "3": "example3/cmdp212/gf8",
        "3-v22": "example3_v22/cmdp212/gf8",
    }
    for key, name in names.items():
        assert np.array_equal(EXAMPLES[key].erased, read_pattern(*CASES[name]["erased"]))


def test_example_1():
    erased = np.zeros((5, 5, 3), bool)
    erased[0, 0] = True
    trial = run_pattern(codec.construction_2(), erased, "unknown")
    assert trial.is_complete
    assert trial.plan.steps[:2] == (
        codec.Step("2.2", "decode", "column", 1, blocks=(1, 0)),
        codec.Step("2.2", "re-encode", "column", 0),
    )
    assert (trial.plan.word_step[0, 0] == 1).all()


def test_example_2():
    solved, steps = narrate("2", "unknown")
    assert solved
    assert steps[:5] == [
        ("2.2", "jump", "column 4", "04"),
        ("2.2", "close gap", "column 3", "03 13 23 33 43"),
        ("2.2", "decode", "row 0", "00 02"),
        ("2.3", "partial", "column 0", "10"),
        ("2.2", "decode", "row 1", "11"),
    ]
    assert all(line.startswith("row") for _, _, line, _ in steps[5:])  # so the paper's step 6 is never reached


def test_example_2_with_v24_erased():
    solved, steps = narrate("2-v24", "unknown")
    assert not solved
    assert [(algorithm, cells) for algorithm, _, _, cells in steps] == [("2.3", "00"), ("2.3", "10")]
    solved, steps = narrate("2-v24", "m2")
    assert solved
    assert steps[0][2] == "column 4"


def test_example_3():
    solved, steps = narrate("3", "zero-tail")
    assert solved
    assert [step[2:] for step in steps] == [
        ("row 0", "01 03 04"),
        ("column 0", "20 30"),
        ("column 1", "11 31"),
        ("column 2", "12 32"),
        ("row 1", "13 14"),
        ("row 2", "23 24"),
        ("row 3", "33 36"),
        ("row 4", "43 44"),
        ("row 5", "53 54"),
        ("row 6", "63 64"),
    ]
    assert not narrate("3", "unknown")[0]


def test_example_3_with_v22_erased():
    assert not narrate("3-v22", "zero-tail")[0]
    solved, steps = narrate("3-v22", "known")
    assert solved
    assert [line for _, action, line, _ in steps if action == "decode"] == [
        *(f"row {i}" for i in (0, 6, 5, 4)),
        *(f"column {j}" for j in (0, 1, 6, 5, 4)),
    ]


def test_e_beta():
    assert codec.e_beta(codec.default_code(), "row") == 0
    assert codec.e_beta(codec.construction_2(), "column") == 1
    assert codec.e_beta(codec.systematic_code(7, 1, 1, 3), "row") == 1  # capped by the memory
    assert codec.e_beta(codec.systematic_code(7, 1, 1, 3), "column") == 3
    with pytest.raises(ValueError, match="generate no code"):
        codec.line_code(codec.default_code(), "row", (1, 0))


@pytest.mark.parametrize(("algorithm", "n", "memory"), [("2.1", 3, 2), ("2.1", 4, 3), ("2.2", 3, 1), ("2.2", 4, 2)])
def test_sufficiency_theorems(algorithm, n, memory):
    """Decodable lines lie at most e+1 apart, and everything between them is lost."""
    random = np.random.default_rng(n)
    code = codec.Code(random.integers(1, 2**16, (memory + 1, memory + 1, n, 1)), 16)
    e = codec.e_beta(code, "column")
    for _ in range(20):
        gaps = random.integers(1, e + 2, 6)
        erased = np.ones((8, gaps.sum(), n), bool)
        for line, gap in zip(np.cumsum(gaps) - 1, gaps, strict=True):
            bearable = codec.line_code(code, "column", range(gap)).column_distance(0) - 1
            erased[:, line] = random.permuted(np.tile(np.arange(n) < bearable, (8, 1)), axis=1)
        trial = run_pattern(code, erased, "unknown")
        assert trial.is_complete
        assert {(step.algorithm, step.direction) for step in trial.plan.steps} == {(algorithm, "column")}


@pytest.mark.parametrize(
    ("code", "erasures", "burst_rows"),
    [
        (case_code("example3/cmdp212/gf8"), 9, 2),
        (case_code("square_9_erasures/construction1_zero_interior/gf8"), 9, 2),
        (case_code("example2/mdp311/gf8"), 6, 1),
        (codec.default_code(), 9, 2),
    ],
)
def test_square_and_burst_theorems(code, erasures, burst_rows):
    assert codec.guarantees(code) == codec.Guarantees(erasures, burst_rows)
    random, side = np.random.default_rng(0), 3 if code.n == 2 else 2
    for top, left in random.integers(0, 10 - side, (150, 2)):
        erased = np.zeros((9, 9, code.n), bool)
        square = random.permutation(side * side * code.n) < erasures
        erased[top : top + side, left : left + side] = square.reshape(side, side, code.n)
        assert run_pattern(code, erased).is_complete
    cells = np.arange(81).reshape(9, 9, 1).repeat(code.n, axis=2)
    for start in range(81):
        assert run_pattern(code, (start <= cells) & (cells < start + 9 * burst_rows)).is_complete


def test_every_pattern_of_the_square_theorem_in_a_corner():
    code = case_code("example2/mdp311/gf8")
    for places in itertools.combinations(range(12), 6):
        erased = np.zeros((4, 4, 3), bool)
        erased[:2, :2] = np.isin(np.arange(12), places).reshape(2, 2, 3)
        assert run_pattern(code, erased).is_complete


def test_the_printed_burst_theorem_is_false():
    places = np.arange(8 * 11 * 2).reshape(8, 11, 2)
    burst = (places >= 22) & (places < 22 + 5 * 10)  # (L+1)(n-k) deg(v) symbols
    assert not run_pattern(codec.construction_1(), burst, method="exact").is_complete
    by_component = places.reshape(8, 2, 11).swapaxes(1, 2)  # in this order it is true, even with 5 more
    for start in range(0, 8 * 22 - 55, 7):
        assert run_pattern(codec.construction_1(), (by_component >= start) & (by_component < start + 55)).is_complete
