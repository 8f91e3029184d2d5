"""The paper: its examples step by step, and the code inspector."""

import numpy as np
import streamlit as st

import codec
from erasure2d.lab.paper.examples import EXAMPLES, Trial, run_pattern
from erasure2d.ui import elements
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, Settings, widget
from erasure2d.ui.views.how.replay import describe
from erasure2d.ui.views.record import View
from erasure2d.wording import counted_are

from . import inspector

_DEGREES = {"unknown": "Unknown", "zero-tail": "Unknown, but zeros past the grid", "known": "Known"}
_DIRECTIONS = {"both": "Rows and columns by turns", "row": "Rows alone", "column": "Columns alone"}
_ERASED, _NOW, _EARLIER = "#c000c0", "#f0e442", "#56b4e9"  # each stands out in the light theme and in the dark


def _example_controls(scene: Scene) -> None:
    st.selectbox("Example", ALLOWED["example"], format_func=lambda name: EXAMPLES[name].title, **widget("example"))
    st.radio("Decode along", ALLOWED["directions"], format_func=_DIRECTIONS.__getitem__, **widget("directions"))
    st.radio(
        "The message's degrees are",
        ALLOWED["degrees"],
        format_func=_DEGREES.__getitem__,
        **widget("degrees"),
        help="Known degrees tell the receiver where the message ends, so it can also decode from the far end.",
    )


def show(scene: Scene) -> None:
    st.markdown(
        "The examples of [Lieb and Pinto's paper](https://arxiv.org/abs/2006.10527), on real symbols of GF(2^8). "
        "In the paper's words, a symbol is a tile of the message or a packet of the codeword, and an erasure is a "
        "lost packet. Move the step slider to see which row or column the algorithm repairs next."
    )
    _example(scene.settings)
    inspector.show(scene)


def _example(chosen: Settings) -> None:
    example = EXAMPLES[chosen.example]
    code = example.code
    if chosen.directions == "both":
        trial = run_pattern(code, example.erased, chosen.degrees, example.first, "paper")
    else:
        trial = run_pattern(code, example.erased, chosen.degrees, chosen.directions, "one way")
    step_count = len(trial.plan.steps)
    left, right = st.columns(2, gap="medium")
    with left:
        key = f"step-{chosen.example}-{chosen.directions}-{chosen.degrees}"
        position = st.slider("Step", 0, max(step_count, 1), key=key)
        done = min(position, step_count)  # a slider needs two ends, even if there is no step
        st.markdown(_caption(trial.plan, done))
        _outcome(chosen, trial)
    with right:
        st.html(_grid(trial, done))
        st.caption(f"A codeword of Construction {example.construction[-1]}, of rate {code.k}/{code.n}.")
        elements.legend([("Erased", _ERASED), ("Restored in this step", _NOW), ("Restored earlier", _EARLIER)])


def _outcome(chosen: Settings, trial: Trial) -> None:
    example = EXAMPLES[chosen.example]
    is_one_way = chosen.directions != "both"
    who = f"Along {_DIRECTIONS[chosen.directions].lower()}, the algorithm" if is_one_way else "Algorithm 2"
    if trial.is_complete:
        st.success(f"{who} restores all {trial.total} message symbols.")
        return
    steps = len(trial.plan.steps)
    stuck = f"is stuck after step {steps}" if steps else "cannot take a step"
    sentences = [f"{who} {stuck}, with {trial.right} of the {trial.total} message symbols."]
    if is_one_way:
        by_turns = run_pattern(example.code, example.erased, chosen.degrees, example.first, "paper")
        sentences.append(f"Rows and columns by turns restore {by_turns.right}.")
    best = run_pattern(example.code, example.erased, chosen.degrees, example.first, "exact")
    st.warning(" ".join([*sentences, f"The received symbols determine {best.right}."]))


def _caption(plan: codec.Plan, done: int) -> str:
    if done == 0:
        return f"What arrives: {counted_are(int(np.count_nonzero(plan.word_step != codec.ARRIVED)), 'symbol')} erased."
    step = plan.steps[done - 1]
    axis = 2 if step.direction == "row" else 1
    blocks = r"\;".join(f"G_{block}^{{({axis})}}" for block in step.blocks)
    code = f", in the code of $[{blocks}]$" if blocks else ""
    return f"{describe(step)}{code}. Symbols restored: {np.count_nonzero(plan.word_step == done - 1)}."


def _grid(trial: Trial, done: int) -> str:
    """The codeword as an HTML table, after `done` steps."""
    step = trial.plan.steps[done - 1] if done else None

    def heading(direction: str, line: int) -> str:
        is_active = step is not None and (step.direction, step.line) == (direction, line)
        css_class = "active" if is_active else ""
        letter = "i" if direction == "row" else "j"
        return f'<th class="{css_class}">{letter} = {line}</th>'

    def symbol(value: int, restored_in: int) -> str:
        if restored_in == codec.ARRIVED:
            return f"<span>{value}</span>"
        if restored_in == codec.LOST or restored_in >= done:
            return f'<span style="background: {_ERASED}; color: white">*</span>'
        colour = _NOW if restored_in == done - 1 else _EARLIER
        return f'<span style="background: {colour}; color: black">{value}</span>'

    def cell(i: int, j: int) -> str:
        symbols = "".join(map(symbol, trial.word[i, j], trial.plan.word_step[i, j]))
        return f"<td>{symbols}</td>"

    height, width = trial.word.shape[:2]
    rows = ["<td></td>" + "".join(heading("column", j) for j in range(width))]
    for i in range(height):
        rows.append(heading("row", i) + "".join(cell(i, j) for j in range(width)))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<div class="grid" tabindex="0" role="group" aria-label="The codeword"><table>{body}</table></div>'


VIEW = View("The paper", show, first_controls=_example_controls, uses_picture=False)
