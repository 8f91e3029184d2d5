"""Losses beside those of the sliders: painted ones, a trace, and the further models."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.ui.components import canvas
from erasure2d.ui.controls import sliders
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state.settings import MORE_LOSSES, choice

from . import own_link

_BRUSHES = {"Fine": 3, "Medium": 10, "Broad": 24}  # the radius, in 256ths of the picture's longer side
_FIRST_BRUSH = "Medium"


def paint_on(damaged_picture: DeltaGenerator, strokes: str) -> None:
    with damaged_picture:
        refused = canvas.show(strokes, _BRUSHES[st.session_state.get("brush", _FIRST_BRUSH)])
    if refused:
        st.warning("There is no room for more strokes. Undo some, or use a larger brush.")


def undo_buttons(strokes: str) -> None:
    if strokes:
        st.button("Undo", key=canvas.UNDO, icon=":material/undo:")
        st.button("Clear the paint", key=canvas.CLEAR, icon=":material/delete:")


def fold(scene: Scene) -> None:
    """Draw the fold of further losses. Its controls are drawn only while it is open, so they slow no other move."""
    more = st.expander("More kinds of loss, and your own network", key=MORE_LOSSES, on_change="rerun")
    if more.open:
        with more:
            st.radio("Brush, for the damaged picture", **choice("brush", list(_BRUSHES), _FIRST_BRUSH), horizontal=True)
            _further_models()
            own_link.show(scene)


def _further_models() -> None:
    st.markdown("These add to the sliders' losses in the other views too.")
    for column, kind in zip(st.columns(len(losses.FURTHER), border=True), losses.FURTHER, strict=True):
        with column:
            for slider in kind.sliders:
                sliders.draw(slider)
