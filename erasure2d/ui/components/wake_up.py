"""Drawing the view again once a job in the background has ended."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from erasure2d.ui.serving import visitors
from erasure2d.ui.serving.background import Job

_TICK_SECONDS = 0.25
_TICK_IN_A_CROWD = 1  # seconds. Each tick is a run of the script.
_JOBS = "_awaited_jobs"  # in the session state
_SLEEPER_JS = """export default function ({ setTriggerValue }) {
  window.wakeUp = () => setTriggerValue("woken", true);
}"""
_WAKE_UP_JS = """export default function () {
  window.wakeUp?.();
}"""


@contextmanager
def when_any_ends() -> Iterator[None]:
    """Of the `awaited_jobs`. Enter it before anything else of the fragment is drawn.

    When the view is redrawn twice in quick succession, Streamlit drops its unsent output, but not that of a fragment
    within it. That must land in a container which the browser already has, or the whole page goes blank.
    """
    place = st.container(key="wake-up")
    jobs: list[Job] = []
    st.session_state[_JOBS] = jobs
    yield
    if jobs:
        with place:
            st.components.v2.component("sleeper", js=_SLEEPER_JS)(key="sleeper", on_woken_change=lambda: None)
            st.fragment(_look, run_every=_TICK_IN_A_CROWD if visitors.are_a_crowd() else _TICK_SECONDS)(jobs)


def awaited_jobs() -> list[Job]:
    """The view adds those that it waits for."""
    jobs: list[Job] = st.session_state[_JOBS]
    return jobs


def _look(jobs: list[Job]) -> None:
    """Has the sleeper ask for the view's redraw. Redrawing the whole page would close Share.

    A request of this fragment's own could come after its end. Streamlit would drop that, with any click sent along.
    """
    ended = [job for job in jobs if job.has_ended()]
    if ended:
        st.components.v2.component("wake_up", js=_WAKE_UP_JS)(key="wake_up", data=time.monotonic())
