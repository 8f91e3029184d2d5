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
        st.button("Undo", key=canvas.UNDO)
        st.button("Clear the paint", key=canvas.CLEAR)


def menu(scene: Scene) -> None:
    """Draw the menu of further losses. Its controls are drawn only while it is open, so they slow no other move."""
    more = st.popover("More losses", key=MORE_LOSSES, on_change="rerun")
    if more.open:
        with more:
            st.radio("Brush, for the damaged picture", **choice("brush", list(_BRUSHES), _FIRST_BRUSH), horizontal=True)
            st.caption("These add to the sliders' losses in the other views too.")
            for kind in losses.FURTHER:
                with st.container(border=True, gap="xxsmall"):
                    for slider in kind.sliders:
                        sliders.draw(slider)
            own_link.show(scene)
