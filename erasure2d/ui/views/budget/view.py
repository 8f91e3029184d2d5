"""On a budget: a compressed picture that fades with loss, beside the same bytes without a code.

Nothing here waits long. What takes longer goes on in the background, and the view is drawn again when it is there.
"""

import functools
import time

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from erasure2d.lab.measures import psnr_text
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pictures.screen import Screen
from erasure2d.ui import controls, elements, losses
from erasure2d.ui.components import wake_up
from erasure2d.ui.lens import MIDDLE, Lens
from erasure2d.ui.scene import Scene
from erasure2d.ui.serving import background, shared_cache
from erasure2d.ui.serving.background import Job
from erasure2d.ui.views.record import View
from erasure2d.wording import counted, listed

from . import chart, player, remedies, share, verdict
from .controls import choose_budget, choose_link
from .scene import Arrival, BudgetScene, Sight

_TITLES = {"none": "Same budget, no code", "fading": "Restored"}
_PATIENCE = 0.1  # seconds for which each step on a large picture is awaited
_LONGEST_RUN = 1.5  # seconds after which nothing more is awaited, as a slider cannot interrupt the view
_FOR_REMEDIES = 0.3  # seconds of those


def show(scene: Scene) -> None:
    waiting = wake_up.awaited_jobs()
    budget = BudgetScene(scene)
    deadline = time.monotonic() + (0 if budget.is_large else _LONGEST_RUN)
    introduction = st.empty()
    for_pictures, for_lens = st.columns([3.3, 1])
    with for_pictures:
        original, without_code, restored = elements.side_by_side(3, "budget", scene.full_picture.shape)
    with original:
        about = _about_the_picture(scene)
        frames = {"original": elements.overlaid_picture("original", "Original", budget.original_png, about)}

    arrivals: dict[str, Arrival] = {}
    sights: dict[str, Sight | None] = {}
    for protection in ("fading", "none"):
        if not waiting and (arrival := _arrival(budget, protection, waiting)):
            arrivals[protection] = arrival
            sights[protection] = _sight(budget, arrival, waiting) if arrival.layers else None
    with without_code:
        _panel(budget, "none", arrivals.get("none"), sights.get("none"))
    with restored:
        if frame := _panel(budget, "fading", arrivals.get("fading"), sights.get("fading")):
            frames["restored"] = frame

    if ours := arrivals.get("fading"):
        introduction.markdown(_introduction(budget))
        timeline = st.container(gap="xsmall")
        st.caption(_losses_in_words(budget))
        left, right = st.columns(2, gap="small")
        with left.container(gap="xsmall"):
            verdict.show(budget, ours, sights["fading"])
            advice = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
            _downloads(budget, sights["fading"])
        with for_lens:
            _lens(budget, sights, frames, is_waiting=bool(waiting))
        _extras(budget, background.Extras(waiting), deadline, timeline, advice, right)
    else:
        introduction.markdown(f"The picture is being compressed into {scene.settings.budget:,} kB…")


def _extras(
    budget: BudgetScene,
    extras: background.Extras,
    deadline: float,
    timeline: DeltaGenerator,
    advice: DeltaGenerator,
    for_chart: DeltaGenerator,
) -> None:
    """Of those that are not ready in time, the one that was asked for last goes first."""
    soon = min(deadline, time.monotonic() + _FOR_REMEDIES)
    found = extras.ask(("remedies", budget.losses_key), functools.partial(remedies.find, budget), soon)
    curves = extras.ask(("curves", budget.key()), budget.curves, deadline)
    marks = extras.ask(("marks", budget.losses_key), budget.marks, deadline) or {}
    with timeline:
        player.show(budget, extras, deadline)
    with advice:
        verdict.offer(found or [])
        verdict.name_better_rivals(marks)
    with for_chart.container(gap="xsmall"):
        chart.show(curves, marks)


def _arrival(budget: BudgetScene, protection: str, waiting: list[Job]) -> Arrival | None:
    """None while the picture is being compressed."""
    key = budget.broadcast_key(protection)
    if budget.is_large and not background.compressing.ask(
        key, lambda _: budget.broadcast(protection), _PATIENCE, waiting
    ):
        return None
    return budget.arrival(protection)


def _sight(budget: BudgetScene, arrival: Arrival, waiting: list[Job]) -> Sight | None:
    """None while it is being decoded."""
    if not budget.is_large:
        return budget.sight(arrival)
    return background.decoding.ask(budget.sight_key(arrival), lambda _: budget.sight(arrival), _PATIENCE, waiting)


def _introduction(budget: BudgetScene) -> str:
    sent = f"sent in at most {budget.scene.settings.budget:,} kB, repair included"
    if budget.broadcast().is_one_file:
        how = f"The picture fits as one lossless file, and is {sent}. It arrives bit for bit, or not at all."
    elif budget.broadcast().layer_count == 1:
        how = f"The picture is compressed and {sent}. That is too little to divide: all of it arrives, or none."
    else:
        how = (
            f"The picture is {sent}. It goes as **layers**: a coarse picture, and then steps that each sharpen it. "
            "With more loss it fades, and does not break."
        )
    return f"{how} Quality is in **dB**: 35 looks sharp, 28 soft and 20 blurred."


def _about_the_picture(scene: Scene) -> str:
    height, width = scene.full_picture.shape[:2]
    scale = ", shown smaller" if Screen((height, width)).shrink > 1 else ""
    credit = "" if scene.shows_upload else SAMPLES[scene.settings.sample].credit
    return f"{width:,} × {height:,}{scale}. {credit}{elements.literal(' '.join(scene.full_picture.notes))}"


def _panel(budget: BudgetScene, protection: str, arrival: Arrival | None, sight: Sight | None) -> DeltaGenerator | None:
    """Returns the place for an overlay, if this is our picture."""
    title, shape = _TITLES[protection], budget.scene.full_picture.shape
    if arrival and sight:
        quality = "Bit for bit" if sight.is_exact else psnr_text(sight.psnr)
        layers = f", from {arrival.layers} of {arrival.layers_sent} layers" if arrival.layers_sent > 1 else ""
        notes = " ".join(budget.broadcast(protection).notes)
        caption = f"{quality}{layers}. {notes}"
        if protection == "fading":
            return elements.overlaid_picture("restored", title, sight.png, caption)
        elements.picture(title, sight.png, caption)
    elif arrival and not arrival.layers:
        cause = "Even the first layer lacks packets." if arrival.layers_sent > 1 else "Too few packets arrived."
        elements.no_picture(title, shape, caption=cause)
    else:
        elements.no_picture(title, shape, "Decoding…", caption="A large picture takes a moment.")
    return None


def _downloads(budget: BudgetScene, sight: Sight | None) -> None:
    def restored_png() -> bytes:
        assert sight is not None  # or the button is disabled
        with shared_cache.working(budget.decoding_cost):
            return png_bytes(sight.picture, sight.picture.icc_profile, compact=True)

    with st.container(horizontal=True, gap="xsmall"):
        elements.download(
            "Download the restored picture",
            restored_png,
            budget.scene.file_name("restored", ".png"),
            "image/png",
            help=f"A PNG of the size that was sent.{budget.scene.which_picture}",
            disabled=sight is None,
        )
        elements.download(
            "Download the packets",
            budget.arrived_bytes,
            budget.scene.file_name("packets", ".bin"),
            "application/octet-stream",
            help="Those that arrived. `erasure2d decode packets.bin --out restored.png` makes the picture from them.",
        )


def _lens(
    budget: BudgetScene, sights: dict[str, Sight | None], frames: dict[str, DeltaGenerator], is_waiting: bool
) -> None:
    original, ours = budget.scene.full_picture, sights["fading"]
    lens = Lens.on(budget.scene.picture_key, original.shape, ours.worst_place if ours else MIDDLE)
    for name, frame in frames.items():
        with frame:
            lens.draw_frame(name)
    pngs: dict[str, bytes | None] = {"Original": lens.png(original, original.icc_profile)}
    for protection, title in (("none", "No code"), ("fading", "Restored")):
        sight = sights.get(protection)
        pngs[title] = lens.png(sight.picture, sight.picture.icc_profile) if sight else None
    lens.show(pngs, otherwise="Decoding…" if is_waiting else "No picture")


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
    sliders=controls.loss_controls,
    last_controls=choose_link,
    share=share.show,
    is_quick=True,
    waits_for_jobs=True,
)
