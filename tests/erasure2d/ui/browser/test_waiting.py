"""On a budget, while it works on a large picture."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import photograph, settle, upload, visit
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


def test_a_slider_answers_while_the_picture_is_still_being_compressed_for_another_budget(browser, tmp_path):
    with (
        serve_holding("erasure2d.ui.views.budget.scene.BudgetScene._broadcast", tmp_path) as (server, barrier),
        visit(browser, f"{server.url}?view=budget&budget=8") as page,
    ):
        upload(page, "large.png", png_bytes(photograph(1300, 1000)))
        page.get_by_text("1,300 × 1,000").wait_for()
        settle(page)
        barrier.touch()
        slider(page, "Budget").press("ArrowLeft")
        expect(page.get_by_text("being compressed into 6 kB")).to_be_visible()
        expect(page.get_by_text("packets lost.")).to_be_hidden()
        expect(page.get_by_text("dB, from").first).to_be_hidden()
        slider(page, "Budget").press("ArrowRight")
        expect(page.get_by_text("of 32 packets lost")).to_be_visible()
