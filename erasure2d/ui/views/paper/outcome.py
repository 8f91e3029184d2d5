"""How an experiment ends: all is restored, or could be, or no decoder could. The last comes with its proof."""

import numpy as np
import streamlit as st

from erasure2d.lab.paper.bench import Experiment, Findings, Twin
from erasure2d.lab.paper.examples import Trial
from erasure2d.ui.state.settings import assign
from erasure2d.wording import counted, listed, short_number

from .scene import findings_of

_MOST_NAMED = 3  # symbols in which the two messages differ


def show(findings: Findings, directions: str) -> None:
    shown, best = findings.shown, findings.best
    who = "Algorithm 2" if directions == "both" else f"Along {directions}s alone, the algorithm"
    if shown.is_complete:
        st.success(f"{who} restores {_all_of(shown)}.")
        return
    steps = len(shown.plan.steps)
    stuck = f"is stuck after step {steps}" if steps else "cannot take a step"
    sentences = [f"{who} {stuck}, with {shown.right:,} of {counted(shown.total, 'message symbol')}."]
    if directions != "both":
        sentences.append(f"Rows and columns by turns restore {findings.by_turns.right:,}.")
    if findings.twin is None:
        st.info(" ".join([*sentences, f"**Yet the received symbols determine {_all_of(best)}.**"]))
    else:
        sentences.append(f"**No decoder could restore more than {best.right:,}.**")
        st.warning(" ".join([*sentences, _proof(best, findings.twin)]))


def _all_of(trial: Trial) -> str:
    return "the one message symbol" if trial.total == 1 else f"all {trial.total:,} message symbols"


def _proof(sent: Trial, twin: Twin) -> str:
    places = [tuple(place) for place in np.argwhere(sent.message != twin.message).tolist()]
    k = sent.message.shape[2]
    changes = [
        f"u({', '.join(map(str, place if k > 1 else place[:2]))}) = {short_number(twin.message[place])} "
        f"in place of {short_number(sent.message[place])}"
        for place in places[:_MOST_NAMED]
    ]
    if len(places) > _MOST_NAMED:
        changes.append(counted(len(places) - _MOST_NAMED, "more change"))
    differing = int(np.count_nonzero(sent.word != twin.word))
    where = f"only in {counted(differing, 'erased symbol')}, shown with both values"
    if not differing:
        where = "nowhere on the grid"
    return f"The witness: take the message that was sent, but with {listed(changes)}. Its codeword differs {where}."


def point_to_zero_tail(experiment: Experiment) -> None:
    """Where that one assumption is all that Algorithm 2 lacks."""
    if experiment.degrees != "unknown" or findings_of(experiment, "both").shown.is_complete:
        return
    if findings_of(experiment._replace(degrees="zero-tail"), "both").shown.is_complete:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption("Algorithm 2 needs zeros past the grid here.", width="content")
            st.button("Assume them", on_click=assign, kwargs={"degrees": "zero-tail"})
