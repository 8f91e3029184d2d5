"""Damage it yourself: painted losses and the further loss models."""

import streamlit as st

from erasure2d.ui import elements, verdict
from erasure2d.ui.components import canvas
from erasure2d.ui.scene import Scene
from erasure2d.ui.settings import assign, slider

from . import own_link

_BRUSHES = {"Fine": 3, "Medium": 10, "Broad": 24}  # the radius, in 256ths of the picture's longer side


def show(scene: Scene) -> None:
    st.markdown(
        "Paint on the damaged picture to lose the packets under the brush, repair packets included. "
        "How large a patch does the code still repair?"
    )
    strokes = scene.settings.paint
    with st.container(horizontal=True, vertical_alignment="center"):
        brush = st.radio("Brush", list(_BRUSHES), index=1, key="brush", horizontal=True, label_visibility="collapsed")
        without_last_stroke, _, _ = strokes.rpartition("-")
        undone = {"paint": without_last_stroke}
        st.button("Undo", icon=":material/undo:", disabled=not strokes, on_click=assign, kwargs=undone)
        st.button("Clear", icon=":material/delete:", disabled=not strokes, on_click=assign, kwargs={"paint": ""})
    with st.container(gap="xsmall"), elements.problems_shown():
        left, right = elements.side_by_side(2, "paint", scene.layout.shape)
        with left:
            st.markdown("**Damaged: paint here**")
            canvas.paint_on(elements.damaged_png(scene), strokes, _BRUSHES[brush])
        with right:
            elements.picture("Restored", elements.restored_png(scene))
        remedies = verdict.show(scene)
        verdict.offer_remedies(scene, remedies)
    own_link.show(scene)
    _further_models()


def _further_models() -> None:
    st.markdown("**More kinds of loss.** They add to the sliders' losses in the other views too.")
    columns, box, bursts, runs = st.columns(4, border=True)
    with columns:
        slider("Column burst: width", "column_burst", help="Whole columns of packets are lost.")
        slider("Column burst: position", "column_position")
    with box:
        slider("Rectangle: size", "box_size", help="A share of the picture's width and of its height.")
        slider("Rectangle: left to right", "box_x")
        slider("Rectangle: top to bottom", "box_y")
    with bursts:
        slider("Random bursts: how many", "bursts", "%d", help="Row bursts at random places. They may overlap.")
        slider("Random bursts: length", "bursts_length")
    with runs:
        slider(
            "Lossy spells: mean loss",
            "run_loss",
            help="The Gilbert-Elliott model: the network flips between a good state and one that loses everything.",
        )
        slider("Lossy spells: mean length in packets", "run_length", "%d")
