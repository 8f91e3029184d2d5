"""How it works, by mouse and by keyboard."""

import re

import pytest
from playwright.sync_api import expect

from .actions import fits, open_menu, pictures, slider


def cell(page, name):
    return page.get_by_role("button", name=re.compile(f"^{name} "))


def in_state(page, state):
    return page.locator(f"button.{state} small")


def show_the_answer(page, question):
    expect(page.locator(".st-key-lesson-text")).to_contain_text(question)
    expect(page.get_by_text("Take away")).to_have_count(0)
    page.get_by_text("Show the answer").click()


def test_the_steps_with_plain_sums_and_then_with_weights(open_page):
    page = open_page("view=how")
    text, value = page.locator(".st-key-lesson-text"), cell(page, "C3").locator("b").inner_text()
    cell(page, "A4").click()
    expect(in_state(page, "linked")).to_have_text(["a4", "b4", "a5", "b5"])
    cell(page, "d2").press("Enter")
    expect(in_state(page, "linked")).to_have_text(["C1", "D1", "C2", "D2"])
    expect(text).to_contain_text(f"= {cell(page, 'd2').locator('b').inner_text()}")
    expect(cell(page, "d2")).to_be_focused()

    page.get_by_text("2. Lose a tile").click()
    expect(text).to_contain_text("Can you bring it back")
    cell(page, "C3").press("Space")
    expect(cell(page, "C3")).to_have_accessible_name("C3 ?, lost")
    show_the_answer(page, "Tile C3 is lost")
    expect(text).to_contain_text(re.compile(rf"So C3 = {value}(?!\d)"))

    page.get_by_text("3. Lose a row").click()
    expect(in_state(page, "lost")).to_have_count(9)
    show_the_answer(page, "Row 3 is lost")
    expect(text.locator("li")).to_have_count(4)
    expect(text).to_contain_text(re.compile(rf"So C3 = {value}(?!\d)"))

    page.get_by_text("4. Lose two").click()
    show_the_answer(page, "Is that enough?")
    expect(text).to_contain_text("we are stuck")
    page.get_by_text("The real thing: weights").click()
    show_the_answer(page, "⊕")
    expect(text).to_contain_text(re.compile(rf"and C3 = \d+ / \d+ = {value}(?!\d)"))
    page.get_by_text("Follow one tile").click()
    expect(page.get_by_text("Plane 2: repair packets")).to_be_visible()


def test_the_replay_and_its_key_fit_a_projector(open_page):
    page = open_page("view=how&part=watch&loss=25", width=1280, height=720)
    slider(page, "Step").press("End")
    assert fits(page, page.locator(".legend"))


def test_a_tile_is_picked_by_pointer_and_keys_and_its_way_fits_a_projector(open_page):
    page = open_page("view=how&part=sent&sample=cat&interleave=0&burst=0", width=1280, height=720)
    assert fits(page, page.locator(".way"))
    box = pictures(page).first.bounding_box()
    page.mouse.click(box["x"] + box["width"] * 84 / 451, box["y"] + box["height"] * 164 / 300)
    page.wait_for_url("**at_row=20&at_column=10")
    for key in ("ArrowRight", "ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    expect(page.locator(".way")).to_contain_text("row 19, column 12")
    lit = page.locator(".st-key-tile-picker .lit")
    expect(lit).to_have_attribute("d", re.compile("(M.*?z){24}"))
    gathered = lit.evaluate("path => path.getBBox().height")
    open_menu(page, "Code").locator(".st-key-interleave label").first.click()
    page.wait_for_function(
        "([path, before]) => path.getBBox().height > 3 * before", arg=[lit.element_handle(), gathered]
    )
    assert gathered == 5


@pytest.mark.slow
def test_a_finger_picks_the_last_tile(new_visitor):
    page = new_visitor("view=how&part=sent", width=390, height=664, touch=True)
    picker = page.locator(".st-key-tile-picker button")
    box = picker.bounding_box()
    picker.tap(position={"x": box["width"] - 2, "y": box["height"] - 2})
    expect(page.locator(".way")).to_contain_text("row 63, column 63")
