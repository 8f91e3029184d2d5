"""The page asks for tracks by itself, at any moment. That must neither hide nor undo what its visitor does."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle, upload, visit
from benchmarks.slow_link import slow_link
from tests.reference import DATA

from .actions import packets_lost, slider

pytestmark = pytest.mark.slow

PING = DATA / "traces" / "ping_linux.txt"


def take_over_asking(page):
    """From now on, `window.askForTracks` asks as the page does."""
    page.evaluate(
        """() => {
            const connect = window.heldSliders.connect;
            window.heldSliders.connect = (answer, ask) => connect(answer, (window.askForTracks = ask));
        }"""
    )
    slider(page, "Burst position").press("PageUp")  # which soon asks for new tracks
    page.wait_for_function("window.askForTracks !== undefined")
    settle(page)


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
    take_over_asking(page)
    with in_one_request_with_one_for_a_track(page):
        page.get_by_role("button", name="New random draw").click()
    expect(page).to_have_url(re.compile("seed=1"))
    settle(page)
    with in_one_request_with_one_for_a_track(page):
        page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("Share this scene")).to_be_visible()


def test_no_upload_and_no_fold_is_lost_to_a_request_for_a_track(open_page):
    page = open_page("view=damage")
    take_over_asking(page)
    with in_one_request_with_one_for_a_track(page):
        with page.expect_request_finished(lambda request: request.method == "PUT"):
            upload(page, "ping.txt", PING.read_bytes(), ".st-key-trace_upload")
        settle(page)
    expect(page.get_by_text("The trace loses 23.3% of its 60 packets")).to_be_visible()
    settle(page)
    with in_one_request_with_one_for_a_track(page):
        page.get_by_text("Figures for experts").click()
    expect(page.get_by_text("True rate")).to_be_visible()


def test_a_request_for_a_track_alone_redraws_nothing(open_page):
    page = open_page("view=damage")
    take_over_asking(page)
    upload(page, "words.txt", b"no trace at all", ".st-key-trace_upload")
    problem = page.get_by_text("This trace cannot be used")  # the next run of the page would take it away
    expect(problem).to_be_visible()
    settle(page)
    page.evaluate("window.askForTracks(['loss'])")
    settle(page)
    expect(problem).to_be_visible()


def test_a_request_that_leaves_before_a_buttons_answer_does_not_undo_it(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, f"{link.url}?loss=45") as page:
        settle(page)
        take_over_asking(page)
        page.get_by_role("button", name="Repair it with rate 1/3").click()
        page.wait_for_timeout(300)
        page.evaluate("window.askForTracks(['loss'])")
        page.wait_for_url("**code=1%2F3")
        page.wait_for_timeout(1500)  # for the second answer
        assert packets_lost(page) > 5000  # of rate 1/2's packets, 4,930 would be lost
        expect(page.get_by_text("picture restored bit for bit")).to_be_visible()
        expect(page.locator(".st-key-code input")).to_have_value(re.compile("Rate 1/3"))
