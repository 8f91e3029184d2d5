"""The page's estimates of memory and time, each beside what the work takes. For Linux only.

python -m benchmarks.estimates [files scenes guesses ssim delays budgets traces races sweeps]
"""

import functools
import io
import re
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import imagecodecs
import numpy as np
import pillow_heif
import psutil
import tifffile
from PIL import Image

import channel
import codec
from erasure2d import load_picture, sample_picture, transmit
from erasure2d.experiments.inpainting import guess, memory_to_guess
from erasure2d.experiments.measures import memory_to_measure, quality
from erasure2d.experiments.race import race, race_cost, race_tile
from erasure2d.experiments.schemes.catalogue import Lengths
from erasure2d.experiments.sweeps import Sweep
from erasure2d.pictures import saving
from erasure2d.pictures.intake import memory_to_read
from erasure2d.pictures.picture import as_picture
from erasure2d.pipeline import limits
from erasure2d.pipeline.limits import Cost
from erasure2d.pipeline.steps import draw_losses, lay_out
from erasure2d.pipeline.thresholds import missing_from
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving import memory, shared_cache
from erasure2d.ui.serving.memory import MB
from erasure2d.ui.state.settings import Settings
from erasure2d.ui.state.trace_reading import memory_to_load
from erasure2d.ui.state.uploads import Upload
from erasure2d.ui.views.budget.scene import BudgetScene

from .harness import photograph, timed

_LARGE_CODE = {"code": "own", "n": 8, "k": 1, "mu1": 8, "mu2": 8, "taps_bits": 16}


class Case(NamedTuple):
    name: str
    cost: Cost  # Its seconds are 0 where they play no part in choosing a queue.
    work: Callable[[], object]


@functools.cache
def _pictures() -> dict[str, np.ndarray]:
    return {"sample": sample_picture(), "1 MP": photograph(1154, 866), "12 MP": photograph(4000, 3000)}


def _scene(picture: str, **settings: Any) -> Scene:
    """Makes a scene, and leaves nothing in the cache but its picture."""
    shared_cache._cache.let_go(np.inf)
    shared_cache.keep(("upload", picture), as_picture(_pictures()[picture]))
    return Scene(Settings(**settings), Upload(picture, picture, b""), None)


def files() -> Iterator[Case]:
    pixels = _pictures()["12 MP"]
    deep = pixels.astype(np.uint16) * 257
    upright, turned = Image.fromarray(pixels), Image.Exif()
    turned[0x0112] = 6
    writers: dict[str, Callable[[Any], object]] = {
        "JPEG": lambda file: upright.save(file, "JPEG", quality=90),
        "JPEG, turned": lambda file: upright.save(file, "JPEG", quality=90, exif=turned),
        "JPEG, progressive": lambda file: upright.save(file, "JPEG", progressive=True),
        "PNG": lambda file: upright.save(file, "PNG", compress_level=1),
        "PNG, 1 bit": lambda file: upright.convert("1").save(file, "PNG"),
        "PNG, 16-bit colour": lambda file: file.write(imagecodecs.png_encode(deep, level=1)),
        "WebP": lambda file: upright.save(file, "WEBP", method=0),
        "GIF": lambda file: upright.convert("P").save(file, "GIF"),
        "BMP": lambda file: upright.save(file, "BMP"),
        "PPM": lambda file: upright.save(file, "PPM"),
        "AVIF": lambda file: upright.save(file, "AVIF", speed=10),
        "HEIC": lambda file: pillow_heif.from_pillow(upright).save(file, enc_params={"preset": "ultrafast"}),
        "TIFF": lambda file: tifffile.imwrite(file, pixels),
        "TIFF, 16-bit grey": lambda file: tifffile.imwrite(file, deep[..., 0]),
        "TIFF, 16-bit grey, deflated": lambda file: tifffile.imwrite(file, deep[..., 0], compression="zlib"),
        "TIFF, 16-bit colour": lambda file: tifffile.imwrite(file, deep),
        "TIFF, floats": lambda file: tifffile.imwrite(file, pixels[..., 0].astype(np.float32)),
    }
    for name, write in writers.items():
        write(file := io.BytesIO())
        data = file.getvalue()
        yield Case(f"12 MP {name}", Cost(0, memory_to_read(data)), functools.partial(load_picture, data))


def scenes() -> Iterator[Case]:
    chosen: list[tuple[str, dict[str, Any]]] = [
        *((picture, {"loss": loss}) for picture in _pictures() for loss in (25, 49)),
        ("sample", {"code": "own", "n": 4, "k": 1, "mu1": 4, "mu2": 4, "taps_bits": 8, "loss": 70}),
        ("sample", _LARGE_CODE | {"loss": 80}),
    ]
    for picture, settings in chosen:
        scene = _scene(picture, **settings)
        name = f"{picture}, " + " ".join(f"{key}={value}" for key, value in settings.items())
        yield Case(name, scene.cost, functools.partial(_repair, scene))


def _repair(scene: Scene) -> object:
    return scene.original_preview, scene.result.restored


def guesses() -> Iterator[Case]:
    for name, loss in [
        *(("sample", channel.RandomLoss(rate)) for rate in (0.52, 0.55, 0.7, 0.9)),
        ("sample", channel.RowBurst(10, 24) | channel.RandomLoss(0.45)),
        ("1 MP", channel.RandomLoss(0.55)),
        ("12 MP", channel.RandomLoss(0.55)),
    ]:
        result = transmit(_pictures()[name], loss)
        yield _guess(name, result.restored, result.missing_pixels)
    tiles = np.random.default_rng(0).random((64, 64)) < 0.35
    yield _guess("sample, loose tiles", sample_picture(), tiles.repeat(8, axis=0).repeat(8, axis=1))
    for side in (100, 316):
        holes = np.zeros((512, 512), bool)
        holes[100 : 100 + side, 100 : 100 + side] = True
        yield _guess("sample, one hole", sample_picture(), holes)


def _guess(name: str, picture: np.ndarray, holes: np.ndarray) -> Case:
    cost = Cost(0, memory_to_guess(picture.shape, holes))
    return Case(f"{name}, {holes.mean():.0%} missing", cost, functools.partial(guess, picture, holes))


def ssim() -> Iterator[Case]:
    for name, picture in _pictures().items():
        yield Case(name, Cost(0, memory_to_measure(picture.shape)), functools.partial(quality, picture, picture // 2))


def delays() -> Iterator[Case]:
    for name in _pictures():
        layout = _scene(name).layout
        lost_from = np.random.default_rng(0).integers(0, 101, layout.word_grid, np.uint8)
        yield Case(name, limits.estimate_delays(layout), functools.partial(missing_from, layout, lost_from, 101))


def budgets() -> Iterator[Case]:
    for name, budget in [("sample", 64), ("1 MP", 64), ("1 MP", 2048), ("12 MP", 64), ("12 MP", 2048)]:
        scene = BudgetScene(_scene(name, budget=budget, loss=0))
        yield Case(f"{name} into {budget} kB", scene.compressing_cost, scene.broadcast)
        look = functools.partial(scene.sight, scene.arrival("fading"))
        yield Case(f"{name} out of {budget} kB", scene.decoding_cost, look)


def traces() -> Iterator[Case]:
    reply = "64 bytes from 192.0.2.7: icmp_seq={} ttl=57 time=12.3 ms\n"
    texts = {
        "ping": "".join(reply.format(number % 2**16) for number in range(1, 100_000) if number % 50),
        "flags in lines": "0\n0\n1\n" * 100_000,
        "flags in one line": "0,0,1," * 100_000 + "0",
        "flags in one word": "001" * 1_000_000,
        "sequence numbers": "".join(f"{number}\n" for number in range(300_000) if number % 50),
        "table": "time,seq,size\n"
        + "".join(f"{number / 50},{number},1200\n" for number in range(100_000) if number % 50),
    }
    for name, text in texts.items():
        data = text.encode()
        load = functools.partial(channel.load_trace, io.BytesIO(data))
        yield Case(f"{name}, {len(data) / MB:.1f} MB", Cost(0, memory_to_load(data)), load)


def races() -> Iterator[Case]:
    for name, dense in [("sample", False), ("sample", True), ("12 MP", False)]:
        scene = _scene(name)
        _, layout = lay_out(scene.picture, scene.code, race_tile(scene.layout), False)
        run = functools.partial(race, layout, draw_losses(layout, channel.RandomLoss(0.48), 0), Lengths(), dense)
        yield Case(name + ", dense" * dense, race_cost(layout, Lengths(), dense), run)


def sweeps() -> Iterator[Case]:
    schemes = tuple(Settings().schemes.split("."))
    for against in ("loss", "burst"):
        sweep = Sweep(_scene("sample").code, against, trials=1, interleave=True, seed=0, schemes=schemes)
        yield Case(f"a trial against {against}", Cost(0, sweep.trial_cost.memory), functools.partial(next, sweep.run()))


def measure(work: Callable[[], object]) -> Cost:
    """Runs the work. Its memory is the rise of this process's peak, plus the peak of any process that it starts."""
    child_peaks, ended = [0], threading.Event()

    def watch_children() -> None:
        while not ended.wait(0.05):
            with suppress(psutil.Error, OSError):
                # For a moment, a new child still shows its parent's memory.
                started = [child for child in psutil.Process().children() if child.cmdline() != sys.orig_argv]
                child_peaks.extend(_status(child.pid, "VmHWM") for child in started)

    watcher = threading.Thread(target=watch_children, daemon=True)
    watcher.start()
    memory.tidy()
    Path("/proc/self/clear_refs").write_text("5")  # the peak starts anew
    before = _status("self", "VmRSS")
    _, seconds = timed(work)
    ended.set()
    watcher.join()
    return Cost(seconds, _status("self", "VmHWM") - before + max(child_peaks))


def _status(process: int | str, name: str) -> int:
    found = re.search(name + r":\s+(\d+)", Path(f"/proc/{process}/status").read_text())
    return 1024 * int(found[1]) if found else 0


def main() -> None:
    kinds = {kind.__name__: kind for kind in (files, scenes, guesses, ssim, delays, budgets, traces, races, sweeps)}
    memory.share_free_memory_between_threads()
    saving.spares_other_threads = True
    codec.warm_up()
    print("| Work | Estimated MB | Measured MB | Ratio | Estimated s | Measured s |\n|---|---|---|---|---|---|")
    for kind in sys.argv[1:] or kinds:
        for name, cost, work in kinds[kind]():
            taken = measure(work)
            sizes = f"{cost.memory / MB:.0f} | {taken.memory / MB:.0f} | {cost.memory / max(taken.memory, MB):.1f}"
            times = f"{cost.seconds:.2f} | {taken.seconds:.2f}" if cost.seconds else "|"
            print(f"| {kind}: {name} | {sizes} | {times} |", flush=True)


if __name__ == "__main__":
    main()
