"""A local server and a Chromium to use it, for the benchmarks and the browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from erasure2d import sample_picture

ROOT = Path(__file__).resolve().parents[1]
APP = (sys.executable, "-m", "erasure2d", "app")
TIMEOUT_MS = 120_000
CLASSROOM_HOST = "classroom.test"  # stands for 127.0.0.1, but is no secure context
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Chromium draws the address bar's menus of each new window as web pages, even when headless: two seconds of CPU.
_ADDRESS_BAR = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"]
# Our list of disabled features replaces Playwright's, so it repeats those that call out or get in a script's way.
_UNWANTED = [
    "AimEnabled",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
]


class Server(NamedTuple):
    url: str
    pid: int


def streamlit_run(script: Path) -> list[str]:
    private = ["--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"]
    return [sys.executable, "-m", "streamlit", "run", str(script), *private]


@contextmanager
def serve(command: Sequence[str] = (), folder: Path = ROOT, port: int = 0, **environment: str) -> Iterator[Server]:
    """Run the page, or another Streamlit `command`, on `port` or a free one of 127.0.0.1."""
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    words = [
        *(command or streamlit_run(ROOT / "streamlit_app.py")),
        "--server.headless",
        "true",
        "--server.port",
        str(port),
    ]
    process = subprocess.Popen(words, cwd=folder, env=os.environ | environment, stdout=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + TIMEOUT_MS / 1000
        while not _is_listening(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("the server did not start")
            time.sleep(0.05)
        yield Server(f"http://127.0.0.1:{port}/", process.pid)
    finally:
        process.kill()
        process.wait()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def find_chromium() -> str | None:
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    flags = [*_QUIET, "--disable-features=" + ",".join(_ADDRESS_BAR + _UNWANTED)]
    flags.append(f"--host-resolver-rules=MAP {CLASSROOM_HOST} 127.0.0.1")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium(), args=flags) as browser,
    ):
        yield browser


def visit(browser: Browser, url: str, width: int = 1440, height: int = 900, touch: bool = False) -> Page:
    """A new visitor's page."""
    page = browser.new_page(viewport={"width": width, "height": height}, has_touch=touch)
    page.set_default_timeout(TIMEOUT_MS)
    page.goto(url)
    return page


def settle(page: Page) -> None:
    """Wait until the script has been idle for a moment, with nothing left to load."""
    page.wait_for_selector(".st-key-view")
    page.evaluate("window.busyAt = performance.now()")
    page.wait_for_function(
        """() => {
            const idle = document.querySelector("[data-test-script-state=notRunning]")
                && !document.querySelector("[data-testid=stSkeleton]")
                && !document.querySelector("tiled-picture:empty")
                && [...document.images].every((image) => image.complete);
            if (!idle) window.busyAt = performance.now();
            return performance.now() - window.busyAt > 500;
        }"""
    )


def thumb_at(page: Page, name: str, share: float) -> tuple[float, float]:
    """The point on a slider that is so far along."""
    track = page.get_by_role("slider", name=name).locator("xpath=../../..").bounding_box()
    assert track is not None
    return track["x"] + share * track["width"], track["y"] + track["height"] / 2


def upload(page: Page, name: str, data: bytes, within: str = ".st-key-upload") -> None:
    page.locator(f"{within} input[type=file]").set_input_files({"name": name, "mimeType": "", "buffer": data})


def download(page: Page, label: str) -> bytes:
    """Press a download's button, and return the file."""
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path().read_bytes()


def photograph(width: int, height: int, seed: int = 0) -> np.ndarray:
    """The astronaut at any size, with sensor-like noise so that it compresses as a photograph does."""
    smooth = np.asarray(Image.fromarray(sample_picture()).resize((width, height), Image.Resampling.BICUBIC))
    return smooth ^ np.random.default_rng(seed).integers(0, 8, smooth.shape, dtype=np.uint8)


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    return function(*arguments), time.perf_counter() - start
