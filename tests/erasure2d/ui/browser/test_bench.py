"""The paper's bench, by pointer and by keyboard."""

import re

import pytest
from playwright.sync_api import expect

import codec
from benchmarks.harness import download, settle

from .actions import fits, open_inspector

pytestmark = pytest.mark.slow


def test_a_generator_is_typed_and_beaten_by_five_quick_clicks(open_page):
    page = open_page("view=paper", width=1280, height=720)
    page.get_by_role("textbox", name="Generator").fill("1 + z1 + z2; 1 + z1 z2")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("0 symbols are erased")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Row 1, column 1, symbol 0").click(modifiers=["Shift"])
    for key in ("ArrowRight", "Space", "ArrowDown", "ArrowDown", "ArrowDown", "Enter", "ArrowLeft", "ArrowUp", "Space"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("flips=1.1-1.2.0-2.1.0-2.2.1"))
    witness = page.get_by_text("only in 5 erased symbols")
    expect(witness).to_be_visible()
    assert fits(page, witness)
    assert fits(page, page.locator(".grid"))
    page.keyboard.press("Space")
    expect(page.get_by_text(re.compile("all 16 message symbols"))).to_be_visible()


def test_tab_reaches_the_grid_and_leaves_it_again(open_page):
    page = open_page("view=paper")
    page.get_by_role("button", name="Run to the end").press("Tab")
    expect(page.get_by_role("button", name="Row 0, column 0, symbol 0")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator(".grid :focus")).to_have_count(0)


def test_a_number_that_is_typed_and_not_confirmed_is_in_the_saved_code(open_page):
    page = open_inspector(open_page("view=design&code=own"))
    page.get_by_label("n", exact=True).fill("4")
    assert codec.code_from_json(download(page, "Save this code")).n == 4
