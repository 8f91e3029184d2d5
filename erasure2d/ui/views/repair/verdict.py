"""The verdict, the gauge of all that was lost, and what to do when the repair fails."""

import contextlib
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.pipeline import presets, summary
from erasure2d.pipeline.steps import missing_tiles
from erasure2d.ui.components import elements, tiled_picture
from erasure2d.ui.components.held import verdict_place
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.state import redraw
from erasure2d.ui.state.settings import Settings
from erasure2d.wording import percent

from .tracks import tracks_of


def show(scene: Scene) -> DeltaGenerator:
    """Show the verdict, and return the place for `offer_remedies`, which is slower and so comes last."""
    result = scene.result
    sentence = f"**{summary.verdict(result)}**"
    with verdict_place(scene, tracks_of(scene)):
        if tiled_picture.restored(scene).png:
            elements.show_wrong_pixels("The decoder")
        elif result.exact:
            st.success(sentence, icon=":material/check_circle:")
        else:
            st.warning(sentence, icon=":material/warning:")
    st.html(_gauge(scene))
    row = st.container(key="advice", horizontal=True, vertical_alignment="center")
    row.html('<p class="where-it-breaks"></p>', width="content")  # held_sliders.js fills it
    return row


def _gauge(scene: Scene) -> str:
    chosen = scene.settings
    share = scene.result.packets_lost / scene.result.packets_sent
    limit = scene.layout.loss_limit
    marks = {"lost": (share, f'<b class="settled">{percent(share)} lost</b><b class="held-share"></b> in all')}
    decoder = scene.decoder
    measured = presets.TOLERATED_LOSS.get((chosen.code, scene.code.bits), {})
    if decoder.quickest in measured:
        tolerated = min(measured[decoder.quickest], limit)
        who = "this code" if decoder.is_complete else f"this code, by {decoder.stages[-1].name},"
        marks["tolerated"] = (tolerated, f"{who} tolerates about {tolerated:.0%} if scattered")
    marks["limit"] = (limit, f"no code of this size tolerates more than {limit:.0%}")
    bar = "".join(f'<i class="{name}" style="--at: {value:.2%}"></i>' for name, (value, _) in marks.items())
    words = "".join(f'<span><i class="{name}"></i>{text}</span>' for name, (_, text) in marks.items())
    return f'<div class="gauge"><div class="bar">{bar}</div><div class="legend">{words}</div></div>'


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
            st.markdown("No preset repairs this loss with these settings.", width="content")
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
    st.button(label, on_click=redraw.whole_page, kwargs=changes)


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

    def plan() -> bool:
        layout = scene.layout
        lost = scene.lost
        if lost.sum() > layout.packet_count - layout.tile_count:  # fewer packets arrive than there are tiles
            return False
        return not missing_tiles(layout, lost, scene.decoder.quickest).any()

    return scene.of_mask("repairs", plan)
