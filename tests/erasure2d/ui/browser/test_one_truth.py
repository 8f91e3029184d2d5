"""Orders of events that a slow or broken link makes likely. At rest, the address and the page are of one scene."""

import contextlib
import re
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

import codec
from benchmarks.harness import photograph, serve, settle, thumb_at, upload, visit
from benchmarks.slow_link import slow_link
from erasure2d.pictures.png import png_bytes

from .actions import canvas_pixels, canvases, open_inspector, open_menu, packets_lost, slider, wait_for_picture

pytestmark = pytest.mark.slow
CONNECTED = "[data-test-connection-state=CONNECTED]"


@pytest.fixture
def distant(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, link.url) as page:
        settle(page)
        yield page


def test_a_toggle_that_is_switched_back_at_once_leaves_the_address(distant):
    open_menu(distant, "Code").locator(".st-key-interleave label").first.dblclick(delay=100)
    settle(distant)
    assert urlsplit(distant.url).query == ""


def test_the_sliders_of_a_view_that_is_being_left_take_no_click(distant):
    place = thumb_at(distant, "Row burst length", 0.5)
    distant.locator(".st-key-view").get_by_text("On a budget").click()
    distant.mouse.click(*place)  # Its value might come too late for the next view's slider.
    distant.wait_for_url("**view=budget*")
    settle(distant)
    assert (urlsplit(distant.url).query, slider(distant, "Row burst length").input_value()) == ("view=budget", "20")
    distant.mouse.click(*thumb_at(distant, "Row burst length", 0.5))
    distant.wait_for_url("**view=budget&burst=*")


def test_a_move_just_after_leaving_the_view_counts(distant):
    distant.locator(".st-key-view").get_by_text("On a budget").click()
    slider(distant, "Random loss").press("PageUp")  # still Repair's
    distant.wait_for_url("**view=budget&loss=15")
    expect(distant.get_by_text("magenta: 15% random loss")).to_be_visible()


def test_leaving_the_inspector_and_returning_at_once_keeps_a_code_file(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, f"{link.url}?view=design") as page:
        settle(page)
        open_inspector(page)
        upload(page, "code.json", codec.code_to_json(codec.mdp_code()).encode(), ".st-key-code_upload")
        page.wait_for_url("**own=code")
        settle(page)
        address = page.url
        for _ in range(2):
            page.locator(".st-key-view").get_by_text("Repair").click()
            page.locator(".st-key-view").get_by_text("Design").click(delay=300)
            page.wait_for_url(lambda url: "view=design" not in url)
            page.wait_for_url(re.compile("view=design"))
            settle(page)
            assert page.url == address


def test_a_replaced_upload_stays_in_the_address(distant):
    for width in (300, 310):
        upload(distant, "a.png", png_bytes(photograph(width, 200)))
        wait_for_picture(distant, width, 200)
        settle(distant)
        assert urlsplit(distant.url).query == "own=picture"


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_stroke_that_is_painted_offline_is_counted_afterwards(browser, server, is_restarted):
    with (
        serve() if is_restarted else contextlib.nullcontext(server) as first,
        slow_link(first.url, None, 0) as link,
        visit(browser, f"{link.url}?loss=0&burst=0&paint=0a1010") as page,
        contextlib.ExitStack() as later,
    ):
        before = packets_lost(page)
        link.cut()
        page.wait_for_selector(CONNECTED, state="detached")
        canvases(page).click()
        if is_restarted:
            psutil.Process(first.pid).kill()
            later.enter_context(serve(port=urlsplit(first.url).port))
        link.mend()
        page.wait_for_url(re.compile("paint=0a1010-0a[0-9a-f]{4}$"))
        assert packets_lost(page) > before
        assert not canvas_pixels(page, 0).any()


def test_a_move_just_after_a_button_does_not_undo_the_button(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, f"{link.url}?view=why") as page:
        settle(page)
        page.get_by_role("button", name="Stripe down: move it").press("ArrowRight")  # the server moves its slider
        slider(page, "Stripe across: width").press("ArrowRight")
        page.wait_for_url("**cross_rows=5*")
        settle(page)
        assert urlsplit(page.url).query == "view=why&cross_rows=5&cross_x=47"
        expect(slider(page, "Stripe down: left to right")).to_have_value("47")
