"""Saves the real page as a web page, and films a drag of "Random loss" on it: python -m assets.make_animation"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from benchmarks.harness import chromium, download, serve, settle, thumb_at, visit

LOSSES = [5, 10, 15, 20, 25, 30, 34, 38, 39, 41, 45]  # percent. This draw breaks at 39.
PAUSES = {5: 900, 38: 900, 39: 900, 45: 1200}  # milliseconds
USUAL_PAUSE = 160
WIDTH = 1000  # pixels


def film(page: Page) -> list[Image.Image]:
    """The mouse stays down throughout."""
    frames = []
    page.get_by_text("stays whole up to").wait_for()
    page.mouse.move(*thumb_at(page, "Random loss", LOSSES[0] / 100))
    page.mouse.down()
    for loss in LOSSES:
        page.mouse.move(*thumb_at(page, "Random loss", loss / 100))
        page.wait_for_timeout(200)
        frame = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        frames.append(frame.resize((WIDTH, WIDTH * frame.height // frame.width), Image.Resampling.LANCZOS))
    return frames


if __name__ == "__main__":
    with serve() as server, chromium() as browser, visit(browser, server.url, 1280, 720) as page:
        settle(page)
        first, *others = film(page)
        page.mouse.up()
        page.goto(server.url)
        Path(__file__).with_name("repair.html").write_bytes(download(page, "Save as a web page"))
    pauses = [PAUSES.get(loss, USUAL_PAUSE) for loss in LOSSES]
    path = Path(__file__).with_name("drag.webp")
    first.save(path, save_all=True, append_images=others, duration=pauses, loop=0, quality=72, method=6)
