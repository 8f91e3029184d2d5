"""The page asks for tracks by itself, at any moment. That must neither hide nor undo what its visitor does."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle

from .actions import slider

pytestmark = pytest.mark.slow


@contextmanager
def in_one_request_with_one_for_a_track(page):
    """Streamlit sends all that happens before its next timer together. On a slow device, that timer comes late."""
    page.evaluate(
        """() => {
            const usual = window.setTimeout;
            window.setTimeout = (send) => { window.sendTheRequest = send; };
            window.askForTracks(["loss"]);
            window.setTimeout = usual;
        }"""
    )
    yield
    page.evaluate("window.sendTheRequest()")


def test_no_click_is_lost_to_a_request_for_a_track(open_page):
    page = open_page()
    page.evaluate(
        """() => {
            const connect = window.heldSliders.connect;
            window.heldSliders.connect = (answer, ask) => connect(answer, (window.askForTracks = ask));
        }"""
    )
    slider(page, "Burst position").press("PageUp")  # which soon asks for new tracks
    page.wait_for_function("window.askForTracks !== undefined")
    settle(page)
    with in_one_request_with_one_for_a_track(page):
        page.get_by_role("button", name="New random draw").click()
    expect(page).to_have_url(re.compile("seed=1"))
    settle(page)
    with in_one_request_with_one_for_a_track(page):
        page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("Share this scene")).to_be_visible()
