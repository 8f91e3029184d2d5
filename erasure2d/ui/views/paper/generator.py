"""The generator beside the grid, as text that can be edited."""

import contextlib

import streamlit as st

import codec
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, LONGEST_GENERATOR, TYPED, assign, passing

from .scene import OWN, code_of, source_of

_TEXT, _FIELD = "generator_text", "generator_field"  # the keys of the widgets
_HELP = (
    "As a paper prints it: `1 + z1 + a^3 z2; 1 + 6 z1 z2^2`. A comma parts entries, and a semicolon or a new line "
    "parts rows; the longer side is n. `z1` runs down, and `z2` across. Bit t of a number stands for x^t, and `a` is "
    "the primitive element. It carries the picture in the other views too."
)


def show(scene: Scene) -> None:
    state = st.session_state
    state[_TEXT], state[_FIELD] = _current(scene)
    text, field = st.columns([2.3, 1], gap="xsmall")
    text.text_area(
        "Generator G(z₁, z₂): type your own",
        key=_TEXT,
        height=68,
        max_chars=LONGEST_GENERATOR,
        placeholder="This code cannot be shown as text here.",
        on_change=passing(_TEXT, lambda text: _take(text, state[_FIELD])),
        help=_HELP,
    )
    take_field = passing(_FIELD, lambda bits: _take(state[_TEXT], bits))
    field.selectbox("Over", ALLOWED["bits"], format_func=_field_name, key=_FIELD, on_change=take_field)


def _field_name(bits: int) -> str:
    return f"GF({2**bits})" if bits <= 8 else f"GF(2^{bits})"


def _current(scene: Scene) -> tuple[str, int]:
    """The text and the field. What was typed stays as it is, mistakes and all."""
    chosen = scene.settings
    if source_of(scene).is_typed:
        return chosen.generator, chosen.bits
    with contextlib.suppress(*elements.REFUSALS):  # which the bench tells
        code = code_of(scene)
        has_usual_modulus = code.gf.full_name == str(code.gf)
        if code.bits in ALLOWED["bits"] and has_usual_modulus:
            text = codec.code_to_text(code)
            return text if len(text) <= LONGEST_GENERATOR else "", code.bits
    return "", chosen.bits


def _take(text: str, bits: int) -> None:
    if st.session_state["example"] != OWN:
        assign(example=OWN, flips="", degrees="known")
    assign(code=TYPED, generator=text, bits=bits)
