"""Drawing the view again once a job in the background has ended."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from erasure2d.ui.serving import visitors
from erasure2d.ui.serving.background import Job

VIEW_FRAGMENT = "view_by_itself"
_TICK_SECONDS = 0.25
_TICK_IN_A_CROWD = 1  # seconds. Each tick is a run of the script.
_JS = "export default function ({ setTriggerValue }) { setTriggerValue('ended', true); }"


@contextmanager
def when_any_ends() -> Iterator[list[Job]]:
    """Gives a list for the jobs that the view waits for. Enter it before anything else of the fragment is drawn.

    When the view is redrawn twice in quick succession, Streamlit drops its unsent output, but not that of a fragment
    within it. That must land in a container which the browser already has, or the whole page goes blank.
    """
    place = st.container(key="wake-up")
    jobs: list[Job] = []
    yield jobs
    if jobs:
        with place:
            st.fragment(_look, run_every=_TICK_IN_A_CROWD if visitors.are_a_crowd() else _TICK_SECONDS)(jobs)


def _look(jobs: list[Job]) -> None:
    """Only a callback can redraw another fragment, and redrawing the whole page would close Share."""
    ended = [job for job in jobs if job.has_ended()]
    if ended:
        component = st.components.v2.component("wake_up", js=_JS)
        component(key="wake_up", data=time.monotonic(), on_ended_change=lambda: st.rerun(VIEW_FRAGMENT))
