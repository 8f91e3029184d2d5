"""Pictures that follow a held slider, and that are sent only once."""

import io
from functools import partial

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import codec
from benchmarks.harness import photograph, settle, thumb_at, upload, visit
from benchmarks.slow_link import slow_link
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.screen import Screen, marked

from .actions import holes_shown, packets_lost, pictures, pixels_of, slider

DAMAGED, RESTORED = 1, 2
USUAL_BURST = RowBurst(11, 14)


def scene_at(loss, burst=USUAL_BURST):
    return transmit(sample_picture(), RandomLoss(loss / 100) | burst)


def has_fetched_ahead(page):
    expect(page.locator(".where-it-breaks")).to_contain_text("stays whole")
    page.wait_for_timeout(1000)
    settle(page)


def held_value(page, name):
    page.evaluate("new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))")
    return int(slider(page, name).input_value())


def dimmed(page):
    return [each.get_attribute("data-dimmed") is not None for each in page.locator("tiled-picture").all()]


def assert_follows(page, result):
    assert np.array_equal(holes_shown(page, DAMAGED), result.lost_pixels)
    assert np.array_equal(holes_shown(page, RESTORED), result.missing_pixels)
    verdict = page.locator(".held-verdict").inner_text()
    assert verdict.startswith(f"{result.packets_lost:,} of")
    assert ("stays whole" in verdict) == result.exact
    bar, lost = (page.locator(part).bounding_box()["width"] for part in (".gauge .bar", ".gauge .bar .lost"))
    assert lost / bar == pytest.approx(result.packets_lost / result.packets_sent, abs=0.005)
    assert not page.get_by_text("restored bit for bit").is_visible()
    assert not page.get_by_text("Identical to the original").is_visible()


@pytest.mark.parametrize("hand", ["mouse", *(pytest.param(hand, marks=pytest.mark.slow) for hand in ("finger", "key"))])
def test_a_held_slider_is_live_without_a_request(browser, server, hand):
    with visit(browser, "about:blank", 1280, 720, touch=hand == "finger") as page:
        requests = []
        page.on("websocket", lambda socket: socket.on("framesent", lambda frame: requests.append(frame)))
        page.goto(server.url)
        has_fetched_ahead(page)
        page.on("request", lambda request: requests.append(request))
        touch = page.context.new_cdp_session(page)

        def finger(kind, *shares):
            points = [dict(zip("xy", thumb_at(page, "Random loss", share), strict=True)) for share in shares]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        def press_keys(share):
            for _ in range(round(100 * share) - held_value(page, "Random loss")):
                page.keyboard.down("ArrowRight")

        page.mouse.move(*thumb_at(page, "Random loss", 0.05))
        take, move, let_go = {
            "mouse": (page.mouse.down, lambda to: page.mouse.move(*thumb_at(page, "Random loss", to)), page.mouse.up),
            "finger": (partial(finger, "touchStart", 0.05), partial(finger, "touchMove"), partial(finger, "touchEnd")),
            "key": (slider(page, "Random loss").focus, press_keys, lambda: page.keyboard.up("ArrowRight")),
        }[hand]
        requests.clear()
        take()
        for share in (0.2, 0.36, 0.45):
            move(share)
            result = scene_at(held_value(page, "Random loss"))
            assert_follows(page, result)
        assert (requests, result.exact) == ([], False)
        let_go()
        expect(page.locator("[data-testid=stAlert]")).to_contain_text(f"{result.packets_lost:,} of 8,720")
        expect(page.locator(".held-verdict")).to_be_hidden()
        assert np.array_equal(holes_shown(page, RESTORED), result.missing_pixels)


@pytest.mark.slow
def test_the_burst_follows_and_its_position_dims_the_result(open_page):
    page = open_page("position=0")
    for name, start, end in (("Burst length", 0.2, 0.5), ("Burst position", 0, 1.1)):
        page.mouse.move(*thumb_at(page, name, start))
        page.mouse.down()
        page.mouse.move(*thumb_at(page, name, end))
        expect(page.locator(".held-verdict")).to_contain_text("packets lost")
        rows = round(0.68 * held_value(page, "Burst length"))
        if name == "Burst length":
            assert_follows(page, scene_at(5, RowBurst(0, rows)))
        else:
            assert np.array_equal(holes_shown(page, DAMAGED), scene_at(5, RowBurst(68 - rows, rows)).lost_pixels)
            expect(page.locator(".held-verdict")).to_contain_text("Let go")
        assert dimmed(page) == [False, False, name == "Burst position"]
        page.mouse.up()
        expect(page.locator(".held-verdict")).to_be_hidden()
        assert dimmed(page) == [False] * 3


@pytest.mark.slow
def test_a_stripe_follows_and_the_three_results_are_dimmed(open_page):
    page = open_page("view=why&cross_columns=0")
    page.mouse.move(*thumb_at(page, "Stripe across: top", 0.25))
    page.mouse.down()
    page.mouse.move(*thumb_at(page, "Stripe across: top", 1.1))
    expect(page.locator(".held-verdict")).to_contain_text("packets lost")
    assert np.flatnonzero(holes_shown(page, 0).any(axis=1)).tolist() == list(range(480, 512))
    assert dimmed(page) == [False, True, True, True]
    expect(page.locator("[data-testid=stAlert]")).to_be_hidden()
    page.mouse.up()


@pytest.mark.slow
def test_on_a_slow_link_a_second_drag_outlasts_the_answer_to_the_first(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, link.url) as page:
        has_fetched_ahead(page)
        page.mouse.click(*thumb_at(page, "Random loss", 0.2))
        page.mouse.down()
        page.mouse.move(*thumb_at(page, "Random loss", 0.5))
        value = held_value(page, "Random loss")
        page.wait_for_url("**loss=20")
        settle(page)
        assert held_value(page, "Random loss") == value
        assert_follows(page, scene_at(value))
        page.mouse.up()
        slider(page, "Burst length").press("ArrowRight")  # before the server knows of the other slider
        page.wait_for_url(f"**loss={value}&burst=21")
        assert packets_lost(page) == scene_at(value).packets_lost  # 21% are 14 rows too


@pytest.mark.slow
@pytest.mark.parametrize(("view", "name"), [("repair", "Random loss"), ("why", "Stripe across: top")])
def test_a_move_costs_a_few_kilobytes(browser, server, view, name):
    with slow_link(server.url, None, 0) as link, visit(browser, f"{link.url}?view={view}&loss=45") as page:
        for _ in range(2):  # the first move fetches the slider's track
            settle(page)
            before = link.bytes_down
            slider(page, name).press("PageUp")
            page.wait_for_timeout(2000)
        assert 0 < link.bytes_down - before < 20_000


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "tile"), [((1701, 1003, 4), 2), ((900, 3333, 3), 32), ((37, 50, 1), 4)])
def test_the_stripes_are_those_of_a_notebook_at_any_scale(open_page, shape, tile):
    pixels = np.dstack([photograph(shape[1], shape[0])] * 2)[..., : shape[2]]
    page = open_page(f"tile={tile}&burst=0&loss=3&code=own&n=2&mu1=1&mu2=0")
    upload(page, "a.png", png_bytes(pixels))
    page.get_by_text(f"{shape[1]:,} × {shape[0]:,} in").wait_for()
    settle(page)
    result = transmit(pixels, RandomLoss(0.03), codec.systematic_code(2, 1, 1, 0), tile=tile)
    holes = Screen(shape).holes(result.grid.lost_tiles, tile)
    expected = marked(np.zeros((*holes.shape, 4), np.uint8), holes)
    assert np.array_equal(pixels_of(page.locator("tiled-picture canvas").nth(DAMAGED)), expected)
    alts = [each.get_attribute("alt") for each in pictures(page).all()]
    assert alts == ["Original", "Damaged: paint on it", "Restored"]


@pytest.mark.slow
def test_a_picture_that_is_still_loading_lies_under_its_own_holes(new_visitor):
    page, held = new_visitor("loss=60&burst=0"), []
    page.route("**/media/*.png", lambda route: held.append(route))
    upload(page, "white.png", png_bytes(np.full((400, 400), 255, np.uint8)))
    expected = transmit(np.zeros((400, 400), np.uint8), RandomLoss(0.6))
    expect(page.get_by_text(f"{expected.packets_lost:,} of")).to_be_visible()
    expect(page.locator("tiled-picture canvas").last).to_have_attribute("width", "400")
    assert np.array_equal(holes_shown(page, RESTORED), expected.missing_pixels)
    assert not any(each.evaluate("image => image.naturalWidth") for each in pictures(page).all())  # no astronaut
    for route in held:
        route.continue_()
    settle(page)
    assert Image.open(io.BytesIO(pictures(page).first.screenshot())).convert("L").getpixel((50, 50)) == 255


@pytest.mark.slow
def test_sliders_that_are_not_recognised_work_as_plain_ones(browser, server):
    with visit(browser, "about:blank") as page:
        page.add_init_script(
            """const find = Document.prototype.querySelector;
            Document.prototype.querySelector = function (selector) {
                return selector.includes("type=range") ? null : find.call(this, selector);
            }"""
        )
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(server.url)
        settle(page)
        slider(page, "Random loss").press("ArrowRight")
        page.wait_for_url("**loss=6")
        assert (packets_lost(page), dimmed(page), errors) == (scene_at(6).packets_lost, [False] * 3, [])
