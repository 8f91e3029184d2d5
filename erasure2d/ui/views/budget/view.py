"""On a budget: a compressed picture that fades with loss, beside the same bytes without a code.

Nothing here waits long. What takes longer goes on in the background, and the view is drawn again when it is there.
"""

import time

import streamlit as st

from erasure2d.lab.measures import Quality
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pictures.screen import Screen
from erasure2d.ui import elements, magnifier
from erasure2d.ui.components import wake_up
from erasure2d.ui.scene import Scene
from erasure2d.ui.serving import background, shared_cache
from erasure2d.ui.serving.background import Job
from erasure2d.wording import counted

from . import chart, player
from .scene import Arrival, BudgetScene, Sight

_TITLES = {"none": "Same budget, no code", "fading": "Restored"}
_PATIENCE = 0.1  # seconds for which each step on a large picture is awaited
_LONGEST_RUN = 1.5  # seconds after which nothing more is awaited, as a slider cannot interrupt the view
_HEAD_START = 0.05  # seconds in which the browser shows the verdict, before the rest takes the CPU


def show(scene: Scene) -> None:
    budget = BudgetScene(scene)
    waiting: list[Job] = []
    deadline = time.monotonic() + (0 if budget.is_large else _LONGEST_RUN)
    introduction = st.empty()
    original, without_code, restored = elements.side_by_side(3, "budget", scene.full_picture.shape)
    with original:
        elements.picture("Original", budget.original_png, _about_the_picture(scene))

    arrivals: dict[str, Arrival] = {}
    sights: dict[str, Sight | None] = {}
    for protection, column in (("fading", restored), ("none", without_code)):
        if not waiting and (arrival := _arrival(budget, protection, waiting)):
            arrivals[protection] = arrival
            sights[protection] = _sight(budget, arrival, waiting) if arrival.layers else None
        with column:
            _panel(budget, protection, arrivals.get(protection), sights.get(protection))

    if ours := arrivals.get("fading"):
        introduction.markdown(_introduction(budget))
        _verdict(budget, ours, sights["fading"])
        time.sleep(_HEAD_START)
        _downloads(budget, sights["fading"])
        st.fragment(_magnifier)(budget, sights, is_waiting=bool(waiting))
        left, right = st.columns([1, 1.5], gap="medium")
        extras = background.Extras(waiting, deadline)
        with left:
            player.show(budget, extras)
        with right:  # asked for last, so it goes first
            chart.show(budget, extras)
    else:
        introduction.markdown(f"The picture is being compressed into {scene.settings.budget:,} kB…")
    wake_up.when_any_ends(waiting)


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
        return f"The picture fits as one lossless file, and is {sent}. It arrives bit for bit, or not at all."
    if budget.broadcast().layer_count == 1:
        return f"The picture is compressed and {sent}. That is too little to divide, so it arrives whole or not at all."
    return f"The picture is compressed into layers and {sent}. Raise “Random loss”: it fades instead of breaking."


def _about_the_picture(scene: Scene) -> str:
    height, width = scene.full_picture.shape[:2]
    scale = ", shown smaller" if Screen((height, width)).shrink > 1 else ""
    credit = "" if scene.shows_upload else SAMPLES[scene.settings.sample].credit
    return f"{width:,} × {height:,}{scale}. {credit}{elements.literal(' '.join(scene.full_picture.notes))}"


def _panel(budget: BudgetScene, protection: str, arrival: Arrival | None, sight: Sight | None) -> None:
    title, shape = _TITLES[protection], budget.scene.full_picture.shape
    if arrival and sight:
        layers = f", from {arrival.layers} of {arrival.layers_sent} layers" if arrival.layers_sent > 1 else ""
        notes = " ".join(budget.broadcast(protection).notes)
        elements.picture(title, sight.png, f"PSNR {Quality(sight.psnr, None).psnr_text}{layers}. {notes}")
    elif arrival and not arrival.layers:
        cause = "Not even the first layer is whole." if arrival.layers_sent > 1 else "Too few packets arrived."
        elements.no_picture(title, shape, caption=cause)
    else:
        elements.no_picture(title, shape, "Decoding…", caption="A large picture takes a moment.")


def _verdict(budget: BudgetScene, ours: Arrival, sight: Sight | None) -> None:
    lost = f"{ours.packets_lost:,} of {counted(ours.packets_sent, 'packet')} lost"
    if not ours.layers:
        st.warning(f"**{lost}; too few arrived for any picture.**", icon=":material/warning:")
    elif ours.layers < ours.layers_sent:
        sentence = f"**{lost}; the picture is whole, but softer.** A higher planned loss protects the later layers."
        st.info(sentence, icon=":material/blur_on:")
    elif sight is None:
        st.info(f"**{lost}; all that was sent is back.** It is being decoded.", icon=":material/hourglass_empty:")
    elif sight.is_exact:
        sentence = f"**{lost}; picture restored bit for bit.** A lossless copy fits in this budget."
        st.success(sentence, icon=":material/check_circle:")
    elif sight.is_poor:
        sentence = f"**{lost}; all that was sent is back, but the budget is too small for this picture.**"
        st.warning(f"{sentence} Its detail is smeared: see the magnifier.", icon=":material/warning:")
    else:
        st.success(f"**{lost}; all of the compressed picture is restored.**", icon=":material/check_circle:")
    receiver = "A real receiver gets the other packets, and the exact solver decodes them."
    st.caption(f"{_losses_in_words(budget)}{budget.scene.which_picture} {receiver}")


def _downloads(budget: BudgetScene, sight: Sight | None) -> None:
    def restored_png() -> bytes:
        assert sight is not None  # or the button is disabled
        with shared_cache.working(budget.decoding_cost):
            return png_bytes(sight.picture, sight.picture.icc_profile, compact=True)

    with st.container(horizontal=True):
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


def _magnifier(budget: BudgetScene, sights: dict[str, Sight | None], is_waiting: bool) -> None:
    original = budget.scene.full_picture
    lens = magnifier.lens(original.shape)
    pngs: dict[str, bytes | None] = {"Original": lens.png(original, original.icc_profile)}
    for protection, title in _TITLES.items():
        sight = sights.get(protection)
        pngs[title] = lens.png(sight.picture, sight.picture.icc_profile) if sight else None
    lens.show(pngs, otherwise="Decoding…" if is_waiting else "No picture")


def _losses_in_words(budget: BudgetScene) -> str:
    chosen = budget.scene.settings
    words = [f"{chosen.loss}% random loss"]
    if budget.burst.rows:
        words.append(f"a burst of {counted(budget.burst.rows, 'packet')}")
    if chosen.bursts or chosen.run_loss or budget.scene.trace:
        words.append("the further losses from “Repair”")
    sentence = f"The link has {' and '.join(words)}."
    if chosen.paint or chosen.column_burst or chosen.box_size:
        sentence += " Paint, column bursts and rectangles do not apply, as these packets have no place on the picture."
    return sentence
