"""How an experiment ends: all is restored, or could be, or no decoder could. The last comes with its proof."""

import numpy as np
import streamlit as st

from erasure2d.experiments.paper.bench import Experiment, Findings, Twin
from erasure2d.experiments.paper.examples import Trial
from erasure2d.ui.state.settings import assign
from erasure2d.wording import counted, listed, short_number

from .scene import findings_of

_MOST_NAMED = 3  # of the symbols in which the two messages differ, so many are named
_MOST_LINES = 8  # so many rows and columns of a message are shown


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


def show_messages(sent: Trial, twin: Twin) -> None:
    """Show both messages in one table. Of large ones, show the part that begins at the first difference."""
    rows, columns, _ = sent.message.shape
    row, column, _ = np.argwhere(sent.message != twin.message)[0].tolist()
    shown_rows, shown_columns = _around(row, rows), _around(column, columns)

    def symbol(own: int, other: int) -> str:
        return short_number(own) if own == other else f"<mark>{short_number(own)}/<wbr>{short_number(other)}</mark>"

    lines = ["<td></td>" + "".join(f'<th scope="col">j = {j}</th>' for j in shown_columns)]
    for i in shown_rows:
        cells = (f"<td>{'<br>'.join(map(symbol, sent.message[i, j], twin.message[i, j]))}</td>" for j in shown_columns)
        lines.append(f'<th scope="row">i = {i}</th>{"".join(cells)}')
    is_whole = (len(shown_rows), len(shown_columns)) == (rows, columns)
    caption = f"{'The' if is_whole else 'A part of the'} message u, as sent / as the witness has it"
    st.html(f'<table class="messages"><caption>{caption}</caption><tr>{"</tr><tr>".join(lines)}</tr></table>')


def _around(line: int, count: int) -> range:
    first = max(0, min(line, count - _MOST_LINES))
    return range(first, min(first + _MOST_LINES, count))


def point_to_zero_tail(experiment: Experiment, setting: str) -> None:
    """Offer to assume zeros past the grid, if that assumption is all that Algorithm 2 lacks."""
    if experiment.degrees != "unknown" or findings_of(experiment, "both").shown.is_complete:
        return
    if findings_of(experiment._replace(degrees="zero-tail"), "both").shown.is_complete:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption("Algorithm 2 needs zeros past the grid here.", width="content")
            st.button("Assume them", on_click=assign, kwargs={setting: "zero-tail"})
