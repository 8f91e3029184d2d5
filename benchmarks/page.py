"""How fast the page answers in Chromium: python -m benchmarks.page"""

import io
import statistics
import tempfile
import time
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, Page, expect

from channel import RandomLoss, RowBurst
from erasure2d import sample_picture, transmit
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.screen import marked

from .harness import APP, ROOT, TIMEOUT_MS, chromium, photograph, serve, settle, streamlit_run, upload, visit

MOVES = 30  # of "Random loss", by 1% each, up from its default of 5%
LARGE_MOVES = ["PageUp"] * 8 + ["PageDown"] * 8  # by 10% each

# Resolves with the milliseconds from the next key press until the server's answer is on the screen: a new verdict
# under our pictures, or a new middle picture on the bare page.
_WATCH = """() => {
    const answer = () => document.querySelector("[data-testid=stAlert]")?.textContent ?? document.images[1]?.src;
    const before = answer();
    const isShown = () => !document.documentElement.dataset.held && [...document.images].every((each) => each.complete);
    window.elapsed = new Promise((resolve) => addEventListener("keyup", () => {
        const start = performance.now();
        const check = () => {
            if (answer() !== before && isShown()) resolve(performance.now() - start);
            else setTimeout(check, 2);
        };
        check();
    }, { once: true, capture: true }));
}"""

# On a budget, a move may change no picture. This waits for `words`, which come after the pictures and the verdict.
_WATCH_BUDGET = """(words) => {
    const pictures = () => [...document.querySelectorAll(".st-key-pictures-budget img")];
    const sources = () => pictures().map((image) => image.src).join();
    const before = sources();
    window.elapsed = new Promise((resolve) => addEventListener("keydown", () => {
        const start = performance.now();
        const check = () => {
            const isSaid = document.querySelector(".st-key-view-budget").textContent.includes(words);
            if (isSaid && pictures().every((image) => image.complete)) {
                return resolve([performance.now() - start, sources() !== before]);
            }
            setTimeout(check, 2);
        };
        check();
    }, { once: true, capture: true }));
}"""
_IS_SAID = """(words) => document.querySelector(".st-key-view-budget").textContent.includes(words)"""
_IS_RESTORED = """() => {
    const verdict = document.querySelector(".st-key-view-budget [data-testid=stAlert]");
    const isFinal = verdict?.textContent.includes("lost;") && !verdict.closest("[data-stale=true]");
    return isFinal && [...document.querySelectorAll(".st-key-overlaid-restored img")].every((each) => each.complete);
}"""

# A click on a tap changes the table's last row. This gives the times until its first two rows are filled in again.
_WATCH_DESIGN = """() => {
    const row = (number) => document.querySelector(`.st-key-design tbody tr:nth-child(${number})`)?.textContent ?? "…";
    const before = row(4), isKnown = (number) => ![before, "…"].includes(row(4)) && !row(number).includes("…");
    const when = (number) => new Promise(function check(resolve) {
        if (isKnown(number)) resolve(performance.now());
        else setTimeout(check, 2, resolve);
    });
    window.elapsed = new Promise((resolve) => addEventListener("click", async () => {
        const start = performance.now();
        resolve([(await when(1)) - start, (await when(2)) - start]);
    }, { once: true, capture: true }));
}"""


def move_slider(page: Page, name: str = "Random loss", key: str = "ArrowRight") -> float:
    """Seconds until the server's answer is shown."""
    settle(page)
    page.evaluate(_WATCH)
    page.get_by_role("slider", name=name).press(key)
    return page.evaluate("window.elapsed") / 1000


def move_budget_slider(page: Page, percent: int) -> tuple[float, bool]:
    """Up to `percent`. Seconds until the pictures and the verdict, and whether a picture has changed."""
    settle(page)
    page.evaluate(_WATCH_BUDGET, f"magenta: {percent}% random loss")
    page.get_by_role("slider", name="Random loss").press("ArrowRight")
    milliseconds, has_changed = page.evaluate("window.elapsed")
    return milliseconds / 1000, has_changed


def budget_slider(browser: Browser, our_url: str, bare_url: str) -> None:
    """From where the picture begins to fade. Even there, many moves leave the layers as they were."""
    first = 35
    with visit(browser, f"{our_url}?view=budget&loss={first}") as our_page, visit(browser, bare_url) as their_page:
        percents = range(first + 1, first + 1 + MOVES)
        moves = [(*move_budget_slider(our_page, percent), move_slider(their_page)) for percent in percents]
    own, has_changed, bare = np.array(moves).T
    base = np.median(bare)
    for name, times in (("moves", own), ("moves to a new picture", own[has_changed == 1])):
        median = np.median(times)
        print(f"on a budget, {len(times)} {name}: {median:.3f} s; bare page {base:.3f} s; ratio {median / base:.2f}")


def large_budget_slider(browser: Browser, url: str, file: bytes, budget: int) -> None:
    """From the moment that the first verdict stands, while the curves are being measured."""
    with visit(browser, f"{url}?view=budget&budget={budget}") as page:
        settle(page)
        upload(page, "photograph.jpg", file)
        page.get_by_text("4,000 × 3,000").wait_for()
        page.wait_for_function(_IS_RESTORED)
        percent = 5
        answers, pictures = [], []
        for key in LARGE_MOVES:
            percent += 10 if key == "PageUp" else -10
            start = time.perf_counter()
            page.get_by_role("slider", name="Random loss").press(key)
            page.wait_for_function(_IS_SAID, arg=f"magenta: {percent}% random loss")
            answers.append(time.perf_counter() - start)
            page.wait_for_function(_IS_RESTORED)
            pictures.append(time.perf_counter() - start)
            time.sleep(0.5)
    for name, times in (("verdict", answers), ("restored picture", pictures)):
        median = statistics.median(times)
        print(f"12 megapixels in {budget:,} kB, slider to {name}: median {median:.2f} s, worst {max(times):.2f} s")


def design_clicks(browser: Browser, our_url: str, bare_url: str) -> None:
    """Take ten taps away, one by one, so that each click makes a code that the server has not seen."""
    an_l = " + ".join(["1", *(f"{power + 1} z1^{power} + {power + 20} z2^{power}" for power in range(1, 13))])
    for name, link, size in (
        ("the default code", {}, None),
        (
            "an L of memory 12, by the paper's algorithm",
            {"code": "typed", "generator": f"1; {an_l}", "method": "paper"},
            None,
        ),
        ("the default code, 2 megapixels", {}, (1600, 1200)),
        ("the default code, 12 megapixels", {}, (4000, 3000)),
    ):
        with visit(browser, f"{our_url}?view=design&{urlencode(link)}") as page, visit(browser, bare_url) as bare:
            if size:
                upload(page, "photograph.png", png_bytes(photograph(*size)))
                expect(page.get_by_role("row", name="Packets")).not_to_contain_text("8,720", timeout=TIMEOUT_MS)
            clicks = [(*click_a_tap(page), move_slider(bare)) for _ in range(10)]
        first, whole, base = np.median(clicks, axis=0)
        print(f"Design, {name}: random loss {first:.2f} s, all {whole:.2f} s; {whole / base:.1f} times the bare page")


def click_a_tap(page: Page) -> tuple[float, float]:
    """Return the seconds until the random loss of the new code is shown, and until all its figures are."""
    settle(page)
    page.evaluate(_WATCH_DESIGN)
    page.get_by_role("button", name="Tap", pressed=True).nth(2).click()
    first, whole = page.evaluate("window.elapsed")
    return first / 1000, whole / 1000


def start_up(browser: Browser, **environment: str) -> tuple[float, float]:
    """Seconds until the sliders and the original, and until all three pictures."""
    loaded = "[...document.querySelectorAll('tiled-picture img')].filter((image) => image.complete).length >= {}"
    start = time.perf_counter()
    with (
        serve(APP, ROOT, 0, **environment) as server,
        visit(browser, server.url) as page,
    ):
        page.wait_for_function(loaded.format(1) + " && document.querySelector('[data-testid=stSlider]')")
        first = time.perf_counter() - start
        page.wait_for_function(loaded.format(3))
        return first, time.perf_counter() - start


def sliders(browser: Browser, folder: Path) -> None:
    picture = sample_picture()
    (folder / "original.png").write_bytes(png_bytes(picture))
    for percent in range(5, 6 + MOVES):
        holes = transmit(picture, RandomLoss(percent / 100) | RowBurst(11, 14)).lost_pixels
        (folder / f"{percent}.png").write_bytes(png_bytes(marked(picture, holes)))
    bare_page = streamlit_run(ROOT / "benchmarks" / "bare_page.py")
    with serve() as ours, serve(bare_page, folder, BARE_PAGE_PICTURES=str(folder)) as bare:
        with visit(browser, ours.url) as our_page, visit(browser, bare.url) as their_page:
            pairs = [(move_slider(our_page), move_slider(their_page)) for _ in range(MOVES)]
        own, base = np.median(pairs, axis=0)
        print(f"slider to verdict, 512 x 512: {own:.3f} s; bare page {base:.3f} s; ratio {own / base:.2f}")
        budget_slider(browser, ours.url, bare.url)
        design_clicks(browser, ours.url, bare.url)

        file = io.BytesIO()
        Image.fromarray(photograph(4000, 3000)).save(file, "JPEG", quality=92)
        with visit(browser, ours.url) as page:
            upload(page, "photograph.jpg", file.getvalue())
            page.get_by_text("4,000 × 3,000").wait_for()
            times = [move_slider(page) for _ in range(MOVES + 20)]  # on to where repair fails
        print(f"slider to verdict, 12 megapixels: median {statistics.median(times):.2f} s, worst {max(times):.2f} s")
        for budget in (64, 2048):
            large_budget_slider(browser, ours.url, file.getvalue(), budget)


if __name__ == "__main__":
    with chromium() as browser, tempfile.TemporaryDirectory() as scratch:
        kernels = f"{scratch}/kernels"
        first = start_up(browser, NUMBA_CACHE_DIR=kernels)
        later = [start_up(browser, NUMBA_CACHE_DIR=kernels) for _ in range(3)]
        for name, (controls, pictures) in (("later", np.median(later, axis=0)), ("the first time, compiling", first)):
            print(f"server start, {name}: sliders and original {controls:.1f} s, all pictures {pictures:.1f} s")
        sliders(browser, Path(scratch))
