"""The verdict, the gauge of all that was lost, and what to do when the repair fails."""

import contextlib
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.experiments.tolerance import repairs
from erasure2d.pipeline import presets
from erasure2d.ui.components import elements, tiled_picture
from erasure2d.ui.components.held import following, verdict_place
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import Outcome
from erasure2d.ui.state import redraw
from erasure2d.ui.state.settings import Settings
from erasure2d.wording import percent, typeset

from .tracks import sentences, tracks_of


def show(scene: Scene) -> DeltaGenerator:
    """Show the verdict, and return the place for `offer_remedies`, which is slower and so comes last."""
    result = scene.result
    headline, figures = sentences(Outcome.of(result), "Picture restored bit for bit.")
    with verdict_place(scene, tracks_of(scene)):
        if tiled_picture.restored(scene).png:
            elements.show_wrong_pixels("The decoder")
        else:
            (st.success if result.exact else st.warning)(f"**{headline}** {figures}")
    st.html(_gauge(scene))
    row = st.container(key="advice", horizontal=True, vertical_alignment="center")
    row.html('<p class="where-it-breaks"></p>', width="content")  # held_sliders.js fills it
    return row


def _gauge(scene: Scene) -> str:
    share, limit = scene.result.packets_lost / scene.result.packets_sent, scene.layout.loss_limit
    return (
        f'<div class="gauge" style="--share: {share:.2%}; --limit: {limit:.2%}">'
        '<div class="bar"><i class="lost"></i><i class="limit"></i></div>'
        f"<span>{following('share', percent(share))} lost</span> "
        f"<span>no code this size passes {limit:.0%}</span></div>"
    )


def offer_remedies(scene: Scene, place: DeltaGenerator) -> None:
    """Offer buttons for the changes that were tried on this very loss, and repair it."""
    if scene.result.exact:
        return
    chosen = scene.settings
    # Another preset has another layout, and so other losses.
    cheapest = scene.of_mask(("cheapest preset", chosen, scene.full_picture.shape), lambda: _cheapest_preset(scene))
    with place:
        if cheapest:
            _button(f"Repair it with {_name_of(scene.with_settings(code=cheapest), scene.code.bits)}", code=cheapest)
        else:
            st.markdown("No preset repairs this.", width="content")
        if not scene.decoder.is_complete and _repairs(scene.with_settings(method=Settings.method)):
            _button("Repair it with the exact solver", method=Settings.method)
        is_field_small = scene.source.fields and chosen.field < Settings.field
        if is_field_small and _repairs(scene.with_settings(field=Settings.field)):
            _button(f"Repair it in GF(2^{Settings.field})", field=Settings.field)
        if not chosen.interleave and _repairs(scene.with_settings(interleave=True)):
            _button("Repair it by interleaving", interleave=True)
        if not cheapest and not chosen.inpaint:
            _button("Inpaint what stays lost", inpaint=True)


def _name_of(preset: Scene, bits_now: int) -> str:
    """Name a preset, and also its field if that differs from the present one."""
    words = preset.source.name
    return words if preset.code.bits == bits_now else f"{words}, in {preset.code.gf}"


def _button(label: str, **changes: Any) -> None:
    st.button(typeset(label), on_click=redraw.whole_page, kwargs=changes)


def _cheapest_preset(scene: Scene) -> str | None:
    rates = {}
    for name in presets.NAMES:
        with contextlib.suppress(*elements.REFUSALS):  # a preset may not exist in this field, or be past the limits
            rates[name] = scene.with_settings(code=name).layout.true_rate
    for name in sorted(rates, key=lambda name: rates[name], reverse=True):
        if _repairs(scene.with_settings(code=name)):
            return name
    return None


def _repairs(scene: Scene) -> bool:
    """Whether the decoder repairs the scene. A plan on the mask tells that, without any pixel."""
    return scene.of_mask("repairs", lambda: repairs(scene.layout, scene.lost, scene.decoder.quickest))
