"""A class on one server: python -m benchmarks.classroom [CLASS ...]

Each class gets a server of its own on 127.0.0.1, and stops by itself. The visitors share the machine with it.
"""

import contextlib
import functools
import io
import random
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import psutil
from PIL import Image

from .harness import Server, photograph, serve, timed
from .visitor import Visitor

ARRIVING_SECONDS = 10  # All visitors open the page within this time, and then all upload within it.
MOVING_SECONDS = 45
THINKING_SECONDS = 5  # A visitor thinks so long after each answer, on average.
_QUIET_SECONDS = 0.7  # as in held_sliders.js
_REACHING_SECONDS = 1  # A slider is held so long before it is let go.
_MOST_LOSS = 60  # percent
_CHARTS_IN = ("budget", "compare")
_PARTS = {"watch": "how&part=watch", "race": "compare&question=sooner"}  # as in a link


class Class(NamedTuple):
    visitors: int
    size: tuple[int, int] | None  # the size of each visitor's own photograph
    views: tuple[str, ...] = ("repair",)
    memory: str = ""  # the server's ERASURE2D_MEMORY


CLASSES = {
    "uploads": Class(30, (4000, 3000)),
    "sample": Class(100, None),
    "views": Class(30, (4000, 3000), views=("repair", "why", "watch", "compare", "race", "budget", "paper")),
    "hundred": Class(100, (4000, 3000)),
    "small": Class(4, (8000, 6000), memory="1G"),
}


@dataclass
class Waits:
    """How long the visitors have waited, in seconds."""

    uploads: list[float] = field(default_factory=list)
    moves: dict[str, list[float]] = field(default_factory=dict)  # by view
    curves: list[float] = field(default_factory=list)  # from the upload until they are drawn
    errors: list[str] = field(default_factory=list)


@functools.cache
def _pixels(size: tuple[int, int]) -> np.ndarray:
    return photograph(*size)


def own_photograph(size: tuple[int, int], number: int) -> bytes:
    """A JPEG that nobody else has. Every other one is held upright, as a phone saves that."""
    file, exif = io.BytesIO(), Image.Exif()
    exif[0x0112] = 6 if number % 2 else 1
    Image.fromarray(np.roll(_pixels(size), 31 * number, axis=1)).save(file, "JPEG", quality=92, exif=exif)
    return file.getvalue()


def attend(url: str, number: int, view: str, file: bytes | None, together: threading.Barrier, waits: Waits) -> None:
    dice = random.Random(number)
    time.sleep(dice.uniform(0, ARRIVING_SECONDS))
    with contextlib.closing(Visitor(url)) as visitor:
        visitor.open(f"view={_PARTS.get(view, view)}&seed={number if view in _CHARTS_IN else 0}")  # curves of their own
        together.wait()
        visitor.look(dice.uniform(0, ARRIVING_SECONDS))
        start = time.perf_counter()
        if file and view != "paper":
            waits.uploads.append(timed(visitor.upload, "photograph.jpg", file)[1])
        curves_at = None
        while time.perf_counter() < start + MOVING_SECONDS:
            _think(visitor, view, dice.uniform(0, 2 * THINKING_SECONDS))
            curves_at = curves_at or visitor.charts_at
            waits.moves.setdefault(view, []).append(timed(_move, visitor, view, dice)[1])
        if view in _CHARTS_IN:
            if curves_at is None:
                visitor.wait_for_charts()
            waits.curves.append((curves_at or time.perf_counter()) - start)
        waits.errors += visitor.errors


def _think(visitor: Visitor, view: str, seconds: float) -> None:
    """The visitor thinks, while the browser fetches what the server offers ahead, and then reaches for the slider."""
    reaching_at = time.monotonic() + seconds - _REACHING_SECONDS
    visitor.look(min(_QUIET_SECONDS, reaching_at - time.monotonic()))
    visitor.fetch_tracks(None, reaching_at - time.monotonic())
    visitor.look(reaching_at - time.monotonic())
    visitor.fetch_tracks(["cross_y" if view == "why" else "loss"], min(seconds, _REACHING_SECONDS))
    visitor.look(reaching_at + _REACHING_SECONDS - time.monotonic())


def _move(visitor: Visitor, view: str, dice: random.Random) -> None:
    if view == "paper":
        visitor.slide("step", dice.randrange(5))
    elif view == "why":
        visitor.slide("cross_y", dice.randrange(100))
    else:
        visitor.slide("race_loss" if view == "race" else "loss", dice.randrange(_MOST_LOSS))


def memory_of(server: Server) -> int:
    """Returns the bytes that the server and its child processes take."""
    process = psutil.Process(server.pid)
    total = 0
    for each in (process, *process.children(recursive=True)):
        with contextlib.suppress(psutil.Error):
            # For a moment, a new child still shows its parent's memory.
            if each is process or each.cmdline() != process.cmdline():
                total += each.memory_info().rss
    return total


def hold(server: Server, lesson: Class) -> tuple[Waits, int]:
    """Holds the lesson. Returns the visitors' waits, and the peak of the server's memory."""
    files = [lesson.size and own_photograph(lesson.size, number) for number in range(lesson.visitors)]
    with contextlib.closing(Visitor(server.url)) as teacher:
        teacher.open()
        teacher.look(3)
    waits, peak = Waits(), 0
    together = threading.Barrier(lesson.visitors, timeout=300)
    with ThreadPoolExecutor(lesson.visitors) as pool:
        visits = [
            pool.submit(attend, server.url, number, lesson.views[number % len(lesson.views)], file, together, waits)
            for number, file in enumerate(files)
        ]
        while not all(visit.done() for visit in visits):
            peak = max(peak, memory_of(server))
            time.sleep(0.05)
    for visit in visits:
        visit.result()
    return waits, peak


def report(name: str, waits: Waits, peak: int) -> None:
    def figures(times: list[float]) -> str:
        median, most = np.percentile(times, [50, 95])
        return f"{len(times)} moves, median {median:.2f} s, 95% within {most:.2f} s, worst {max(times):.2f} s"

    print(f"{name}: {figures([each for times in waits.moves.values() for each in times])}; {peak / 2**20:,.0f} MB")
    if len(waits.moves) > 1:
        for view, times in sorted(waits.moves.items()):
            print(f"  {view}: {figures(times)}")
    for what, times in (("upload", waits.uploads), ("curves", waits.curves)):
        if times:
            print(f"  {what}: median {np.median(times):.1f} s, slowest {max(times):.1f} s")
    print(f"  errors: {sorted(set(waits.errors)) or 'none'}", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or CLASSES:
        with serve(ERASURE2D_MEMORY=CLASSES[name].memory) as server:
            report(name, *hold(server, CLASSES[name]))
