"""On a budget: a compressed picture that fades with loss, beside the same bytes without a code.

It is drawn as its parts become ready, the most urgent first. Any control ends the run, and the next finds in the cache
what this one has finished.
"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.experiments.measures import psnr_text
from erasure2d.pictures.figure import Panel
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pictures.screen import Screen
from erasure2d.ui.components import download, elements
from erasure2d.ui.components.lens import MIDDLE, Lens
from erasure2d.ui.controls.sliders import loss_controls
from erasure2d.ui.scene import losses
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import shared_cache, turns
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.views import other_losses
from erasure2d.ui.views.record import View
from erasure2d.wording import counted, listed

from . import chart, player, remedies, share, verdict
from .controls import choose_budget, choose_link
from .scene import Arrival, BudgetScene, Sight

_TITLES = {"none": "Same budget, no code", "fading": "Restored"}


def show(scene: Scene) -> None:
    budget = BudgetScene(scene.without_code)
    introduction = st.empty()
    page = st.container(key="on-budget")  # style.css lays these four places out.
    for_pictures, left, for_lens, right = (page.container(gap="xsmall") for _ in range(4))
    with for_pictures:
        original, without_code, restored = elements.side_by_side(3, "budget", scene.full_picture.shape)
    with original:
        about = _about_the_picture(scene)
        title = f"Original: {'yours' if scene.shows_upload else SAMPLES[scene.settings.sample].title}"
        frames = {"original": elements.overlaid_picture("original", title, budget.original_png, about)}
    timeline = left.container(gap="xsmall")
    for_verdict = left.container(key="verdict").empty()
    advice = left.container(key="budget-advice", horizontal=True, vertical_alignment="center", gap="xsmall")
    for_trace = left.container()
    for_downloads = left.container()
    losses_in_words = left.empty()
    waits = st.container()  # Notices of waiting appear here.

    with waits:
        if budget.is_large and not shared_cache.peek(budget.broadcast_key("fading")):
            introduction.markdown(f"The picture is being compressed into {scene.settings.budget:,} kB…")
        ours = budget.arrival("fading")
    introduction.markdown(_introduction(budget))
    losses_in_words.caption(_losses_in_words(budget))
    if _is_slow_to_see(budget, ours):
        with for_verdict:
            verdict.show(budget, ours, None)
    sights = {}
    sights["fading"], frame = _panel(budget, ours, restored, waits)
    if frame:
        frames["restored"] = frame
    with for_verdict:
        verdict.show(budget, ours, sights["fading"])
    with for_trace:
        other_losses.tell_of_the_trace(budget.scene, ours.packets_sent)
    with for_downloads:
        _downloads(budget, ours, sights["fading"])
    with waits:
        unprotected = budget.arrival("none")
    sights["none"], _ = _panel(budget, unprotected, without_code, waits)
    with for_lens:
        _lens(budget, sights, frames)
    with timeline:
        player.show(budget)
    _advice_and_chart(budget, advice, right, waits)


def _advice_and_chart(
    budget: BudgetScene, advice: DeltaGenerator, column: DeltaGenerator, waits: DeltaGenerator
) -> None:
    curves_key = ("curves", budget.key())
    if shared_cache.peek(curves_key) is None:
        with (column := column.empty()).container():
            chart.placeholder()
    with waits:
        marks = shared_cache.cached(("marks", budget.losses_key), budget.marks, queue=turns.LONG)
        try:
            found = shared_cache.cached(
                ("remedies", budget.losses_key), lambda: remedies.find(budget), queue=turns.LONG
            )
        except NoRoomError:
            found = None
    with advice:
        verdict.offer(found)
        verdict.name_better_rivals(marks)
    with waits:
        curves = shared_cache.cached(curves_key, budget.curves, queue=turns.LONG)
    with column.container(gap="xsmall"):
        chart.show(curves, marks)


def _is_slow_to_see(budget: BudgetScene, arrival: Arrival) -> bool:
    return budget.is_large and arrival.layers > 0 and not shared_cache.peek(budget.sight_key(arrival))


def _introduction(budget: BudgetScene) -> str:
    sent = f"sent in at most {budget.scene.settings.budget:,} kB, repair included"
    if budget.broadcast().is_one_file:
        how = f"The picture fits as one lossless file, and is {sent}. It arrives bit for bit, or not at all."
    elif budget.broadcast().layer_count == 1:
        how = f"The picture is compressed and {sent}. That is too little to divide: all of it arrives, or none."
    else:
        how = f"The picture is {sent}. It goes as **layers** that each sharpen it, so it fades with loss."
    return f"{how} 35 **dB** looks sharp, 28 soft and 20 blurred."


def _about_the_picture(scene: Scene) -> str:
    height, width = scene.full_picture.shape[:2]
    scale = ", shown smaller" if Screen((height, width)).shrink > 1 else ""
    return f"{width:,} × {height:,}{scale}."


def _panel(
    budget: BudgetScene, arrival: Arrival, column: DeltaGenerator, waits: DeltaGenerator
) -> tuple[Sight | None, DeltaGenerator | None]:
    """Draws one receiver's picture. Returns it, if there is one, and for our own receiver the place for an overlay."""
    title, shape = _TITLES[arrival.protection], budget.scene.full_picture.shape
    if _is_slow_to_see(budget, arrival):
        with (column := column.empty()).container():
            elements.no_picture(title, shape, "Decoding…", caption="A large picture takes a moment.")
    with waits:
        sight = budget.sight(arrival) if arrival.layers else None
    with column.container():
        caption = _caption(budget, arrival, sight)
        if sight is None:
            elements.no_picture(title, shape, caption=caption)
            return None, None
        if arrival.protection == "fading":
            return sight, elements.overlaid_picture("restored", title, sight.png, caption)
        elements.picture(title, sight.png, caption)
        return sight, None


def _caption(budget: BudgetScene, arrival: Arrival, sight: Sight | None) -> str:
    if sight is None:
        return "Even the first layer lacks packets." if arrival.layers_sent > 1 else "Too few packets arrived."
    quality = "Bit for bit" if sight.is_exact else psnr_text(sight.psnr)
    layers = f", from {arrival.layers} of {arrival.layers_sent} layers" if arrival.layers_sent > 1 else ""
    return f"{quality}{layers}. {' '.join(budget.broadcast(arrival.protection).notes)}"


def _panels(budget: BudgetScene) -> list[Panel]:
    panels = [Panel.of_picture("Original", budget.scene.full_picture)]
    for protection, title in _TITLES.items():
        arrival = budget.arrival(protection)
        sight = budget.sight(arrival) if arrival.layers else None
        caption = _caption(budget, arrival, sight)
        panels.append(Panel.of_picture(title, sight.picture, caption) if sight else Panel(title, None, caption=caption))
    return panels


def _settings(budget: BudgetScene) -> str:
    chosen = budget.scene.settings
    return (
        f"A budget of {chosen.budget:,} kB, in packets of {chosen.packet_size:,} bytes at {chosen.speed:,} bit/s, "
        f"planned for {chosen.planned_loss}% loss. Losses: {'; '.join(map(str, budget.models))}. Seed {chosen.seed}."
    )


def _downloads(budget: BudgetScene, arrival: Arrival, sight: Sight | None) -> None:
    def restored_png() -> bytes:
        assert sight is not None  # Without a picture, the button is disabled.
        with shared_cache.working(budget.decoding_cost):
            return png_bytes(sight.picture, sight.picture.icc_profile, compact=True)

    with st.container(horizontal=True, gap="xsmall"):
        download.button(
            "Download the restored picture",
            restored_png,
            budget.scene.file_name("restored", ".png"),
            "image/png",
            disabled=sight is None,
        )
        sentences = verdict.text(budget, arrival, sight)
        download.figure_button(budget.scene, lambda: _panels(budget), sentences, _settings(budget))
        download.button(
            "Download the packets",
            budget.arrived_bytes,
            budget.scene.file_name("packets", ".bin"),
            "application/octet-stream",
        )


def _lens(budget: BudgetScene, sights: dict[str, Sight | None], frames: dict[str, DeltaGenerator]) -> None:
    original, ours = budget.scene.full_picture, sights["fading"]
    lens = Lens.on(budget.scene.picture_key, original.shape, ours.worst_place if ours else MIDDLE)
    for name, frame in frames.items():
        with frame:
            lens.draw_frame(name)
    pngs: dict[str, bytes | None] = {"Original": lens.png(original, original.icc_profile)}
    for protection, title in (("none", "No code"), ("fading", "Restored")):
        sight = sights.get(protection)
        pngs[title] = lens.png(sight.picture, sight.picture.icc_profile) if sight else None
    lens.show(pngs, otherwise="No picture")


def _losses_in_words(budget: BudgetScene) -> str:
    chosen = budget.scene.settings
    words = [f"{chosen.loss}% random loss"]
    if budget.burst.rows:
        words.append(f"a burst of {counted(budget.burst.rows, 'packet')}")
    further = losses.further_kinds(chosen)
    if budget.scene.trace or any(not kind.needs_grid for kind in further):
        words.append("the further losses from “Repair”")
    sentence = f"The strip shows the packets in sending order, the lost ones in magenta: {' and '.join(words)}."
    left_out = ["paint"] if chosen.paint else []
    left_out += [kind.name for kind in further if kind.needs_grid]
    if left_out:
        sentence += f" These packets have no place on the picture, so {listed(left_out)} cannot act on them."
    return sentence


VIEW = View(
    "On a budget",
    show,
    first_controls=choose_budget,
    sliders=loss_controls,
    menu=choose_link,
    share=share.show,
)
