"""The code inspector: the current code's generator and properties, and codes of the visitor's own."""

from collections.abc import Callable

import streamlit as st

import codec
from codec import DIRECTIONS
from erasure2d.pipeline.limits import Cost, check_code
from erasure2d.ui.components import download, elements
from erasure2d.ui.controls import menus
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.state.code_file import INSPECTOR
from erasure2d.ui.state.own_files import CODE
from erasure2d.ui.state.settings import ALLOWED, SIZED, assign, widget
from erasure2d.wording import typeset

_PARAMETERS = {  # the label and the explanation of each setting
    "n": ("n", "The packets that a cell sends."),
    "k": ("k", "The tiles that a cell takes: fewer than n. The rate is k/n."),
    "mu1": ("Memory down, μ₁", "The rows of later cells that a tile reaches into."),
    "mu2": ("Memory across, μ₂", "The columns of later cells that a tile reaches into."),
    "taps_bits": ("N", "The bits of each number in the field GF(2ᴺ)."),
}
_STACK_NAMES = ("G₀", "[G₁ … G₀]", "[G₂ … G₀]")
_SEARCH = Cost(seconds=2, memory=100 * 2**20)  # the cost of searching for the column distances


def show(scene: Scene) -> None:
    """Draw the inspector in a fold of its own. It searches for distances, and so runs only while that is open."""
    fold = st.expander("Inspector: the generator, its guarantees, and code files", key=INSPECTOR, on_change="rerun")
    if fold.open:
        with fold:
            _own_code()
            with st.container(), elements.problems_shown():
                _inspect(scene.code)


def _inspect(code: codec.Code) -> None:
    st.markdown(
        f"$n = {code.n}$, $k = {code.k}$, $\\mu_1 = {code.mu1}$, $\\mu_2 = {code.mu2}$, "
        f"over {elements.literal(typeset(code.gf.spelled_out))}. "
        "Each cell of the code's grid takes $k$ tiles and sends $n$ packets. The memories say how far a tile reaches "
        "into later cells: $\\mu_1$ rows down and $\\mu_2$ columns across."
    )
    st.markdown(
        "The generator $G$ lists the taps, the weights in each packet's sum. The one at $z_1^i z_2^j$ is for the "
        "cell $i$ rows up and $j$ columns to the left. Bit $t$ of a tap stands for $x^t$."
    )
    formulas = codec.generator_formulas(code.coefficients, code.bits)
    st.markdown(formulas or "$G(z_1, z_2)$ has too many terms to print; save the code to read them.")
    download.button("Save this code", lambda: codec.code_to_json(code).encode(), "code.json", "application/json")
    check_code(code)
    with st.spinner("Searching for the column distances…"):
        elements.table(shared_cache.cached(("properties", code), lambda: _properties(code), _SEARCH))
    st.caption(
        "A line code is the part of the code that works along one row or column. Its column distances tell how many "
        "lost packets a stretch of that line tolerates. "
        "An MDP code, of maximum distance profile, has the largest possible."
    )
    st.markdown(elements.guarantee_text(code))


def _own_code() -> None:
    st.markdown("Set the size of a systematic code with random taps, or load any generator.")
    for column, name in zip(st.columns(len(_PARAMETERS)), _PARAMETERS, strict=True):
        label, explanation = _PARAMETERS[name]
        column.number_input(
            label,
            min_value=ALLOWED[name][0],
            max_value=ALLOWED[name][-1],
            **widget(name),
            help=explanation,
            on_change=assign,
            kwargs={"code": SIZED},
        )
    menus.uploader(CODE, "Load a code from a JSON file", max_upload_size=1)
    if problem := CODE.held.problem:
        elements.show_problem(problem)


def _properties(code: codec.Code) -> list[dict[str, str]]:
    """A table row for each of the first stacked line codes [G_s ... G_0] that Algorithm 2 can use."""
    rows = []
    for direction in DIRECTIONS:
        for top in range(min(codec.e_beta(code, direction) + 1, len(_STACK_NAMES))):
            line = codec.line_code(code, direction, range(top, -1, -1))
            rows.append(
                {
                    "Line code": f"{direction.capitalize()}s, {_STACK_NAMES[top]}",
                    "(n, k, δ)": f"({line.n}, {line.k}, {line.degree})",
                    "Column distances to L": _distances(line),
                    "MDP": _answer(line.is_mdp),
                    "Reverse MDP": _answer(line.is_reverse_mdp),
                    "Complete MDP": _answer(line.is_complete_mdp),
                }
            )
    return rows or [{"Line code": "None: the first blocks lack full rank, so the paper's algorithm cannot start."}]


def _distances(line: codec.Code1D) -> str:
    found = []
    try:
        for j in range(line.L + 1):
            found.append(str(line.column_distance(j)))
    except codec.SearchTooLargeError:
        found.append("… (too large to search)")
    return ", ".join(found)


def _answer(test: Callable[[], bool]) -> str:
    try:
        return "yes" if test() else "no"
    except codec.SearchTooLargeError:
        return "too large to search"
