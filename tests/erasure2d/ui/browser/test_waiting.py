"""On a budget, while it waits for a job in the background."""

from contextlib import ExitStack, closing, contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import photograph, settle, upload, visit
from benchmarks.visitor import Visitor
from erasure2d.pictures.png import png_bytes

from .actions import drag_to_the_end, slider
from .holding import serve_holding

pytestmark = pytest.mark.slow


@pytest.fixture
def measuring(browser, tmp_path):
    """A page that is measuring a large picture's curves, and the function that lets them come."""
    with (
        serve_holding("erasure2d.ui.views.budget.scene.BudgetScene.curves", tmp_path) as (server, barrier),
        visit(browser, f"{server.url}?view=budget") as page,
    ):
        settle(page)
        barrier.touch()
        upload(page, "large.png", png_bytes(photograph(2000, 1500)))
        expect(page.get_by_text("Measuring the curves")).to_be_visible()
        yield page, barrier.unlink
        assert page.locator("[data-testid=stException]").count() == 0


def test_a_large_pictures_curves_follow_by_themselves_and_leave_share_open(measuring):
    page, let_go = measuring
    slider(page, "Random loss").press("End")
    expect(page.get_by_text("too few arrived")).to_be_visible()
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("Share this scene")).to_be_visible()
    let_go()
    expect(page.locator("[data-testid=stVegaLiteChart]")).to_be_attached()
    settle(page)
    expect(page.get_by_text("Share this scene")).to_be_visible()


def test_a_slider_that_is_held_outlasts_the_redraws(measuring):
    page, let_go = measuring
    drag_to_the_end(page, "Random loss")
    let_go()
    expect(page.locator("[data-testid=stVegaLiteChart]")).to_be_attached()
    settle(page)
    page.mouse.up()
    expect(page.get_by_text("too few arrived")).to_be_visible()


@contextmanager
def in_one_request_with_a_wake_up(page):
    """Streamlit sends all that happens before its next timer together. On a slow device, that timer comes late."""
    page.wait_for_function("window.wakeUp !== undefined")
    page.evaluate(
        """() => {
            const usual = window.setTimeout;
            window.setTimeout = (send) => { window.sendTheRequest = send; };
            window.wakeUp();
            window.setTimeout = usual;
        }"""
    )
    yield
    page.evaluate("window.sendTheRequest()")


def test_share_and_another_view_open_although_a_wake_up_goes_with_the_click(measuring):
    page, _ = measuring
    with in_one_request_with_a_wake_up(page):
        page.get_by_role("button", name="Share").click()
    expect(page.get_by_text("Share this scene")).to_be_visible()
    page.keyboard.press("Escape")
    with in_one_request_with_a_wake_up(page):
        page.locator(".st-key-view").get_by_text("The paper").click()
    expect(slider(page, "Step")).to_be_attached()


def test_an_uploads_size_is_told_although_a_wake_up_goes_with_the_change(measuring):
    page, _ = measuring
    with ExitStack() as crowd:
        for _ in range(3):
            crowd.enter_context(closing(Visitor(page.url))).open()
        with in_one_request_with_a_wake_up(page):
            with page.expect_response(lambda response: response.request.method == "PUT"):
                upload(page, "next.png", png_bytes(photograph(1600, 1200)))
            page.wait_for_timeout(500)  # for the uploader to take the answer in
        expect(page.get_by_text("Shrunk from 1,600 × 1,200")).to_be_visible()
    expect(page.get_by_text("Measuring the curves")).to_be_visible()
    with in_one_request_with_a_wake_up(page):
        page.get_by_text("Send it at full size").click()
    expect(page.get_by_text("Sent at its full 1,600 × 1,200")).to_be_visible()
