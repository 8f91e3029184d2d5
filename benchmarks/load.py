"""Many visitors, and the server's memory over time: python -m benchmarks.load

It starts its own server on 127.0.0.1, on Numba's least thread-safe layer, and stops by itself.
"""

import io
import time

import numpy as np
import psutil
from PIL import Image
from playwright.sync_api import Browser

from erasure2d.pictures.png import png_bytes

from .harness import Server, chromium, download, photograph, serve, settle, upload, visit

VISITORS = (
    "code=1/2&field=8",
    "code=1/2&field=16&tile=1",
    "code=1/3&field=4&method=paper",
    "code=2/3&field=8&method=exact",
    "code=3/4&field=16&burst=10",
    "code=construction1&field=16&burst=5",
    "code=construction2&field=8&burst=10",
    "code=own&n=4&k=2&mu1=3&mu2=3&bits=11",
)
MOVES = 300
MOVES_IN_A_ROUND = 50
UPLOADS = 20


def many_visitors(browser: Browser, url: str, width: int = 400) -> int:
    """All upload at once and move a slider at once. Returns how many got exactly their own picture back."""
    pictures = [photograph(width + 10 * index, width, seed=index) for index in range(len(VISITORS))]
    pages = [visit(browser, f"{url}?{query}") for query in VISITORS]
    for page in pages:
        settle(page)
    for page, picture in zip(pages, pictures, strict=True):
        upload(page, "same name.png", png_bytes(picture))
    for key in ("ArrowRight", "ArrowLeft", "ArrowLeft"):
        for page in pages:
            page.get_by_role("slider", name="Random loss").press(key)
    right = 0
    for page, picture in zip(pages, pictures, strict=True):
        page.get_by_text(f"{picture.shape[1]:,} × {picture.shape[0]:,}").wait_for()
        settle(page)
        restored = Image.open(io.BytesIO(download(page, "Download the restored picture")))
        if np.array_equal(np.asarray(restored), picture):
            right += 1
        page.close()
    return right


def memory_over_time(browser: Browser, server: Server) -> None:
    def megabytes() -> str:
        return f"{psutil.Process(server.pid).memory_info().rss / 2**20:,.0f}"

    with visit(browser, server.url) as page:
        settle(page)
        readings = [megabytes()]
        # The loss goes up in one round and down in the next. A longer burst ends each, so no scene comes twice.
        for round_number in range(MOVES // MOVES_IN_A_ROUND):
            key = "ArrowLeft" if round_number % 2 else "ArrowRight"
            for _ in range(MOVES_IN_A_ROUND - 1):
                page.get_by_role("slider", name="Random loss").press(key)
                settle(page)
            page.get_by_role("slider", name="Burst length").press("ArrowRight")
            settle(page)
            readings.append(megabytes())
        print(f"MB at the start and after each {MOVES_IN_A_ROUND} slider moves: {', '.join(readings)}", flush=True)
        readings = []
        for index in range(UPLOADS):
            file = io.BytesIO()
            Image.fromarray(photograph(4000 + index, 3000, index)).save(file, "JPEG", quality=92)
            upload(page, f"{index}.jpg", file.getvalue())
            page.get_by_text(f"{4000 + index:,} × 3,000").wait_for()
            settle(page)
            if (index + 1) % 4 == 0:
                readings.append(megabytes())
        print(f"MB after each 4 uploads of 12 megapixels: {', '.join(readings)}")


if __name__ == "__main__":
    with chromium() as browser:
        with serve(NUMBA_THREADING_LAYER="workqueue") as server:
            start = time.perf_counter()
            right = many_visitors(browser, server.url)
            print(f"{right} of {len(VISITORS)} visitors got their own picture, in {time.perf_counter() - start:.0f} s")
        with serve() as server:
            memory_over_time(browser, server)
