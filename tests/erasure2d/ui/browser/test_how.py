"""How it works, by mouse and by keyboard."""

import re

from playwright.sync_api import expect

from .actions import fits, slider


def cell(page, name):
    return page.get_by_role("button", name=re.compile(f"^{name} "))


def in_state(page, state):
    return page.locator(f"button.{state} small")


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
    expect(text).to_contain_text("is lost, and repair packet")
    cell(page, "C3").press("Space")
    expect(cell(page, "C3")).to_have_accessible_name("C3 ?, lost")
    expect(text).to_contain_text(re.compile(rf"So C3 = {value}(?!\d)"))

    page.get_by_text("3. Lose a row").click()
    expect(in_state(page, "lost")).to_have_count(9)
    expect(text.locator("li")).to_have_count(4)
    expect(text).to_contain_text(re.compile(rf"So C3 = {value}(?!\d)"))

    page.get_by_text("4. Lose two").click()
    expect(text).to_contain_text("we are stuck")
    page.get_by_text("The real thing: weights").click()
    expect(text).to_contain_text(re.compile(rf"and C3 = \d+ / \d+ = {value}(?!\d)"))
    page.get_by_text("Follow one tile").click()
    expect(page.get_by_text("Plane 2: repair packets")).to_be_visible()


def test_the_replay_and_its_key_fit_a_projector(open_page):
    page = open_page("view=watch&loss=25", width=1280, height=720)
    slider(page, "Step").press("End")
    assert fits(page, page.locator(".legend"))
