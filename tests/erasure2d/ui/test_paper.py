"""The paper's examples along one direction, and the code beside them."""

import numpy as np
import pytest

import codec
from erasure2d.lab.paper.examples import EXAMPLES, run_pattern

from .script import start


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("degrees", ["unknown", "zero-tail", "known"])
@pytest.mark.parametrize("direction", ["row", "column"])
def test_one_way_is_the_start_of_algorithm_2_and_restores_nothing_wrong(name, degrees, direction):
    example = EXAMPLES[name]
    alone, by_turns = (
        run_pattern(example.code, example.erased, degrees, direction, way) for way in ("one way", "paper")
    )
    assert {step.direction for step in alone.plan.steps} <= {direction}
    assert (alone.wrong, np.all(alone.plan.known <= by_turns.plan.known)) == (0, True)
    whole_lines = [step for step in alone.plan.steps if step.algorithm != "2.3"]
    assert all(step in by_turns.plan.steps for step in whole_lines[:1])


@pytest.mark.parametrize("direction", ["row", "column"])
def test_one_way_mends_a_stripe_that_lies_across_it(direction):
    erased = np.zeros((9, 9, 2), bool)
    erased[:, 3] = True
    pattern = erased if direction == "row" else erased.swapaxes(0, 1)
    assert run_pattern(codec.construction_1(), pattern, "known", direction, "one way").is_complete


def test_the_page_says_where_each_direction_is_stuck():
    page = start(view="paper", example=3, degrees="zero-tail")
    assert page.success[0].value == "Algorithm 2 restores all 49 message symbols."
    for direction in ("row", "column"):
        verdict = page.radio(key="directions").set_value(direction).run().warning[0].value
        assert verdict.startswith(f"Along {direction}s alone, the algorithm is stuck after step")
        assert verdict.endswith("Rows and columns by turns restore 49. The received symbols determine 49.")


def test_the_examples_rate_is_its_own_and_the_choice_of_code_is_in_the_inspector():
    page = start(view="paper")
    assert "Construction 2, of rate 1/3" in page.caption[0].value
    assert [box.key for box in page.columns[0].selectbox] == ["sample", "example"]


def test_the_step_slider_restores_step_by_step():
    def erased_shown(page):
        return next(html.proto.body for html in page.get("html") if 'class="grid"' in html.proto.body).count(">*<")

    page = start(view="paper")
    assert erased_shown(page) == 42
    assert erased_shown(page.slider[0].set_value(1).run()) == 39
