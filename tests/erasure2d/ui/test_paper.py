"""The bench: the paper's examples, and a visitor's own code and pattern."""

import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

import codec
from channel import RandomLoss
from erasure2d import sample_picture, transmit
from erasure2d.experiments.paper.bench import Experiment
from erasure2d.experiments.paper.examples import EXAMPLES, run_pattern
from erasure2d.experiments.paper.flips import are_flips, read_flips, write_flips
from erasure2d.pictures.png import png_bytes
from erasure2d.pipeline import summary
from erasure2d.resources import ROOT
from erasure2d.ui.components.grids.symbol_grid import with_wishes

from .script import component_data, start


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


def at_the_end(page):
    step = page.slider[0]
    return step.set_value(step.max).run()


def outcomes(page):
    return [(alert.type, alert.value) for alert in (*page.success, *page.info, *page.warning)]


def grid(page):
    (data,) = component_data(page, "symbol_grid")
    return {name: np.reshape(data[name], data["shape"]) for name in ("texts", "states")}


def test_the_page_says_where_each_direction_is_stuck():
    page = at_the_end(start(view="paper", example=3, degrees="zero-tail"))
    assert outcomes(page) == [("success", "Algorithm 2 restores all 49 message symbols.")]
    for direction in ("row", "column"):
        verdict = page.selectbox(key="directions").set_value(direction).run().info[0].value
        assert verdict.startswith(f"Along {direction}s alone, the algorithm is stuck after step")
        assert verdict.endswith("by turns restore 49. **Yet the received symbols determine all 49 message symbols.**")


@pytest.mark.parametrize(("example", "kind"), [("2", "success"), ("2-v24", "info"), ("3", "warning")])
def test_the_outcome_tells_three_cases_apart_and_only_at_the_end(example, kind):
    page = start(view="paper", example=example)
    assert outcomes(page) == []
    next(button for button in page.button if button.label == "Run to the end").click().run()
    assert [shown for shown, _ in outcomes(page)] == [kind]
    assert ("twin" in grid(page)["states"]) == (kind == "warning")
    assert outcomes(page.slider[0].set_value(0).run()) == []


def test_example_3_points_to_zeros_past_the_grid():
    assert not [button for button in start(view="paper").button if button.label == "Assume them"]
    page = start(view="paper", example=3)
    next(button for button in page.button if button.label == "Assume them").click().run()
    assert at_the_end(page).success


def test_the_examples_rate_is_its_own_and_only_ones_own_grid_has_a_choice_of_code():
    page = start(view="paper")
    assert "Construction 2: n = 3, k = 1" in page.caption[0].value
    assert "code" not in [box.key for box in page.selectbox]
    assert codec.code_from_text(page.text_area[0].value, 8) == codec.construction_2()
    assert "n = 4, k = 3" in start(**OWN).selectbox(key="code").set_value("3/4").run().caption[0].value


def test_the_step_slider_restores_step_by_step():
    page = start(view="paper")
    assert np.array_equal(grid(page)["texts"] == "*", EXAMPLES["2"].erased)
    after = grid(page.slider[0].set_value(1).run())
    assert [np.count_nonzero(after["states"] == state) for state in ("erased", "now", "earlier")] == [39, 3, 0]


OWN = {"view": "paper", "example": "own", "degrees": "known", "code": "typed", "bits": 1}
SUPPORT = "1.1-1.2.0-2.1.0-2.2.1"  # of the codeword of u(1, 1), under the generator that the page starts with


def test_the_witness_differs_only_where_the_grid_says():
    page = at_the_end(start(**OWN, flips=f"0.0.1-{SUPPORT}"))
    assert "**No decoder could restore more than 15.**" in page.warning[0].value
    assert re.search(
        r"but with u\(1, 1\) = (1 in place of 0|0 in place of 1)\. .* only in 5 erased", page.warning[0].value
    )
    assert np.array_equal(grid(page)["states"] == "twin", read_flips(SUPPORT, (5, 5, 2)))
    assert at_the_end(start(**OWN, flips=SUPPORT.removesuffix("-2.2.1"))).success


@pytest.mark.parametrize("degrees", ["known", "unknown", "zero-tail"])
@pytest.mark.parametrize("code", [codec.systematic_code(3, 2, 1, 1, 4), codec.construction_1(field=None)])
def test_a_twin_is_another_message_with_the_same_received_symbols(code, degrees):
    erased = np.random.default_rng(1).random((4, 4, code.n)) < 0.5
    erased[:3, :3] = True
    _, _, sent, twin = Experiment(code, erased, degrees, "column", "rank").findings("both")
    assert (twin.message != sent.message).any()
    assert np.array_equal(twin.word[~erased], sent.word[~erased])
    assert np.array_equal(code.encode(twin.message[..., None])[:4, :4, :, 0], twin.word)


def test_a_pattern_goes_through_its_text_and_clicks_change_only_their_symbols():
    erased = np.random.default_rng(0).random((5, 7, 3)) < 0.6
    assert np.array_equal(read_flips(write_flips(erased), erased.shape), erased)
    assert write_flips(read_flips("1.2-0.0.1-5.0-0.0.3", erased.shape)) == "0.0.1-1.2"
    assert [are_flips(text) for text in ("", "1.2", "1", "1.2-", "1.2.3.4", "1.2-" * 1500 + "1.2")] == [True] * 2 + [
        False
    ] * 4
    wishes = [[4, True], [5, False], [105, True], [-1, True], ["6", True], None]
    assert np.flatnonzero(with_wishes(np.arange(105).reshape(5, 7, 3) == 5, wishes)).tolist() == [4]


def test_a_typed_generator_goes_into_the_link_and_carries_the_picture():
    page = start(view="paper", flips="0.0")
    page.text_area[0].set_value("1; 1 + z1 + a^3 z2").run()
    page.selectbox(key="generator_field").set_value(4).run()
    again = start(**page.query_params | {"view": "repair", "burst": 0})
    expected = transmit(sample_picture(), RandomLoss(0.05), codec.code_from_text("1; 1 + z1 + 8 z2", "GF(16)"))
    assert summary.packets_lost(expected.packets_lost, expected.packets_sent) in outcomes(again)[0][1]
    assert (page.session_state["example"], page.query_params.get("flips")) == ("own", None)


@pytest.mark.parametrize(
    ("link", "message"),
    [
        ({"generator": "1, **[x](y)"}, r"line 1\, column"),
        ({"code": "own", "n": 8, "grid_rows": 64, "grid_columns": 64}, "the bench shows at most"),
    ],
)
def test_what_the_bench_cannot_take_is_told_as_plain_text(link, message):
    error = start(**OWN | link).error[0].value
    assert message in error
    assert not re.search(r"(?<!\\)[*\[]", error)


@pytest.mark.parametrize("link", [{"view": "paper", "example": "3", "flips": "0.0"}, {**OWN, "flips": SUPPORT}])
def test_share_gives_the_python_for_the_bench(link):
    page, names = at_the_end(start(**link)), {}
    exec(page.button(key="share").click().run().code[1].value, names)
    counts = f"with {names['plan'].known.sum()} of .* more than {names['best'].known.sum()}\\."
    assert re.search(counts, page.warning[0].value)
    assert np.array_equal(names["erased"], ~np.isin(grid(page)["states"], ["", "unsent"]))
    assert names["witness"].any()


def test_a_picture_as_a_code_file_is_told_in_plain_words():
    page = start(view="inspector")
    error = page.file_uploader(key="code_upload").upload("a.png", png_bytes(sample_picture())).run().error[0].value
    assert "utf" not in error.lower()
    assert "code" in error


@pytest.mark.medium
def test_every_exercise_has_a_link_that_opens():
    exercises = (ROOT / "docs" / "exercises.md").read_text("utf-8").split("\n## ")[1:]
    assert len(exercises) == 6
    for exercise in exercises:
        assert all(part in exercise for part in ("<details>", "assert "))
        page = start(**dict(parse_qsl(re.search(r"127.0.0.1:8501/\?(\S*?)\)", exercise)[1])))
        assert not page.error
        assert not any("unusable" in warning for warning in page.warning.values)
