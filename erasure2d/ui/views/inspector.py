"""The code inspector: the current code's generator and properties, and codes of the visitor's own."""

from collections.abc import Callable

import numpy as np
import streamlit as st

import codec
from codec import DIRECTIONS
from erasure2d.link.limits import check_code
from erasure2d.ui import elements, shared_cache
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import ALLOWED, assign, widget

CODE_FILE = "_code_file"  # the session's key for the bytes of a loaded code
_PROBLEM = "_code_file_problem"
_PARAMETERS = {"n": "n", "k": "k", "mu1": "Memory down, μ₁", "mu2": "Memory across, μ₂", "bits": "N"}
_MOST_STACKS = 3
_MOST_TERMS = 400


def show(scene: Scene) -> None:
    st.subheader("Code inspector", anchor=False)
    st.markdown("The code that carries the picture. Choose another under “Code”, or make or load your own below.")
    with st.container(), elements.problems_shown():
        _inspect(scene.code)
    _own_code()


def _inspect(code: codec.Code) -> None:
    st.markdown(
        f"$n = {code.n}$, $k = {code.k}$, $\\mu_1 = {code.mu1}$, $\\mu_2 = {code.mu2}$, over $GF(2^{{{code.bits}}})$. "
        "Coefficients are hexadecimal; bit $t$ stands for $x^t$."
    )
    st.markdown(_generator_text(code.coefficients))
    check_code(code)
    with st.spinner("Searching for the column distances…"):
        elements.table(shared_cache.cached(("properties", code), lambda: _properties(code), shared_cache.HEAVY))
    st.caption(
        "Column distances tell how many erasures a window of a line can bear. An MDP code has the largest possible."
    )
    st.markdown(elements.guarantee_text(code))
    elements.download("Save this code", codec.code_to_json(code), "code.json", "application/json")


def _own_code() -> None:
    st.markdown("**Your own code.** Set the size of a systematic code with random taps, or load any generator.")
    for column, (name, label) in zip(st.columns(len(_PARAMETERS)), _PARAMETERS.items(), strict=True):
        column.number_input(
            label, ALLOWED[name][0], ALLOWED[name][-1], **widget(name), on_change=assign, kwargs={"code": "own"}
        )
    st.file_uploader("Load a code from a JSON file", key="code_upload", on_change=_load_code, max_upload_size=1)
    if st.session_state.get("code_upload") and (problem := st.session_state.get(_PROBLEM)):
        elements.show_problem(problem)


def _load_code() -> None:
    """A file that cannot be used leaves the current code in place."""
    file, state = st.session_state.code_upload, st.session_state
    state[_PROBLEM] = None
    if file is not None:
        try:
            codec.code_from_json(file.getvalue())
        except ValueError as error:
            state[_PROBLEM] = str(error)
        else:
            state[CODE_FILE], state.code = file.getvalue(), "file"


def _generator_text(coefficients: np.ndarray) -> str:
    """G(z1, z2), one entry after another, as inline formulas: those wrap where the page is narrow."""
    if np.count_nonzero(coefficients) > _MOST_TERMS:
        return "$G(z_1, z_2)$ has too many terms to print; save the code to read them."
    n, k = coefficients.shape[2:]
    names = [[f"g_{{{row + 1}{f',{column + 1}' if k > 1 else ''}}}" for column in range(k)] for row in range(n)]
    lines = [r"G(z_1, z_2) = \begin{pmatrix}" + r" \\ ".join(" & ".join(row) for row in names) + r"\end{pmatrix}"]
    for row, column in np.ndindex(n, k):
        entry = coefficients[:, :, row, column]
        terms = [_term(int(entry[i, j]), i, j) for i, j in np.argwhere(entry != 0)] or ["0"]
        lines.append(f"{names[row][column]} = {' + '.join(terms)}")
    return "\n\n".join(f"${line}$" for line in lines)


def _term(value: int, i: int, j: int) -> str:
    digits = f"{value:X}"
    number = rf"\mathtt{{{digits}}}" if len(digits) <= 12 else rf"\mathtt{{{digits[:4]}}}\ldots\mathtt{{{digits[-4:]}}}"
    powers = [f"z_{axis}" + (f"^{{{power}}}" if power > 1 else "") for axis, power in ((1, i), (2, j)) if power]
    return r"\,".join(powers if value == 1 and powers else [number, *powers])


def _properties(code: codec.Code) -> list[dict[str, str]]:
    """A table row for each of the first stacked line codes [G_s ... G_0] that Algorithm 2 can use."""
    rows = []
    for direction in DIRECTIONS:
        for top in range(min(codec.e_beta(code, direction) + 1, _MOST_STACKS)):
            line = codec.line_code(code, direction, range(top, -1, -1))
            rows.append(
                {
                    "Line code": f"{direction.capitalize()}s, " + (f"[G{'₀₁₂'[top]} … G₀]" if top else "G₀"),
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
