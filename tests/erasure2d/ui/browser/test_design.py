"""Design, in a browser."""

from urllib.parse import parse_qs, urlsplit

import psutil
import pytest
from playwright.sync_api import expect

import codec
from benchmarks.harness import serve, settle, visit
from tests.erasure2d.cli.calls import wait_until

from .actions import fits, go_to
from .holding import command_after, serve_holding


def code_in_address(page):
    return codec.code_from_text(parse_qs(urlsplit(page.url).query)["generator"][0], 8)


def random_loss(page):
    return page.get_by_role("row", name="Random loss").get_by_role("cell").nth(1)


def test_taps_are_set_by_touch_and_keys_and_reach_the_other_views(new_visitor):
    page = new_visitor("view=design", width=1280, height=720, touch=True)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    page.get_by_role("button", name="Tap 1 up, 2 left").tap()
    for key in ("ArrowDown", "Space", "ArrowRight", "Enter"):  # None of them waits for the server.
        page.keyboard.press(key)
    expect(page.get_by_role("row", name="Multiplications")).to_contain_text("2225")
    settle(page)
    gaps = code_in_address(page).coefficients[:, :, 1, 0] == 0
    assert list(zip(*gaps.nonzero(), strict=True)) == [(1, 2), (2, 2), (2, 3)]
    expect(page.get_by_role("button", name="Tap 2 up, 3 left", pressed=False)).to_be_focused()
    page.set_viewport_size({"width": 390, "height": 664})
    settle(page)
    assert page.locator(".st-key-view [role=radiogroup]").evaluate("row => row.scrollWidth <= row.clientWidth")
    assert fits(page, page.get_by_role("row", name="Multiplications"))
    go_to(page, "Repair")
    expect(page.get_by_text("22 tiles")).to_be_visible()


@pytest.mark.slow
def test_the_table_stays_in_place_while_a_new_codes_figures_are_worked_out(browser, tmp_path):
    with (
        serve_holding("erasure2d.experiments.tolerance.first_losses", tmp_path) as (server, barrier),
        visit(browser, f"{server.url}?view=design", 1280, 720) as page,
    ):
        settle(page)
        button = page.get_by_role("button", name="Find better taps")
        place = button.bounding_box()
        barrier.touch()
        page.get_by_role("button", name="Tap 1 up, 2 left").click()
        expect(page.get_by_role("row", name="Multiplications")).to_contain_text("2425")
        expect(random_loss(page)).not_to_contain_text("%")
        assert button.bounding_box() == place
        barrier.unlink()
        expect(random_loss(page)).to_contain_text("%")


# The search starts over for ever, so it cannot end before a slow browser has pressed Stop.
ENDLESS = """
from erasure2d.experiments import design
def endless(*arguments, search=design.search, **options):
    while True:
        yield from search(*arguments, **options)
design.search = endless"""
DEFEATED = (
    "?view=design&interleave=0&burst=5&code=typed"
    "&generator=1; 1 %2B 2 z1 %2B 3 z2 %2B 4 z1 z2 %2B 5 z2^2 %2B 6 z1 z2^2 %2B 0 z1^16 z2^3"
)


@pytest.mark.slow
def test_searches_take_turns_and_end_on_stop_or_when_their_visitor_leaves(browser):
    with serve(command_after(ENDLESS)) as server:
        # They are more than the server works for at a time.
        page, *others = (visit(browser, f"{server.url}{DEFEATED}&position={position}") for position in (20, 50, 80))
        for each in (page, *others):
            expect(random_loss(each)).to_have_text("fails")
            settle(each)
        before = code_in_address(page)
        for each in (page, *others):
            each.get_by_role("button", name="Find better taps").click()
            expect(random_loss(each)).to_contain_text("%")
        page.locator(".st-key-design").get_by_role("button", name="Stop").click()
        settle(page)
        expect(page.get_by_role("progressbar")).to_have_count(0)
        assert code_in_address(page) != before
        page.get_by_role("button", name="Undo").click()
        expect(random_loss(page)).to_have_text("fails")
        for each in (page, *others):
            each.close()
        wait_until(lambda: psutil.Process(server.pid).cpu_percent(interval=1) < 5)
