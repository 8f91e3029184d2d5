"""What stands above any view about a visitor's files: that one is gone, refused, changed, or too dark to see."""

import streamlit as st

from erasure2d.ui.components.elements import literal, show_problem
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state import code_file, redraw
from erasure2d.ui.state.own_files import CODE, PICTURE, TRACE, Slot

from .record import View

_DARK_BITS = 3  # a picture that leaves so many of its top bits unused has at most an eighth of full brightness
_GONE = {  # each entry says what is gone, and what to do
    PICTURE: ("Your picture", "Please upload it again. Until then this is the sample."),
    TRACE: (
        "Your loss trace",
        "Please upload it again, under “More losses” in “Repair”. Until then its losses do not act.",
    ),
    CODE: ("Your code file", "Please load it again, in the inspector of “Design”."),
}


def show(scene: Scene, view: View) -> None:
    for slot, (what, remedy) in _GONE.items():
        if slot.held.is_gone:
            row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
            cause = "No file outlasts a reload, a long break or a restart, or travels in a link."
            row.error(f"**{what} is gone.** {cause} {remedy}", icon=":material/upload_file:")
            row.button("Go on without it", key=f"without-{slot.kind}", on_click=_give_up, args=(slot,))
    if view.uses_picture:
        _about_the_upload(scene)
        if scene.full_picture.notes and not view.tells_picture_notes:
            st.info(literal(" ".join(scene.full_picture.notes)), icon=":material/info:")


def _give_up(slot: Slot) -> None:
    slot.stop_telling()
    if slot == CODE:
        code_file.stop_using()
    redraw.whole_page()


def _about_the_upload(scene: Scene) -> None:
    if scene.upload and scene.upload.problem:
        show_problem(f"Your file cannot be used: {scene.upload.problem}. The sample is shown instead")
    elif scene.upload and scene.unused_bits >= _DARK_BITS:
        st.info(
            f"This picture has 16 bits a sample but uses only the lowest {16 - scene.unused_bits}, so it looks dark or "
            "black here. Its values are sent as they are.",
            icon=":material/info:",
        )
