"""Section 5's simple decoder."""

import numpy as np

import codec
from erasure2d.experiments.paper.examples import EXAMPLES


def test_the_effort_on_example_2():
    example = EXAMPLES["2"]
    simple, guided = codec.efforts(example.code, example.erased, "unknown", example.first)
    steps = codec.make_plan(example.code, example.erased, "paper", degrees="unknown", rule="distance").steps
    assert simple.is_complete
    assert guided.is_complete
    assert simple.decoded > guided.decoded == sum(step.action != "re-encode" for step in steps)


def test_both_restore_the_same_pictures():
    random, verdicts = np.random.default_rng(0), set()
    for _ in range(100):
        simple, guided = codec.efforts(codec.construction_2(), random.random((6, 6, 3)) < 0.5, "known", "column")
        verdicts.add((simple.is_complete, guided.is_complete))
    assert verdicts == {(True, True), (False, False)}
