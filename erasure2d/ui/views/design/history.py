"""A designed code becomes the typed code of the settings, and so of the link. Undo brings the one before back."""

from typing import Any

import numpy as np
import streamlit as st

import codec
from erasure2d.ui.components import elements
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import ALLOWED, LONGEST_GENERATOR, TYPED, SettingsError, assign, refusing

_OF_A_CODE = ("code", "field", "generator", "bits", "modulus")  # the settings that Undo brings back
_EARLIER, _REFUSAL = "_earlier_codes", "_refused_taps"  # keys in the session state
_MOST_UNDONE = 100


def as_settings(code: codec.Code) -> dict[str, Any]:
    if code.bits not in ALLOWED["bits"]:
        raise SettingsError(f"taps can be set in fields up to GF(2^{ALLOWED['bits'][-1]}). Choose one under “Code”")
    text = codec.code_to_text(code)
    if len(text) > LONGEST_GENERATOR:
        raise SettingsError(
            f"so many taps take {len(text):,} characters, and a link holds {LONGEST_GENERATOR:,}. Use fewer"
        )
    modulus = "" if code.gf.has_default_modulus else hex(code.gf.modulus)
    return {"code": TYPED, "generator": text, "bits": code.bits, "modulus": modulus}


def change(scene: Scene, generator: np.ndarray, is_a_step: bool = False) -> bool:
    """Put a generator in place of the scene's, from a callback, and return whether it can be used.

    With `is_a_step`, Undo comes back here even if the generator is the same.
    """
    try:
        with refusing():
            changes = as_settings(codec.Code(generator, scene.code.gf))
        _ = scene.with_settings(**changes).layout
    except elements.REFUSALS as error:
        st.session_state[_REFUSAL] = f"The taps stay as they were: {error}"
        return False
    earlier = st.session_state.get(_EARLIER, [])
    before = {name: getattr(scene.settings, name) for name in _OF_A_CODE}
    is_noted = earlier[-1:] == [before]  # Quick clicks may all start from one scene.
    if (is_a_step or before != before | changes) and not is_noted:
        st.session_state[_EARLIER] = [*earlier, before][-_MOST_UNDONE:]
    assign(**changes)
    return True


def undo_button() -> None:
    def undo() -> None:
        if earlier := st.session_state.get(_EARLIER):
            assign(**earlier.pop())

    st.button("Undo", on_click=undo, disabled=not st.session_state.get(_EARLIER))


def tell_refusal() -> None:
    if reason := st.session_state.pop(_REFUSAL, None):
        elements.show_problem(reason)
