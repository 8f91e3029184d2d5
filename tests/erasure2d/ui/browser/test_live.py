"""Pictures that follow a held slider, and that are sent only once."""

import io
import re
from functools import partial

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import codec
from benchmarks.harness import ROOT, photograph, serve, settle, streamlit_run, thumb_at, upload, visit
from benchmarks.slow_link import slow_link
from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.screen import LOST_COLOURS, Screen, marked

from .actions import holes_shown, packets_lost, pictures, pixels_of, slider, wait_for_picture

DAMAGED, RESTORED = 1, 2
USUAL_BURST = RowBurst(11, 14)
_HAS_TRACKS = """() => {
    const scene = JSON.parse(document.querySelector(".held-verdict")?.dataset.settled ?? "null");
    const hasCome = (name) => performance.getEntriesByName(new URL(scene.sliders[name].track.at(-1), location)).length;
    return scene?.ahead.every(hasCome);
}"""


def scene_at(loss, burst=USUAL_BURST):
    return transmit(sample_picture(), RandomLoss(loss / 100) | burst)


def reach_for_random_loss(page):
    settle(page)
    page.mouse.move(*thumb_at(page, "Random loss", 0.05))
    page.wait_for_function(_HAS_TRACKS)
    expect(page.locator(".where-it-breaks")).to_contain_text("stays whole")
    settle(page)


def held_value(page, name):
    page.evaluate("new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))")
    return int(slider(page, name).input_value())


def dimmed(page):
    return [each.get_attribute("data-dimmed") is not None for each in page.locator("tiled-picture").all()]


def assert_repair_packets(page, result):
    lost = result.grid.lost[..., 1]
    assert np.array_equal(pixels_of(page.locator("packet-plane canvas"))[::3, ::3, 3] > 0, lost)
    counts = f"{lost.size - lost.sum():,} arrived, to fill {result.grid.lost_tiles.sum():,} holes."
    assert counts in page.locator(".about-packets").inner_text()


def assert_follows(page, result):
    assert np.array_equal(holes_shown(page, DAMAGED), result.lost_pixels)
    assert np.array_equal(holes_shown(page, RESTORED), result.missing_pixels)
    verdict = page.locator(".held-verdict").inner_text()
    assert f"{result.packets_lost:,} of {result.packets_sent:,} packets lost" in verdict
    assert ("stays whole" in verdict) == result.exact
    bar, lost = (page.locator(part).bounding_box()["width"] for part in (".gauge .bar", ".gauge .bar .lost"))
    assert lost / bar == pytest.approx(result.packets_lost / result.packets_sent, abs=0.005)
    assert not page.get_by_text("restored bit for bit").is_visible()
    assert_repair_packets(page, result)
    assert not page.get_by_text("Identical to the original").is_visible()


@pytest.mark.parametrize("hand", ["mouse", *(pytest.param(hand, marks=pytest.mark.slow) for hand in ("finger", "key"))])
def test_a_held_slider_is_live_without_a_request(browser, server, hand):
    with visit(browser, "about:blank", 1280, 720, touch=hand == "finger") as page:
        requests = []
        page.on("websocket", lambda socket: socket.on("framesent", lambda frame: requests.append(frame)))
        page.goto(server.url)
        reach_for_random_loss(page)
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
        assert_repair_packets(page, result)


def hold(page, name, start, end):
    page.mouse.move(*thumb_at(page, name, start))
    page.mouse.down()
    page.mouse.move(*thumb_at(page, name, end))


_LOOK = """(box) => {
    const headline = box.querySelector("strong"), { x, y } = headline.getBoundingClientRect();
    const fonts = [headline, headline.parentElement].map((each) => getComputedStyle(each));
    return [Math.round(x), Math.round(y), box.offsetWidth, box.offsetHeight, getComputedStyle(box).backgroundColor,
        fonts.map((font) => [font.color, font.fontSize, font.fontWeight, font.fontFamily])];
}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "name", "start"),
    [("", "Random loss", 0.05), ("loss=60", "Random loss", 0.6), ("view=why&cross_y=50", "Stripe across: top", 0.5)],
)
def test_a_verdict_has_one_look_held_or_settled(open_page, link, name, start):
    page = open_page(link)
    settled = page.locator(".st-key-verdict [data-testid=stAlertContainer]").evaluate(_LOOK)
    hold(page, name, start, start + 0.05)
    page.wait_for_selector("html:is([data-held=whole], [data-held=broken])", state="attached")
    assert page.locator(".held-verdict").evaluate(_LOOK) == settled
    page.mouse.up()


@pytest.mark.slow
def test_the_page_and_python_stripe_in_the_same_colours(open_page):
    style = open_page("").locator("html").get_attribute("style")
    assert re.findall(r"--lost\S*: rgb\((.*?)\)", style) == [",".join(map(str, each)) for each in LOST_COLOURS]


@pytest.mark.slow
def test_the_burst_and_its_position_follow(open_page):
    page = open_page("position=0&loss=20")
    for name, start, end in (("Burst length", 0.2, 0.5), ("Burst position", 0, 1.1)):
        hold(page, name, start, end)
        expect(page.locator(".held-verdict")).to_contain_text(re.compile("whole|missing"))
        rows = round(0.68 * held_value(page, "Burst length"))
        assert_follows(page, scene_at(20, RowBurst(0 if name == "Burst length" else 68 - rows, rows)))
        assert dimmed(page) == [False] * 3
        page.mouse.up()
        expect(page.locator(".held-verdict")).to_be_hidden()


@pytest.mark.slow
@pytest.mark.parametrize("hand", ["slider", "handle"])
def test_a_stripe_and_its_three_results_follow_without_a_run(new_visitor, hand):
    page = new_visitor("view=why&cross_x=50&cross_y=50&cross_rows=5&cross_columns=5")
    if hand == "slider":
        hold(page, "Stripe across: top", 0.5, 1.1)
    else:
        box = pictures(page).first.bounding_box()
        page.mouse.move(box["x"] + 10, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"] + 10, box["y"] + box["height"] + 20, steps=3)
    expect(page.locator(".held-verdict")).to_contain_text("Tiles left lost")
    assert (held_value(page, "Stripe across: top"), dimmed(page)) == (100, [False] * 4)
    assert "cross_y=50" in page.url
    held = [holes_shown(page, index) for index in range(4)], page.locator(".held-verdict").inner_text()
    assert np.flatnonzero(held[0][0].all(axis=1)).tolist() == list(range(472, 512))
    page.mouse.up()
    page.wait_for_url(re.compile("cross_y=100"))
    expect(page.locator(".held-verdict")).to_be_hidden()
    assert np.array_equal(held[0], [holes_shown(page, index) for index in range(4)])
    assert " ".join(held[1].split()) in " ".join(page.locator("[data-testid=stAlert]").inner_text().split())


@pytest.mark.slow
def test_a_slider_that_comes_back_to_its_first_value_has_its_verdict(open_page):
    page = open_page("loss=0")
    hold(page, "Random loss", 0, 0.3)
    expect(page.locator(".held-verdict")).to_contain_text(re.compile("whole|missing"))
    page.mouse.move(*thumb_at(page, "Random loss", -0.1))
    expect(page.locator(".held-verdict")).to_be_hidden()
    alert = page.locator("[data-testid=stAlert]")
    alert.evaluate("alert => Promise.allSettled(alert.getAnimations().map((each) => each.finished))")
    assert alert.is_visible()
    page.mouse.up()


@pytest.mark.slow
def test_without_the_route_only_the_held_frames_are_lost(browser, server):
    with visit(browser, "about:blank") as page:
        page.route(re.compile(r"/files/\w+$"), lambda route: route.fulfill(body="<html>a proxy's own page</html>"))
        page.goto(server.url)
        settle(page)
        hold(page, "Random loss", 0.05, 0.3)
        expect(page.locator(".held-verdict")).to_contain_text("Let go")
        value = held_value(page, "Random loss")
        assert dimmed(page) == [False, True, True]
        page.mouse.up()
        page.wait_for_url(f"**loss={value}")
        assert (packets_lost(page), dimmed(page)) == (scene_at(value).packets_lost, [False] * 3)


@pytest.mark.slow
def test_tracks_come_under_a_base_path_and_an_unknown_one_is_not_found(browser):
    command = [*streamlit_run(ROOT / "streamlit_app.py"), "--server.baseUrlPath", "class/a"]
    with serve(command) as server, visit(browser, f"{server.url}class/a") as page:
        reach_for_random_loss(page)
        assert page.request.get(f"{server.url}class/a/files/{'0' * 32}").status == 404


@pytest.mark.slow
def test_a_fault_in_the_module_of_the_address_stops_no_picture(browser, server, script_errors):
    with visit(browser, "about:blank") as page:
        page.add_init_script("Object.defineProperty(history, 'pushState', { value: history.pushState })")  # read-only
        page.goto(server.url)
        reach_for_random_loss(page)
        assert np.array_equal(holes_shown(page, DAMAGED), scene_at(5).lost_pixels)
    assert "address.js" in script_errors.pop()


@pytest.mark.slow
def test_on_a_slow_link_a_second_drag_outlasts_the_answer_to_the_first(browser, server):
    with slow_link(server.url, None, 0.6) as link, visit(browser, link.url) as page:
        reach_for_random_loss(page)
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
        settle(page)
        for _ in range(2):  # the first move fetches the slider's track
            before, address = link.bytes_down, page.url
            slider(page, name).press("PageUp")
            expect(page).not_to_have_url(address)
            settle(page)
            page.wait_for_function(_HAS_TRACKS)
        assert 0 < link.bytes_down - before < 15_000


@pytest.mark.slow
@pytest.mark.parametrize(("shape", "tile"), [((1701, 1003, 4), 2), ((900, 3333, 3), 32), ((37, 50, 1), 4)])
def test_the_stripes_are_those_of_a_notebook_at_any_scale(open_page, shape, tile):
    pixels = np.dstack([photograph(shape[1], shape[0])] * 2)[..., : shape[2]]
    page = open_page(f"tile={tile}&burst=0&loss=3&code=own&n=2&mu1=1&mu2=0")
    upload(page, "a.png", png_bytes(pixels))
    wait_for_picture(page, shape[1], shape[0])
    settle(page)
    result = transmit(pixels, RandomLoss(0.03), codec.systematic_code(2, 1, 1, 0), tile=tile)
    holes = Screen(shape).holes(result.grid.lost_tiles, tile)
    expected = marked(np.zeros((*holes.shape, 4), np.uint8), holes)
    assert np.array_equal(pixels_of(page.locator("tiled-picture canvas").nth(DAMAGED)), expected)
    alts = [each.get_attribute("alt") for each in pictures(page).all()]
    assert alts == ["Original", "Damaged", "Restored"]


@pytest.mark.slow
def test_a_picture_that_is_still_loading_lies_under_its_own_holes(new_visitor):
    page, held = new_visitor("loss=60&burst=0"), []
    page.route("**/files/*.png", lambda route: held.append(route))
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
        page.goto(server.url)
        settle(page)
        slider(page, "Random loss").press("ArrowRight")
        page.wait_for_url("**loss=6")
        assert (packets_lost(page), dimmed(page)) == (scene_at(6).packets_lost, [False] * 3)
