"""The paper: a bench on which Algorithm 2 meets its examples or the visitor's own."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec
from erasure2d.experiments.paper.bench import Experiment, Twin
from erasure2d.experiments.paper.examples import EXAMPLES, Trial
from erasure2d.experiments.paper.flips import are_flips, flips_outside, with_new_flips
from erasure2d.ui.components import elements
from erasure2d.ui.components.grids import symbol_grid
from erasure2d.ui.components.grids.symbol_grid import Symbols
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, OWN, assign, choice, widget
from erasure2d.ui.views.how.replay import describe
from erasure2d.ui.views.record import View
from erasure2d.wording import counted_are, short_number

from . import generator, outcome, share
from .scene import experiment_of, findings_of, first_pattern, setting, source_of, unsent

_TITLES = {
    **{name: example.title.replace("with ", "") for name, example in EXAMPLES.items()},  # so that each fits the box
    OWN: "My own grid and code",
}
_DEGREES = {"unknown": "Unknown", "zero-tail": "Unknown, but zeros past the grid", "known": "Known"}
_DIRECTIONS = {"both": "Rows and columns by turns", "row": "Rows alone", "column": "Columns alone"}
_KEY = [("Erased", "var(--lost)"), ("Restored in this step", "#f0e442"), ("Restored earlier", "#56b4e9")]
_RARE_KEY = {  # the key lists each of these states only if the grid has it
    "twin": ("As sent / as the witness has it", "var(--lost-dark)"),
    "unsent": ("Zero for every message, and so not sent", "#8884"),
}
# Keys of the session state.
_AT_THE_END = "_bench_at_the_end"  # if the step slider is at its end, it starts there for the next pattern
_TOO_MANY = "_too_many_flips"


def _choose_example(scene: Scene) -> None:
    with st.container(key="bench-example", horizontal=True, gap="xsmall"):
        st.selectbox("Example", format_func=_TITLES.__getitem__, **choice("example"), on_change=_start)
        if scene.settings.example == OWN:
            for name, label in {"grid_rows": "Message rows", "grid_columns": "Columns"}.items():
                st.number_input(label, ALLOWED[name][0], ALLOWED[name][-1], **widget(name), width=130)


def _choose_decoding(scene: Scene) -> None:
    with st.container(key="bench-decoding", horizontal=True, gap="xsmall"):
        st.selectbox("Decode along", format_func=_DIRECTIONS.__getitem__, **choice("directions"))
        st.selectbox(
            "The message's degrees are",
            format_func=_DEGREES.__getitem__,
            **choice(setting(scene, "degrees")),
            help="Known degrees tell the receiver where the message ends, so it can also decode from the far end.",
        )


def _code_menu(scene: Scene) -> None:
    if scene.settings.example == OWN:  # Each of the paper's examples has its own code.
        with st.popover("Code", key="code_menu"):
            menus.choose_code()
            menus.choose_field(scene)


def _start() -> None:
    assign(flips="", **{_AT_THE_END: False})


def show(scene: Scene) -> None:
    st.markdown(
        "Algorithm 2 of [Lieb and Pinto's paper](https://arxiv.org/abs/2006.10527), step by step on real symbols. "
        "**Click a symbol** to erase it or bring it back."
    )
    left, right = st.container(key="bench").columns([1.25, 1], gap="medium")
    with (left := left.container(key="bench-left", gap="xsmall")):
        _choose_example(scene)
        with st.container(key="bench-generator", gap="xsmall"):
            generator.show(scene)
        _choose_decoding(scene)
    with left, elements.problems_shown():
        _bench(scene, right.container(key="bench-right", gap="xsmall"))


def _bench(scene: Scene, for_grid: DeltaGenerator) -> None:
    chosen = scene.settings
    experiment = experiment_of(scene)
    findings = findings_of(experiment, chosen.directions)
    plan = findings.shown.plan
    last = max(len(plan.steps), 1)  # a slider needs two ends, even if there is no step
    first = last if st.session_state.get(_AT_THE_END) else 0
    key = f"{hash((chosen, len(plan.steps)))}-step"
    position = st.slider("Step", 0, last, st.session_state.setdefault(key, first), key=key)
    is_at_the_end = st.session_state[_AT_THE_END] = position == last
    done = min(position, len(plan.steps))
    st.markdown(_caption(experiment, plan, done))
    if is_at_the_end:
        outcome.show(findings, chosen.directions)
    else:
        st.button("Run to the end", icon=":material/last_page:", on_click=assign, kwargs={key: last})
    if is_at_the_end or chosen.example != OWN:
        outcome.point_to_zero_tail(experiment, setting(scene, "degrees"))
    with for_grid:
        twin = findings.twin if is_at_the_end else None
        symbols = _symbols(experiment, findings.shown, done, twin)
        _grid(scene, experiment, symbols)
        elements.legend([*_KEY, *(entry for state, entry in _RARE_KEY.items() if state in symbols.states)])
        if twin:
            outcome.show_messages(findings.best, twin)
        if is_at_the_end and findings.shown.is_complete and "erased" in symbols.states:
            st.caption("The message is whole, so the algorithm stops. Encoding it again would give each remaining \\*.")
        _under_the_grid(scene, experiment.code)


def _caption(experiment: Experiment, plan: codec.Plan, done: int) -> str:
    if done == 0:
        return f"What arrives: {counted_are(int(experiment.erased.sum()), 'symbol')} erased."
    step = plan.steps[done - 1]
    axis = 2 if step.direction == "row" else 1
    blocks = r"\;".join(f"G_{{{block}}}^{{({axis})}}" for block in step.blocks)
    code = f", in the code of $[{blocks}]$" if blocks else ""
    return f"{describe(step)}{code}. Symbols restored: {np.count_nonzero(plan.word_step == done - 1)}."


def _symbols(experiment: Experiment, trial: Trial, done: int, twin: Twin | None) -> Symbols:
    """Give the text and the state of each symbol, as they are after `done` steps."""
    texts, states = [], []
    is_unsent = unsent(experiment.code, trial.word.shape, experiment.degrees)
    for place in np.ndindex(trial.word.shape):
        text, step = short_number(trial.word[place]), trial.plan.word_step[place]
        if is_unsent[place]:
            state, text = "unsent", "–"
        elif not experiment.erased[place]:
            state = ""
        elif twin and twin.word[place] != trial.word[place]:
            state, text = "twin", f"{text}/{short_number(twin.word[place])}"
        elif step == codec.LOST or step >= done:
            state, text = "erased", "*"
        else:  # a symbol in the tail may be known from the start
            state = "now" if step == done - 1 >= 0 else "earlier"
        texts.append(text)
        states.append(state)
    current = trial.plan.steps[done - 1] if done else None
    active = (current.direction, current.line) if current else None
    largest = short_number(2**experiment.code.bits - 1)
    return Symbols(trial.word.shape, texts, states, active, characters=len(f"{largest}/{largest}"))


def _grid(scene: Scene, experiment: Experiment, symbols: Symbols) -> None:
    pattern = first_pattern(scene)
    before = getattr(scene.settings, setting(scene, "flips"))

    def keep(erased: np.ndarray) -> None:
        flips = with_new_flips(before, erased ^ pattern, unsent(experiment.code, pattern.shape, experiment.degrees))
        assign(**({setting(scene, "flips"): flips, _AT_THE_END: True} if are_flips(flips) else {_TOO_MANY: True}))

    symbol_grid.show(symbols, experiment.erased, f"{scene.settings.example} {pattern.shape}", keep)
    if flips_outside(before, pattern.shape):
        st.warning("Some changes (`flips` in the link) lie outside this grid. They act again once it is larger.")
    if st.session_state.pop(_TOO_MANY, False):
        st.warning("There is no room in a link for more changes. Share gives the Python, which has no such limit.")


def _under_the_grid(scene: Scene, code: codec.Code) -> None:
    source = source_of(scene).name
    st.caption(
        f"A codeword of {source}: n = {code.n}, k = {code.k}. Arrows move and Space erases; Shift takes the full cell."
    )
    flips = setting(scene, "flips")
    if getattr(scene.settings, flips):
        st.button("Undo my changes", icon=":material/undo:", on_click=assign, kwargs={flips: ""})


VIEW = View("The paper", show, menu=_code_menu, share=share.show, uses_picture=False)
