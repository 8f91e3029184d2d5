"""Quality against loss within 64 kB, beside SSDV: python -m benchmarks.budget PATH_OF_SSDV"""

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

from erasure2d import Receiver, sample_picture
from erasure2d.wire.layers.sender import prepare_picture

BUDGET = 65_536
PACKET_SIZE = 256
PLANNED_LOSS = 0.2
PACKETS = BUDGET // PACKET_SIZE
LOSSES = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8)
SAMPLES = ("astronaut", "cat", "coffee", "rocket", "camera")
TRIALS = 101
SCREENING_TRIALS, FINALISTS = 11, 6  # for choosing among the settings of SSDV


def arrivals(loss: float) -> np.ndarray:
    """bool (TRIALS, PACKETS), the same for every scheme."""
    return np.random.default_rng(0).random((TRIALS, PACKETS)) >= loss


def psnr(picture: np.ndarray, restored: np.ndarray | None) -> float:
    """No picture counts as plain grey."""
    errors = picture.astype(np.float32) - (128 if restored is None else restored)
    return 10 * math.log10(255**2 / float(np.mean(errors**2)))


def ours(picture: np.ndarray, planned_loss: float, equal: bool) -> Callable[[float], float]:
    """The median PSNR as a function of the loss."""
    packets = list(prepare_picture(picture, BUDGET, PACKET_SIZE, planned_loss, equal).sending.packets())
    by_layers = {0: psnr(picture, None)}

    def trial(arrived: np.ndarray) -> float:
        receiver = Receiver()
        for packet in itertools.compress(packets, arrived):
            receiver.feed(packet)
        if receiver.layer_count not in by_layers:
            by_layers[receiver.layer_count] = psnr(picture, receiver.restored)
        return by_layers[receiver.layer_count]

    return lambda loss: statistics.median(map(trial, arrivals(loss)))


class Ssdv(NamedTuple):
    """One setting of SSDV, with `-n`: a packet is lost or whole, so its own byte correction would be wasted."""

    program: str
    picture: np.ndarray
    packets: list[bytes]

    @classmethod
    def encode(cls, program: str, picture: np.ndarray, level: int, subsampling: str, scale: float) -> "Ssdv":
        size = [16 * round(side * scale / 16) for side in picture.shape[1::-1]]
        jpeg = io.BytesIO()
        image = Image.fromarray(picture).resize((size[0], size[1]), Image.Resampling.LANCZOS)
        image.save(jpeg, "JPEG", quality=100, subsampling=subsampling if picture.ndim == 3 else 0)
        data = _pipe([program, "-e", "-n", "-c", "TEST", "-q", str(level)], jpeg.getvalue())
        return cls(program, picture, [data[start : start + PACKET_SIZE] for start in range(0, len(data), PACKET_SIZE)])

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
        numbers = np.arange(PACKETS) % len(self.packets)
        heard = [np.isin(np.arange(len(self.packets)), numbers[arrived]) for arrived in arrivals(loss)[:trials]]
        return statistics.median(whole if each.all() else self.quality(each) for each in heard)

    def block_coded(self, loss: float, whole: float) -> float:
        """The budget is filled by an ideal systematic block code: any packets, as many as the picture has, do."""
        count = len(self.packets)
        heard = arrivals(loss)
        return statistics.median(whole if each.sum() >= count else self.quality(each[:count]) for each in heard)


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
    """The best setting that a block code makes whole 99 times in 100 at this loss."""
    return next(pair for pair in settings if bdtr(len(pair[1].packets) - 1, PACKETS, 1 - loss) < 0.01)


def measure(program: str, name: str) -> None:
    full = np.asarray(sample_picture(name))
    picture = np.ascontiguousarray(full[: len(full) // 16 * 16, : full.shape[1] // 16 * 16])  # as SSDV demands
    choices = itertools.product(range(8), ("4:2:0", "4:4:4") if picture.ndim == 3 else ("",), (1, 0.75, 0.5, 0.25))
    encoded = [Ssdv.encode(program, picture, *choice) for choice in choices]
    settings = [(each.quality([True] * PACKETS), each) for each in encoded if len(each.packets) <= PACKETS]
    settings.sort(key=lambda pair: -pair[0])
    whole, planned = planned_for(settings, PLANNED_LOSS)
    rows: dict[str, Callable[[float], float]] = {
        "Ours": ours(picture, PLANNED_LOSS, equal=False),
        "Ours with equal protection": ours(picture, PLANNED_LOSS, equal=True),
        "JPEG 2000 with no code": ours(picture, 0, equal=True),
        "SSDV under a block code": functools.partial(planned.block_coded, whole=whole),
        "SSDV, sharpest setting": functools.partial(settings[0][1].repeated, whole=settings[0][0]),
        "SSDV, told the loss": functools.partial(best_repeated, settings),
        "SSDV under a block code, told the loss": lambda loss: planned_for(settings, loss)[0],
        "Ours with equal protection, told the loss": lambda loss: ours(picture, loss, equal=True)(loss),
    }
    heads = " | ".join(f"{loss:.0%}" for loss in LOSSES)
    print(f"| {name} | {heads} |")
    for title, quality_at in rows.items():
        cells = " | ".join(f"{quality_at(loss):.1f}" for loss in LOSSES)
        print(f"| {title} | {cells} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit("Give the path of the program ssdv, built from github.com/fsphil/ssdv.")
    for sample in sys.argv[2:] or SAMPLES:
        measure(sys.argv[1], sample)
