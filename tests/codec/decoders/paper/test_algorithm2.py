"""The verdicts of cases.json, the examples' steps, and the sufficiency theorems."""

import numpy as np
import pytest

import codec
from erasure2d.experiments.paper.examples import EXAMPLES, example_1, read_pattern, run_pattern
from tests.reference import CASES, case_code, determined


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
    code, erased = example_1()
    assert erased[0].sum() == erased[0, 0].sum() == 3
    assert not determined(code.generator[:1], erased[:1], (1, 4, 1))[0, 0, 0]  # row 0 alone cannot restore v00
    trial = run_pattern(code, erased, first="row")
    assert trial.is_complete
    last = trial.plan.word_step[0, 0, 0]
    assert trial.plan.steps[0].direction == "row"
    assert trial.plan.steps[last - 1 : last + 1] == (
        codec.Step("2.2", "decode", "column", 1, blocks=(1, 0)),
        codec.Step("2.2", "re-encode", "column", 0),
    )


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


@pytest.mark.parametrize(
    ("algorithm", "n", "memory"),
    [
        ("2.1", 3, 2),
        ("2.2", 3, 1),
        pytest.param("2.1", 4, 3, marks=pytest.mark.slow),
        pytest.param("2.2", 4, 2, marks=pytest.mark.slow),
    ],
)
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


@pytest.mark.parametrize("rule", ["rank", "distance"])
def test_algorithm_2_3_restarts(rule):
    erased = np.ones((9, 24, 2), bool)  # nothing but row 0 can help
    erased[0] = False
    erased[0, 2:5] = erased[0, 15, 0] = True
    plan = codec.make_plan(codec.construction_1(), erased, "paper", rule=rule)
    assert plan.steps[plan.word_step[0, 15, 0]] == codec.Step("2.3", "partial", "row", 0, blocks=(0,))
