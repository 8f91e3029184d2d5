"""Design: the taps to click, what they are worth, and the picture that they restore."""

import streamlit as st

from erasure2d.ui.components import elements, tiled_picture
from erasure2d.ui.controls import menus, sliders
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.views.record import View

from . import inspector


def show(scene: Scene) -> None:
    with st.container(), elements.problems_shown():  # A code that fails must leave the inspector, to load another.
        tiled_picture.show(scene, "restored", "Restored", tiled_picture.restored(scene))
    inspector.show(scene)


VIEW = View("Design", show, sliders=sliders.loss_controls, menu=lambda scene: menus.code_controls(scene, decoder=True))
