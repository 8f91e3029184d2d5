"""Why 2D?, by pointer and by keyboard."""

import re
from contextlib import nullcontext

import pytest
from playwright.sync_api import expect

from benchmarks.harness import photograph, serve, settle, upload, visit
from benchmarks.text_page import text_page
from erasure2d.pictures.png import png_bytes

from .actions import fits, pictures, slider


def test_it_fits_a_projector_and_its_stripes_move(open_page):
    page = open_page("view=why", width=1280, height=720)
    assert fits(page, page.get_by_role("button", name="Compare them"))
    box = pictures(page).first.bounding_box()

    def point(across, down):
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    page.mouse.move(*point(0.9, 17 / 64))  # on the stripe across, and not on the other
    page.mouse.down()
    page.mouse.move(*point(0.7, 47 / 64), steps=4)
    page.mouse.up()
    expect(slider(page, "Stripe across: top to bottom")).to_have_value(re.compile("7[456]"))
    expect(slider(page, "Stripe down: left to right")).to_have_value("45")
    settle(page)
    page.mouse.click(*point(0.995, 0.005))
    expect(slider(page, "Stripe across: top to bottom")).to_have_value("0")
    expect(slider(page, "Stripe down: left to right")).to_have_value("100")
    for _ in range(5):
        page.get_by_role("button", name="Stripe down: move").press("ArrowLeft")
    expect(slider(page, "Stripe down: left to right")).to_have_value("90")
    slider(page, "Stripe down: width").press("End")
    expect(page.get_by_text("The 2D code gives up")).to_be_visible()


@pytest.mark.slow
def test_one_press_replays_and_another_leads_to_compare(open_page):
    page = open_page("view=why&trials=5", width=1280, height=720)
    page.get_by_role("button", name="Replay the paper").click()
    expect(page.get_by_text(re.compile(r"Step \d+ of \d+: Algorithm 2.1 decodes column"))).to_be_visible()
    expect(page.get_by_text(re.compile(r"Step \d+ of \d+: Algorithm 2.1 decodes row"))).to_be_visible()
    assert fits(page, page.locator(".legend"))
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Compare them").click()
    expect(page.locator(".lasting .bar")).to_have_count(4)
    expect(slider(page, "Random loss")).to_have_value("0")
    expect(page.get_by_text("Also lost: the column burst")).to_be_visible()


UPLOADS = {
    "portrait": lambda: photograph(600, 900),
    "panorama": lambda: photograph(1600, 300),
    "screenshot": lambda: text_page(390, 844),
    "shrunk": lambda: photograph(1800, 2400),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", UPLOADS)
def test_on_a_phone_all_that_changes_is_in_sight_with_any_upload(browser, server, kind):
    host = serve(ERASURE2D_MEMORY="600M") if kind == "shrunk" else nullcontext(server)
    with host as (url, _), visit(browser, f"{url}?view=why", width=390, height=664) as page:
        settle(page)
        sample = pictures(page).last.get_attribute("src")
        upload(page, "a.png", png_bytes(UPLOADS[kind]()))
        expect(pictures(page).last).not_to_have_attribute("src", sample)
        settle(page)
        expect(page.get_by_role("button", name="Shrunk")).to_have_count(int(kind == "shrunk"))
        dock = page.locator(".st-key-dock").bounding_box()
        boxes = [each.bounding_box() for each in (*pictures(page).all(), page.locator(".st-key-verdict"))]
    assert len(boxes) == 5
    for box in boxes:
        assert 0 <= box["y"] < box["y"] + box["height"] <= dock["y"]
        assert 0 <= box["x"] < box["x"] + box["width"] <= 390
        assert max(box["width"], box["height"]) >= 110


def test_the_table_of_when_to_choose_fits_a_phone(open_page):
    page = open_page("view=why", width=390, height=664)
    page.get_by_role("button", name="When to choose 2D").press("Enter")
    table, dialog = (page.get_by_role(role).bounding_box() for role in ("table", "dialog"))
    assert table["x"] + table["width"] < min(dialog["x"] + dialog["width"], 390)
