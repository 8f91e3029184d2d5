"""The generator beside the grid, as text that can be edited, and what it was read as."""

import contextlib
import textwrap

import streamlit as st

import codec
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import (
    ALLOWED,
    LONGEST_GENERATOR,
    LONGEST_MODULUS,
    OWN,
    TYPED,
    Settings,
    assign,
    bits_for,
    passing,
)
from erasure2d.wording import typeset

from .scene import code_of, source_of

_TEXT, _FIELD, _MODULUS = "generator_text", "generator_field", "generator_modulus"  # the keys of the widgets
_LONGEST_ECHO = 160  # characters; Design's inspector shows the whole matrix
_HELP = (
    "As a paper prints it: `1 + z1 + a^3 z2; 1 + 6 z1 z2^2`. A comma parts entries, and a semicolon or a new line "
    "parts rows; the longer side is n. `z1` runs down, and `z2` across. Bit t of a number stands for xᵗ, and `a` is "
    "the primitive element. A matrix from Sage, MATLAB, SymPy, LaTeX or a spreadsheet can be pasted as it is. "
    "It carries the picture in the other views too."
)
_MODULUS_HELP = "The field's polynomial, such as `x^6 + x + 1`. With another one, a power of `a` is another number."


def show(scene: Scene) -> None:
    """Draw the box for a typed generator. Another code's text may be edited, unless that overwrites the visitor's."""
    chosen, state = scene.settings, st.session_state
    is_typed = source_of(scene).is_typed
    has_own = chosen.generator != Settings.generator or chosen.code == TYPED
    is_locked = has_own and not is_typed
    shown, bits, modulus = _as_text(scene)  # a late request may report the shown text as a change
    state[_TEXT], state[_FIELD] = shown, bits
    field = {"bits": bits, "modulus": modulus} if bits in ALLOWED["bits"] and not is_typed else {}
    fields = sorted({*ALLOWED["bits"], bits})
    for_text, for_field = st.columns([2.3, 1], gap="xsmall")
    for_text.text_area(
        "Generator G(z₁, z₂)" + ("" if is_locked else ": type your own"),
        state[_TEXT],
        key=_TEXT,
        height=68,
        max_chars=LONGEST_GENERATOR,
        placeholder="This code cannot be shown as text here.",
        on_change=passing(
            _TEXT, lambda text: None if is_locked or text == shown else _show_own(generator=text, **field)
        ),
        disabled=is_locked,
        help=_HELP,
    )
    for_field.selectbox(
        "Over",
        fields,
        index=fields.index(bits),
        format_func=_field_name,
        key=_FIELD,
        on_change=passing(_FIELD, lambda new: assign(bits=new, modulus="") if is_typed else None),
        disabled=not is_typed,
        help=None if is_typed else "This code has its own field. Type a generator, and then choose one for it.",
    )
    if is_typed:
        _reading(scene)
    elif modulus:
        st.caption(f"The field's modulus is {elements.literal(typeset(modulus))}.")
    if is_locked:
        st.button("Back to my own generator", icon=":material/edit:", on_click=_show_own)


def _show_own(**changes: object) -> None:
    assign(example=OWN, code=TYPED, **changes)


def _reading(scene: Scene) -> None:
    chosen = scene.settings
    st.session_state[_MODULUS] = chosen.modulus
    for_words, for_modulus = st.columns([2.3, 1], gap="xsmall")
    for_modulus.text_input(
        "Modulus",
        chosen.modulus,
        key=_MODULUS,
        max_chars=LONGEST_MODULUS,
        placeholder="Conway's",
        on_change=passing(_MODULUS, lambda text: assign(modulus=text.strip(), bits=bits_for(text, chosen.bits))),
        help=_MODULUS_HELP,
    )
    with contextlib.suppress(*elements.REFUSALS):  # the bench shows the cause
        matrix = textwrap.shorten(codec.code_to_text(scene.code), _LONGEST_ECHO, placeholder=" …")
        for_words.caption(f"Read as `{matrix}`: {elements.literal(typeset(codec.describe_code(scene.code)))}.")
        if note := codec.no_memory_note(scene.code):
            st.caption(f":material/warning: {elements.literal(typeset(note))}")


def _field_name(bits: int) -> str:
    return f"GF({2**bits})" if bits <= 8 else typeset(f"GF(2^{bits})")


def _as_text(scene: Scene) -> tuple[str, int, str]:
    """The text, the N and the modulus of the code on the bench. The text is empty if it could not be typed."""
    chosen = scene.settings
    if source_of(scene).is_typed:
        return chosen.generator, chosen.bits, chosen.modulus
    try:
        code = code_of(scene)
    except elements.REFUSALS:  # the bench shows the cause
        return "", chosen.bits, ""
    text = codec.code_to_text(code) if code.bits in ALLOWED["bits"] else ""
    modulus = "" if code.gf.has_default_modulus else code.gf.spelled_out.partition(" mod ")[2]
    return text if len(text) <= LONGEST_GENERATOR else "", code.bits, modulus
