"""The page at 2 Mbit/s and 100 ms: python -m benchmarks.poor_wifi"""

import statistics
import time

from playwright.sync_api import Page

from .classroom import own_photograph
from .harness import APP, chromium, serve, settle, thumb_at, upload, visit
from .page import move_slider
from .slow_link import Link, slow_link

MOVES = 6  # by 10% each
STEPS = 60  # of a held slider, one for each frame of the screen
_AFTER_A_MOVE = 3  # seconds, in which the browser fetches ahead

_IS_SHOWN = """() => document.querySelector("[data-testid=stAlert]") && document.querySelector("[data-testid=stSlider]")
    && document.images.length >= 3 && [...document.images].every((image) => image.complete)"""
# Moves the held thumb once in every frame. Resolves with the different pictures that were drawn, and the seconds.
_DRAG = """async ([[x, y], pixelsInAStep, steps]) => {
    const damaged = document.querySelectorAll("tiled-picture")[1], seen = new Set(), start = performance.now();
    for (let step = 1; step <= steps; step++) {
        const move = { pointerId: 1, pointerType: "mouse", clientX: x + step * pixelsInAStep, clientY: y, buttons: 1 };
        dispatchEvent(new PointerEvent("pointermove", move));
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        if (damaged.heldHoles) seen.add(damaged.heldHoles);
    }
    return [seen.size, (performance.now() - start) / 1000];
}"""


def moves(page: Page, link: Link, title: str, name: str) -> None:
    """Times some moves of a slider. A move's bytes include all that the browser fetches ahead after it."""
    seconds, sizes = [], []
    settle(page)
    page.wait_for_timeout(1000 * _AFTER_A_MOVE)
    for _ in range(MOVES):
        before = link.bytes_down
        seconds.append(move_slider(page, name, "PageUp"))
        page.wait_for_timeout(1000 * _AFTER_A_MOVE)
        sizes.append((link.bytes_down - before) / 1000)
    size = f"median {statistics.median(sizes):.1f} kB, most {max(sizes):.1f} kB"
    print(f"{title}, a move of {name}: median {statistics.median(seconds):.2f} s; {size}", flush=True)


def held(page: Page, link: Link, title: str) -> None:
    page.locator(".where-it-breaks").get_by_text("stays whole").wait_for()
    page.wait_for_timeout(1000 * _AFTER_A_MOVE)
    start, one_further = thumb_at(page, "Random loss", 0.05), thumb_at(page, "Random loss", 0.06)
    page.mouse.move(*start)
    page.mouse.down()
    before = link.bytes_up
    frames, seconds = page.evaluate(_DRAG, [start, one_further[0] - start[0], STEPS])
    sent = link.bytes_up - before
    print(f"{title}, held: {frames} frames in {STEPS} steps, {frames / seconds:.0f} a second; {sent} bytes sent")
    page.mouse.move(*start)
    page.mouse.up()


if __name__ == "__main__":
    with serve(APP) as server, chromium() as browser, slow_link(server.url, 2e6, 0.1) as link:
        with visit(browser, server.url) as page:  # so that the server has had a visitor
            settle(page)
        start = time.perf_counter()
        with visit(browser, link.url, 1280, 720) as page:
            page.wait_for_function(_IS_SHOWN)
            seconds = time.perf_counter() - start
            settle(page)
            print(f"first visit: {seconds:.1f} s, {link.bytes_down / 1e6:.2f} MB")
            held(page, link, "512 x 512")
            moves(page, link, "512 x 512", "Random loss")
            page.goto(f"{link.url}?view=why&cross_rows=0")
            moves(page, link, "Why 2D?", "Stripe across: width")
            page.goto(link.url)
            settle(page)
            upload(page, "photograph.jpg", own_photograph((4000, 3000), 0))
            page.get_by_text("4,000 × 3,000").wait_for()
            settle(page)
            held(page, link, "12 megapixels")
            moves(page, link, "12 megapixels", "Random loss")
            moves(page, link, "12 megapixels", "Burst length")
