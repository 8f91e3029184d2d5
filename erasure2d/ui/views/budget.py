"""On a budget: a compressed picture that fades with loss, beside the same bytes without a code."""

import streamlit as st

from erasure2d.lab.budget import duration_text
from erasure2d.lab.measures import Quality
from erasure2d.pictures.samples import SAMPLES
from erasure2d.ui import elements
from erasure2d.ui.budget_scene import Arrival, BudgetScene
from erasure2d.ui.scene import Scene
from erasure2d.ui.screen import Screen

from . import budget_chart

_SLOW_LINK = 9600  # bit/s


def show(scene: Scene) -> None:
    budget = BudgetScene(scene)
    introduction = st.empty()
    with st.spinner("Compressing and sending the picture…"):
        ours = budget.arrival("fading")
        unprotected = budget.arrival("none")
    introduction.markdown(_introduction(budget))
    original, without_code, restored = elements.side_by_side(3, "budget")
    with original:
        elements.picture("Original", budget.original_png, _about_the_picture(scene))
    with without_code:
        _panel("Same budget, no code", unprotected, scene)
    with restored:
        _panel("Restored", ours, scene)
    _verdict(ours, budget.broadcast().is_lossless)

    chart, facts = st.columns([1.7, 1], gap="medium")
    with facts:
        _facts(budget)
    with chart, st.spinner("Measuring the curves…"):  # last, as it is slowest
        budget_chart.show(budget, {"fading": ours, "equal": budget.arrival("equal"), "none": unprotected})


def _introduction(budget: BudgetScene) -> str:
    sent = f"sent in at most {budget.scene.settings.budget:,} kB, repair included"
    if budget.broadcast().is_one_file:
        return f"The picture fits as one lossless file, and is {sent}. It arrives bit for bit, or not at all."
    return f"The picture is compressed into layers and {sent}. Raise “Random loss”: it fades instead of breaking."


def _about_the_picture(scene: Scene) -> str:
    height, width = scene.full_picture.shape[:2]
    scale = ", shown smaller" if Screen((height, width)).shrink > 1 else ""
    credit = "" if scene.shows_upload else SAMPLES[scene.settings.sample].credit
    return f"{width:,} × {height:,}{scale}. {credit}"


def _panel(title: str, arrival: Arrival, scene: Scene) -> None:
    if arrival.png is None or arrival.psnr is None:
        height, width = scene.full_picture.shape[:2]
        st.markdown(f"**{title}**")
        st.html(f'<div class="no-picture" style="aspect-ratio: {width} / {height}">No picture</div>')
        st.caption("Not even the first layer is whole.")
    else:
        psnr = Quality(arrival.psnr, None).psnr_text
        elements.picture(title, arrival.png, f"PSNR {psnr}, from {arrival.layers} of {arrival.layers_sent} layers.")


def _verdict(ours: Arrival, is_lossless: bool) -> None:
    lost = f"{ours.packets_lost:,} of {ours.packets_sent:,} packets lost"
    if ours.exact:
        sentence = f"**{lost}; picture restored bit for bit.** A lossless copy fits in this budget."
        st.success(sentence, icon=":material/check_circle:")
    elif ours.layers == ours.layers_sent and not is_lossless:
        st.success(f"**{lost}; all of the compressed picture is restored.**", icon=":material/check_circle:")
    elif ours.layers:
        sentence = f"**{lost}; the picture is whole, but softer.** A higher planned loss protects the later layers."
        st.info(sentence, icon=":material/blur_on:")
    else:
        st.warning(f"**{lost}; too few arrived for any picture.**", icon=":material/warning:")


def _facts(budget: BudgetScene) -> None:
    broadcast = budget.broadcast()
    sent = broadcast.packets.nbytes
    raw = budget.scene.full_picture.nbytes
    st.markdown(
        f"At {_SLOW_LINK:,} bit/s these {sent:,} bytes take **{duration_text(sent, _SLOW_LINK)}**. "
        f"The raw pixels alone would take **{duration_text(raw, _SLOW_LINK)}**."
    )
    st.caption(f"{_losses_in_words(budget)} A real receiver gets the other packets, and the exact solver decodes them.")
    elements.download(
        "Download the packets",
        budget.arrived_bytes,
        "packets.bin",
        "application/octet-stream",
        help="Those that arrived. `erasure2d decode packets.bin --out restored.png` makes the picture from them.",
    )
    if notes := broadcast.reference.notes:
        st.caption(elements.literal(" ".join(notes)))


def _losses_in_words(budget: BudgetScene) -> str:
    chosen = budget.scene.settings
    words = [f"{chosen.loss}% random loss"]
    if budget.burst.rows:
        words.append(f"a burst of {budget.burst.rows:,} of the packets")
    if chosen.bursts or chosen.run_loss or budget.scene.trace:
        words.append("more from “Damage it yourself”")
    sentence = f"The link has {' and '.join(words)}."
    if chosen.paint or chosen.column_burst or chosen.box_size:
        sentence += " Paint, column bursts and rectangles do not apply, as these packets have no place on the picture."
    return sentence
