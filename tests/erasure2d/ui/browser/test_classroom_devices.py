"""Plain HTTP, an old browser, a phone's screen, and the keyboard's focus."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import CLASSROOM_HOST, photograph, settle, thumb_at, upload, visit
from erasure2d.pictures.png import png_bytes

from .actions import download_from_repair, holes_shown, pictures

pytestmark = pytest.mark.slow
PHONE = {"width": 390, "height": 664}


def pasted(page):
    page.evaluate(
        "document.querySelector('[role=dialog]').append(Object.assign(document.createElement('textarea'), {id: 'p'}))"
    )
    page.locator("#p").press("ControlOrMeta+v")
    return page.locator("#p").evaluate("box => (box.remove(), box.value)")


def test_all_works_without_a_secure_context(browser, server):
    with visit(browser, server.url.replace("127.0.0.1", CLASSROOM_HOST), **PHONE, touch=True) as page:
        settle(page)
        assert not page.evaluate("isSecureContext")
        upload(page, "R&D.png", png_bytes(photograph(200, 160)))
        page.get_by_text("200 × 160").wait_for()
        settle(page)
        assert holes_shown(page, 1).any()
        assert download_from_repair(page).startswith(b"\x89PNG")
        page.get_by_role("button", name="Share").click()
        expect(page.locator("[data-testid=stCode]")).to_have_count(3)
        for block in page.locator("[data-testid=stCode]").all():
            block.get_by_role("button").tap()
            assert pasted(page) == block.locator("code").text_content()


@pytest.mark.parametrize("lack", ["delete window.DecompressionStream", "CSS.supports = () => false"])
def test_an_old_browser_gets_a_sentence_and_no_frames(browser, server, lack, script_errors):
    with visit(browser, "about:blank") as page:
        page.add_init_script(lack)
        page.goto(server.url)
        expect(page.get_by_role("alert")).to_contain_text("Safari or iOS 16.4")
        page.wait_for_selector("tiled-picture", state="attached")
        expect(page.locator("tiled-picture:visible")).to_have_count(0)
    script_errors.clear()


def test_every_script_is_a_module_or_strict(open_page):
    """Before Safari 17.4, a script that is not strict could not see its own constants."""
    classic = open_page().evaluate(
        "[...document.scripts].filter((each) => each.type !== 'module').map((each) => each.text)"
    )
    assert [text for text in classic if "prerenderReady" not in text and '"use strict"' not in text] == []


@pytest.mark.parametrize(
    ("link", "names"),
    [
        ("", ["Random loss", "Row burst length", "Row burst position"]),
        ("view=why", ["across: width", "top to bottom", "down: width", "left to right"]),
    ],
)
def test_on_a_phone_each_slider_is_held_with_both_pictures_and_the_verdict_in_view(open_page, link, names):
    page = open_page(link, **PHONE)
    damaged = 0 if link else 1
    for name in names:
        before = holes_shown(page, damaged)
        page.mouse.move(*thumb_at(page, name, 0.7))
        page.mouse.down()
        page.wait_for_selector("html:is([data-held=whole], [data-held=broken])", state="attached")
        assert (holes_shown(page, damaged) != before).any()
        verdict = page.locator(".held-verdict")
        boxes = [
            each.bounding_box() for each in (pictures(page).nth(damaged), page.locator("tiled-picture").last, verdict)
        ]
        assert all(0 < box["y"] <= page.locator(".st-key-dock").bounding_box()["y"] - box["height"] for box in boxes)
        assert all(box["width"] > (115 if link else 160) for box in boxes)  # "Why 2D?" has four pictures in sight.
        assert verdict.evaluate("box => box.scrollHeight <= box.clientHeight + 1")
        page.mouse.up()
        settle(page)


def test_at_320_px_the_budgets_pictures_are_level(open_page):
    page = open_page("view=budget", width=320, height=568)
    tops = [each.bounding_box()["y"] for each in page.locator(".st-key-pictures-budget :is(img, .no-picture)").all()]
    assert tops == pytest.approx([tops[0]] * 3, abs=1)


def test_at_320_px_the_benchs_grid_stays_under_the_finger(open_page):
    page = open_page("view=paper&example=own&degrees=known&code=typed&flips=1.1-1.2.0-2.1.0", width=320, height=568)
    page.add_style_tag(content="* { overflow-anchor: none; }")  # as in Safari
    symbol = page.get_by_role("button", name="Row 2, column 2, symbol 1")
    symbol.evaluate("button => button.scrollIntoView({block: 'center'})")
    before = symbol.bounding_box()
    for outcome in ("No decoder could restore", "all 16 message symbols"):
        symbol.click()
        page.get_by_text(outcome).wait_for()
        settle(page)
        assert symbol.bounding_box() == pytest.approx(before, abs=1)


@pytest.mark.parametrize(
    ("link", "label"),
    [("loss=45", "Repair it with rate"), ("paint=0a4040", "Clear the paint"), ("view=paper", "Run to the end")],
)
def test_a_button_that_vanishes_passes_the_focus_on(open_page, link, label):
    page = open_page(link)
    button = page.get_by_role("button", name=label)
    button.press("Enter")
    expect(button).to_have_count(0)
    settle(page)
    expect(page.locator("[class*=st-key-view-] :focus")).to_be_in_viewport()
