"""Time and memory of whole pictures: python -m benchmarks.pictures

Each case runs in a new process, so that its peak memory is its own (Linux and macOS).
"""

import multiprocessing
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import codec
from channel import RandomLoss, RowBurst
from codec import warm_up
from erasure2d import sample_picture, thumbnail, transmit
from erasure2d.experiments.sweeps import AXES, DEFAULT_TRIALS, Sweep
from erasure2d.pipeline import presets


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def _send(width: int, height: int, tile: int | None) -> tuple[float, float, float]:
    """Median seconds, peak megabytes, and how many of them the picture and `transmit` added."""
    warm_up()
    before = _peak_megabytes()
    times = []
    picture = np.random.default_rng(0).integers(0, 256, (height, width, 3), dtype=np.uint8)
    for seed in range(5):
        start = time.perf_counter()
        result = transmit(picture, RandomLoss(0.3), tile=tile, seed=seed)
        assert result.damaged.shape == picture.shape
        times.append(time.perf_counter() - start)
        assert result.exact
        del result
    return statistics.median(times), _peak_megabytes(), _peak_megabytes() - before


def sizes() -> None:
    figures = {}
    for case in (
        (512, 512, None),
        (512, 512, 1),
        (1619, 1619, None),
        (1265, 949, None),
        (4000, 3000, None),
        (8192, 6144, None),
    ):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            figures[case] = seconds, peak, added = pool.submit(_send, *case).result()
        print(f"{case[0]} x {case[1]}, tile={case[2]}: {seconds:.3f} s, peak {peak:.0f} MB, {added:.0f} MB added")
    for small, large in (((512, 512, None), (1619, 1619, None)), ((1265, 949, None), (4000, 3000, None))):
        seconds, peak, added = np.divide(figures[large], figures[small])
        print(f"ten times {small[:2]}: {seconds:.1f} x the time, {peak:.1f} x the peak, {added:.1f} x the added")


def sliders() -> None:
    picture = sample_picture()
    losses = [RandomLoss(percent / 100) | RowBurst(11, rows) for percent in range(101) for rows in (0, 14)]
    times = [transmit(picture, loss, seed=seed).decode_seconds for loss in losses for seed in range(3)]
    print(f"auto on 512 x 512, 0 to 100% loss: median {statistics.median(times):.3f} s, worst {max(times):.3f} s")


def large_field() -> None:
    picture = thumbnail(sample_picture())
    for name in presets.CONSTRUCTIONS:
        times = []
        for percent in range(0, 100, 10):
            start = time.perf_counter()
            transmit(picture, RandomLoss(percent / 100), presets.named_code(name, presets.LARGE_FIELD))
            times.append(time.perf_counter() - start)
        print(f"32 x 32 through {name} in GF(2^521), losses 0 to 90%: worst {max(times):.2f} s")


def sweeps() -> None:
    from erasure2d.ui.state.settings import Settings

    on_the_page = tuple(Settings().schemes.split("."))
    for against in AXES:
        start = time.perf_counter()
        list(Sweep(codec.default_code(), against, DEFAULT_TRIALS, True, 0).run())
        middle = time.perf_counter()
        list(Sweep(codec.default_code(), against, DEFAULT_TRIALS, True, 0, schemes=on_the_page).run())
        end = time.perf_counter()
        print(f"sweep against {against}: {middle - start:.1f} s for all schemes, {end - middle:.1f} s for the page's")


if __name__ == "__main__":
    sizes()
    warm_up()
    sliders()
    large_field()
    sweeps()
