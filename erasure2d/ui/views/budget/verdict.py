"""The verdict On a budget: how good the picture is, why, and what does better."""

import math

import streamlit as st

from erasure2d.experiments.budget import PROTECTIONS
from erasure2d.experiments.grades import Grade
from erasure2d.experiments.measures import psnr_text
from erasure2d.pipeline.summary import packets_lost
from erasure2d.ui.state import redraw

from .remedies import Remedy
from .scene import Arrival, BudgetScene, Mark, Sight

# The words and their alert.
_GRADES = {
    Grade.EXACT: ("picture restored bit for bit", st.success),
    Grade.SHARP: ("the picture is sharp", st.success),
    Grade.SOFT: ("the picture is good, but a little soft", st.info),
    Grade.BLURRED: ("the picture is blurred, and small text may be hard to read", st.warning),
    Grade.BADLY_BLURRED: ("the picture is badly blurred, and small text is illegible", st.warning),
    Grade.NO_PICTURE: ("too few arrived for any picture", st.warning),
}
_CHANGES = {"planned_loss": "plan for {}% loss", "budget": "send {:,} kB"}
_TOLD_FLATTERY = 3  # dB. Less is not worth a sentence.


def show(budget: BudgetScene, arrival: Arrival, sight: Sight | None) -> None:
    if arrival.layers and sight is None:
        lost = packets_lost(arrival.packets_lost, arrival.packets_sent)
        st.info(f"**{lost}.** The picture is being decoded. {_times(budget)}")
        return
    _, alert = _GRADES[budget.grade(sight.psnr if sight else None)]
    alert(text(budget, arrival, sight))


def text(budget: BudgetScene, arrival: Arrival, sight: Sight | None) -> str:
    """Returns the verdict's sentences. `sight` is the decoded picture, or None if no picture arrived."""
    lost = packets_lost(arrival.packets_lost, arrival.packets_sent)
    words, _ = _GRADES[budget.grade(sight.psnr if sight else None)]
    sentences = [f"**{lost}; {words}.**", *(_causes(budget, arrival, sight) if sight else []), _times(budget)]
    return " ".join(sentences)


def _causes(budget: BudgetScene, arrival: Arrival, sight: Sight) -> list[str]:
    grade = budget.grade(sight.psnr)
    if grade >= Grade.SHARP:
        return []
    taken = f"{arrival.layers_sent - arrival.layers} of its {arrival.layers_sent} layers"
    if arrival.layers == arrival.layers_sent:
        cause = "The cause is the budget: all that was sent is back."
    elif budget.grade(sight.best_psnr) > grade:
        cause = f"The cause is the loss, which took {taken}."
    else:
        cause = f"The main cause is the budget, though loss took {taken}."
    if budget.flattery < _TOLD_FLATTERY:
        return [cause]
    return [f"Blank or faint parts flatter its dB: its detail has {sight.psnr - budget.flattery:.0f}.", cause]


def _times(budget: BudgetScene) -> str:
    speed = budget.scene.settings.speed
    ours = _duration(budget.broadcast().packets.nbytes, speed)
    return f"Sending takes **{ours}**; the raw pixels would take {_duration(budget.scene.full_picture.nbytes, speed)}."


def offer(remedies: list[Remedy] | None) -> None:
    """Shows a button for each remedy. None stands for advice that could not be worked out."""
    if remedies is None:
        st.caption("The server has too little memory to try other settings for you.")
    for remedy in remedies or []:
        steps = " and ".join(_CHANGES[name].format(value) for name, value in remedy.changes.items())
        label = f"{steps[0].upper()}{steps[1:]}: {_quality(remedy.psnr)}"
        st.button(label, on_click=redraw.whole_page, kwargs=remedy.changes)


def name_better_rivals(marks: dict[str, Mark]) -> None:
    """Names the protections that beat ours in the figures as they are shown, to a tenth of a dB."""
    shown = {name: round(mark.psnr, 1) for name, mark in marks.items() if mark.psnr is not None}
    ours = shown.get("fading", -math.inf)
    better = [f"{PROTECTIONS[name].lower()} ({_quality(psnr)})" for name, psnr in shown.items() if psnr > ours]
    if better:
        st.markdown(f"Better than ours in this draw: {' and '.join(better)}.", width="content")


def _quality(psnr: float) -> str:
    return "bit for bit" if math.isinf(psnr) else psnr_text(psnr)


def _duration(byte_count: int, bits_per_second: int) -> str:
    """Say how long it takes to send so many bytes.

    >>> [_duration(size, 9600) for size in (256, 65_536, 786_432, 36_000_000)]
    ['0.2 seconds', '55 seconds', '11 minutes', '8.3 hours']
    """
    seconds = 8 * byte_count / bits_per_second
    if seconds < 0.1:
        return "under 0.1 seconds"
    amount, unit = seconds, "seconds"
    if seconds >= 7200:
        amount, unit = seconds / 3600, "hours"
    elif seconds >= 120:
        amount, unit = seconds / 60, "minutes"
    return f"{amount:.1f} {unit}" if amount < 10 else f"{amount:.0f} {unit}"
