"""Design: the taps to click, what they are worth, and the picture that they restore."""

import streamlit as st

from erasure2d.ui.components import elements, tiled_picture
from erasure2d.ui.controls import menus, refusals, sliders
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Outcome
from erasure2d.ui.views import other_losses
from erasure2d.ui.views.record import View
from erasure2d.ui.views.repair import more_losses
from erasure2d.ui.views.repair.tracks import sentences

from . import editor, figures, history, inspector, search


def show(scene: Scene) -> None:
    under_way = search.taken_up(scene)
    with st.container(key="design"):
        for_taps, for_figures, for_picture = (st.container(gap="xsmall") for _ in range(3))
    notes = st.container(gap="xsmall")
    with for_taps:
        grid = st.container(gap="xxsmall")
        buttons = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with buttons:
        editor.starts(scene)
        history.undo_button()
    with for_figures:
        table, for_search = st.container(), st.container(gap="xsmall")
    with notes, elements.problems_shown():
        with grid:
            editor.show(scene)
        with for_taps:
            history.tell_refusal()
        with for_search:
            search.button(scene, under_way)
        with for_picture:
            _picture(scene)
        other_losses.tell(scene)
        with table:
            figures.show(scene)
    with notes:
        refusals.offer_ways_out(scene, "view")
    inspector.show(scene)
    if under_way:  # This comes last, as it takes long and ends the run.
        with for_search, elements.problems_shown():
            search.carry_on(scene, under_way)


def _picture(scene: Scene) -> None:
    result, shown = scene.result, tiled_picture.restored(scene)
    st.caption("**Restored** *by your code, from all the losses*")
    tiled_picture.draw(scene, "restored", "Restored", shown)
    headline, lost = sentences(Outcome.of(result), "Restored bit for bit.")
    if shown.png:
        elements.show_wrong_pixels("The decoder")
    else:
        place = st.container(key="verdict")
        (place.success if result.exact else place.warning)(f"**{headline}** {lost}")


def _losses(scene: Scene) -> None:
    sliders.loss_controls(scene)
    more_losses.menu(scene)


VIEW = View("Design", show, sliders=_losses, menu=lambda scene: menus.code_controls(scene, decoder=True))
