"""Repair's sizes, words and controls, its bar, and what stays in sight on a phone."""

import base64
import re
from contextlib import nullcontext

import pytest
from playwright.sync_api import expect

from benchmarks.harness import CLASSROOM_HOST, photograph, serve, settle, thumb_at, upload, visit
from erasure2d.pictures.png import png_bytes

from .actions import open_menu

pytestmark = pytest.mark.slow
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 664}
_WORDS = """() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), words = [];
    while (texts.nextNode()) {
        const holder = texts.currentNode.parentElement;
        const isSeen = holder.checkVisibility({ visibilityProperty: true, opacityProperty: true });
        if (isSeen && !holder.closest("[data-testid=stIconMaterial]")) words.push(...texts.currentNode.data.split(" "));
    }
    return words.filter((word) => /\\w/.test(word));
}"""


def boxes(page, selector):
    return [each.bounding_box() for each in page.locator(selector).all()]


def scrolls(page):
    return page.get_by_test_id("stMain").evaluate("main => main.scrollHeight > main.clientHeight")


@pytest.mark.parametrize("link", ["", "loss=45"])
def test_three_large_pictures_need_no_scrolling_and_grow_with_the_window(open_page, link):
    for width, height, least in [(1280, 720, 360), (1920, 1080, 560)]:
        page = open_page(link, width, height)
        assert [min(box["width"], box["height"]) >= least for box in boxes(page, "tiled-picture")] == [True] * 3
        assert not scrolls(page)


def test_the_first_screen_has_few_words_and_controls(open_page):
    page = open_page(**LAPTOP)
    expect(page.locator(".where-it-breaks")).not_to_be_empty()
    assert 60 < len(page.evaluate(_WORDS)) <= 130
    # A select box has one button, and the canvas is a control too.
    assert 15 < page.locator("button:visible, input[type=range], canvas[role=img]").count() <= 20


@pytest.mark.parametrize(("name", "words"), [("Figures", "Decoding time"), ("More losses", "Column burst: width")])
def test_a_menu_at_the_foot_of_the_window_opens_into_view(open_page, name, words):
    expect(open_menu(open_page(**LAPTOP), name).get_by_text(words)).to_be_in_viewport(ratio=1, timeout=5000)


def assert_all_that_changes_is_in_sight(page):
    dock = page.locator(".st-key-dock").bounding_box()["y"]
    changing = ".st-key-damaged tiled-picture, .st-key-restored tiled-picture, .st-key-verdict, .gauge, .st-key-packets"
    assert [box["y"] > 0 and box["y"] + box["height"] <= dock + 1 for box in boxes(page, changing)] == [True] * 5
    assert all(box["x"] + box["width"] <= PHONE["width"] for box in boxes(page, ".st-key-bar button:visible"))


@pytest.mark.parametrize(
    ("width", "height", "is_shrunk"),
    [(600, 800, False), (1600, 200, False), (390, 844, False), (1800, 2400, True)],
    ids=["portrait", "panorama", "screenshot", "shrunk"],
)
def test_on_a_phone_all_that_changes_stays_in_sight(browser, server, width, height, is_shrunk):
    host = serve(ERASURE2D_MEMORY="600M") if is_shrunk else nullcontext(server)
    with host as (url, _), visit(browser, url, **PHONE) as page:
        settle(page)
        upload(page, "A photograph with a long name.png", png_bytes(photograph(width, height)))
        expect(page.locator(".st-key-original")).to_contain_text("shrunk to" if is_shrunk else f"{width:,} × {height}")
        settle(page)
        assert_all_that_changes_is_in_sight(page)
        damaged, restored = boxes(page, "tiled-picture")[1:]
        assert (damaged["y"] < restored["y"]) == (width > height)  # Only the panorama is stacked.
        page.mouse.move(*thumb_at(page, "Random loss", 0.7))
        page.mouse.down()
        page.wait_for_selector("html[data-held]", state="attached")
        assert_all_that_changes_is_in_sight(page)


def test_on_a_phone_a_failed_repair_shows_how_few_packets_arrived(open_page):
    page = open_page("loss=45", **PHONE)
    expect(page.locator(".where-it-breaks")).not_to_be_empty()
    counts = page.get_by_text("arrived, to fill").bounding_box()
    assert counts["y"] + counts["height"] <= page.locator(".st-key-dock").bounding_box()["y"]


def test_on_a_phone_the_views_names_are_one_row(open_page):
    assert len({box["y"] for box in boxes(open_page(**PHONE), ".st-key-view button")}) == 1


def test_a_picture_that_is_gone_is_told_while_a_slider_is_held(open_page):
    page = open_page("own=picture", **LAPTOP)
    assert not scrolls(page)
    page.mouse.move(*thumb_at(page, "Random loss", 0.7))
    page.mouse.down()
    page.wait_for_selector("html[data-held]", state="attached")
    page.wait_for_function("document.getAnimations().length === 0")
    assert page.get_by_text("Your picture is gone").is_visible()


def test_a_picture_on_its_way_is_told(new_visitor):
    page, requests = new_visitor(), []
    page.route(re.compile("upload_file"), lambda route: requests.append(route))
    upload(page, "a.png", png_bytes(photograph(64, 48)))
    note = "getComputedStyle(document.querySelector('.st-key-bar'), '::after').content.includes('on its way')"
    page.wait_for_function(note)
    while not requests:
        page.evaluate("0")
    requests[0].continue_()
    expect(page.locator(".st-key-original")).to_contain_text("64 × 48")
    assert not page.evaluate(note)


_HAND_OVER = """(target, [kind, bytes]) => {
    const data = new DataTransfer(), options = { bubbles: true, cancelable: true };
    data.items.add(new File([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))], `${kind}.png`));
    const event = kind === "drop" ? new DragEvent(kind, { ...options, dataTransfer: data })
        : new ClipboardEvent(kind, { ...options, clipboardData: data });
    target.dispatchEvent(event);
}"""


def test_a_picture_is_dropped_or_pasted_anywhere_over_plain_http(browser, server):
    with visit(browser, server.url.replace("127.0.0.1", CLASSROOM_HOST)) as page:
        settle(page)
        for kind, width in [("drop", 70), ("paste", 90)]:
            file = base64.b64encode(png_bytes(photograph(width, 50))).decode()
            page.locator(".st-key-restored").evaluate(_HAND_OVER, [kind, file])
            expect(page.locator(".st-key-original")).to_contain_text(f"{kind}.png, {width} × 50")


@pytest.mark.parametrize("screen", [LAPTOP, PHONE])
def test_a_refusal_stands_in_the_menu_where_it_was_made(open_page, screen):
    page = open_page("field=1", **screen)
    menu = open_menu(page, "Code")
    menu.get_by_role("combobox", name="Code").click()
    page.get_by_role("option", name="Construction 1").click()
    expect(menu.get_by_text("not complete MDP")).to_be_in_viewport()
    menu.get_by_role("button", name="Use GF(2⁸)").click()
    expect(page.locator("tiled-picture")).to_have_count(3)
