"""Mean quality against loss within a budget, beside SSDV: python -m benchmarks.budget PATH_OF_SSDV [CASE ...]"""

import functools
import io
import itertools
import math
import statistics
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy.special import bdtr

from erasure2d import Picture, Receiver, sample_picture
from erasure2d.experiments.budget import Broadcast

from .text_page import text_page

PACKET_SIZE = 256
PLANNED_LOSS = 0.2
LOSSES = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8)
CASES = ("astronaut:64", "cat:64", "coffee:64", "rocket:64", "camera:64", "coffee:8", "text:64")  # with their kB
CAP = 48  # dB; an exact picture counts as this
LOW_PERCENTILE = 5
TRIALS = 101
SCREENING_TRIALS, FINALISTS = 11, 6  # for choosing among the settings of SSDV


def arrivals(loss: float, packets: int) -> np.ndarray:
    """bool (TRIALS, packets), the same for every scheme."""
    return np.random.default_rng(0).random((TRIALS, packets)) >= loss


def psnr(picture: np.ndarray, restored: np.ndarray | None) -> float:
    """No picture counts as plain grey."""
    errors = picture.astype(np.float32) - (128 if restored is None else restored)
    squared_error = float(np.mean(errors**2))
    return min(CAP, 10 * math.log10(255**2 / squared_error)) if squared_error else CAP


def ours(picture: np.ndarray, budget: int, planned_loss: float, protection: str) -> Callable[[float], list[float]]:
    """The PSNR of each trial, as a function of the loss. The budget counts packets."""
    sent = Broadcast(Picture(picture), budget * PACKET_SIZE, PACKET_SIZE, planned_loss, protection)
    packets = [packet.tobytes() for packet in sent.packets]
    by_layers = {0: psnr(picture, None)}

    def trial(arrived: np.ndarray) -> float:
        receiver = Receiver()
        for packet in itertools.compress(packets, arrived):
            receiver.feed(packet)
        if receiver.layer_count not in by_layers:
            by_layers[receiver.layer_count] = psnr(picture, receiver.restored)
        return by_layers[receiver.layer_count]

    return lambda loss: [trial(arrived) for arrived in arrivals(loss, budget)]


class Ssdv(NamedTuple):
    """One setting of SSDV, with `-n`: a packet is lost or whole, so its own byte correction would be wasted."""

    program: str
    picture: np.ndarray
    packets: list[bytes]
    budget: int  # in packets

    @classmethod
    def encode(
        cls, program: str, picture: np.ndarray, budget: int, level: int, subsampling: str, scale: float
    ) -> "Ssdv":
        size = [16 * round(side * scale / 16) for side in picture.shape[1::-1]]
        jpeg = io.BytesIO()
        image = Image.fromarray(picture).resize((size[0], size[1]), Image.Resampling.LANCZOS)
        image.save(jpeg, "JPEG", quality=100, subsampling=subsampling if picture.ndim == 3 else 0)
        data = _pipe([program, "-e", "-n", "-c", "TEST", "-q", str(level)], jpeg.getvalue())
        packets = [data[start : start + PACKET_SIZE] for start in range(0, len(data), PACKET_SIZE)]
        return cls(program, picture, packets, budget)

    def quality(self, arrived: Sequence[bool] | np.ndarray) -> float:
        data = b"".join(itertools.compress(self.packets, arrived))
        if not data:
            return psnr(self.picture, None)
        try:
            jpeg = _pipe([self.program, "-d"], data)
        except subprocess.CalledProcessError:  # it crashes on a rare pattern of losses, which we do not hold against it
            print("SSDV crashed; this trial counts as one without loss.", file=sys.stderr)
            jpeg = _pipe([self.program, "-d"], b"".join(self.packets))
        image = Image.open(io.BytesIO(jpeg)).convert("RGB" if self.picture.ndim == 3 else "L")
        return psnr(self.picture, np.asarray(image.resize(self.picture.shape[1::-1], Image.Resampling.LANCZOS)))

    def repeated(self, loss: float, whole: float, trials: int = TRIALS) -> float:
        """The budget is filled with repeats. `whole` is the quality without loss."""
        numbers = np.arange(self.budget) % len(self.packets)
        draws = arrivals(loss, self.budget)[:trials]
        heard = [np.isin(np.arange(len(self.packets)), numbers[arrived]) for arrived in draws]
        return statistics.mean(whole if each.all() else self.quality(each) for each in heard)

    def block_coded(self, loss: float, whole: float) -> float:
        """The budget is filled by an ideal systematic block code: any packets, as many as the picture has, do."""
        count = len(self.packets)
        heard = arrivals(loss, self.budget)
        return statistics.mean(whole if each.sum() >= count else self.quality(each[:count]) for each in heard)


def _pipe(words: list[str], data: bytes) -> bytes:
    return subprocess.run(words, input=data, capture_output=True, check=True).stdout


def best_repeated(settings: list[tuple[float, Ssdv]], loss: float) -> float:
    """`settings` have their quality without loss, highest first."""
    screened: list[tuple[float, float, Ssdv]] = []
    for whole, setting in settings:
        if len(screened) < FINALISTS or whole > screened[-1][0]:
            screened.append((setting.repeated(loss, whole, SCREENING_TRIALS), whole, setting))
            screened = sorted(screened, key=lambda entry: -entry[0])[:FINALISTS]
    return max(setting.repeated(loss, whole) for _, whole, setting in screened)


def planned_for(settings: list[tuple[float, Ssdv]], loss: float) -> tuple[float, Ssdv]:
    """The best setting that a block code makes whole 99 times in 100 at this loss, or else the smallest."""
    safe = (pair for pair in settings if _chance_of_holes(pair[1], loss) < 0.01)
    return next(safe, min(settings, key=lambda pair: len(pair[1].packets)))


def best_block_coded(settings: list[tuple[float, Ssdv]], loss: float) -> float:
    """A sharper setting than the safe one may have the better mean, so those that are mostly whole are tried too."""
    safe = planned_for(settings, loss)
    riskier = [pair for pair in settings if pair[0] > safe[0] and _chance_of_holes(pair[1], loss) < 0.5]
    return max(setting.block_coded(loss, whole) for whole, setting in [safe, *riskier])


def _chance_of_holes(setting: Ssdv, loss: float) -> float:
    return bdtr(len(setting.packets) - 1, setting.budget, 1 - loss)


def measure(program: str, case: str) -> None:
    name, kilobytes = case.split(":")
    budget = int(kilobytes) * 1024 // PACKET_SIZE
    full = text_page() if name == "text" else np.asarray(sample_picture(name))
    picture = np.ascontiguousarray(full[: len(full) // 16 * 16, : full.shape[1] // 16 * 16])  # as SSDV demands
    choices = itertools.product(range(8), ("4:2:0", "4:4:4") if picture.ndim == 3 else ("",), (1, 0.75, 0.5, 0.25))
    encoded = [Ssdv.encode(program, picture, budget, *choice) for choice in choices]
    settings = [(each.quality([True] * budget), each) for each in encoded if len(each.packets) <= budget]
    settings.sort(key=lambda pair: -pair[0])
    whole, planned = planned_for(settings, PLANNED_LOSS)
    fading, equal, none = (ours(picture, budget, PLANNED_LOSS, each) for each in ("fading", "equal", "none"))

    rows: dict[str, Callable[[float], float]] = {
        "Ours": lambda loss: statistics.mean(fading(loss)),
        "Ours, 5th percentile": lambda loss: float(np.percentile(fading(loss), LOW_PERCENTILE, method="lower")),
        "Ours with equal protection": lambda loss: statistics.mean(equal(loss)),
        "The same with no code": lambda loss: statistics.mean(none(loss)),
        "SSDV under a block code": functools.partial(planned.block_coded, whole=whole),
        "SSDV, sharpest setting": functools.partial(settings[0][1].repeated, whole=settings[0][0]),
        "SSDV, told the loss": functools.partial(best_repeated, settings),
        "SSDV under a block code, told the loss": functools.partial(best_block_coded, settings),
        "Equal protection, told the loss": lambda loss: statistics.mean(ours(picture, budget, loss, "equal")(loss)),
    }
    heads = " | ".join(f"{loss:.0%}" for loss in LOSSES)
    print(f"| {case} | {heads} |")
    for title, quality_at in rows.items():
        cells = " | ".join(f"{quality_at(loss):.1f}" for loss in LOSSES)
        print(f"| {title} | {cells} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("Give the path of the program ssdv, built from github.com/fsphil/ssdv.")
    for case in sys.argv[2:] or CASES:
        measure(sys.argv[1], case)
