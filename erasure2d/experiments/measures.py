"""PSNR, and SSIM by scikit-image, over all channels and with lost pixels as 0."""

import math
from typing import NamedTuple

import numpy as np
from skimage import metrics

from erasure2d.pictures.picture import with_channel_axis

FULL_SSIM_PIXELS = 1_100_000  # above this, SSIM is estimated from patches
_SSIM_WINDOW = 7
_PATCHES = 377
_PATCH_SIDE = 32
_PATCH_STEP = 233  # with 377 patches this makes a Fibonacci lattice, which covers both axes evenly
_CHUNK = 1 << 18


class Quality(NamedTuple):
    psnr: float  # dB; infinite for identical pictures
    ssim: float | None  # None if a side is shorter than SSIM's window
    ssim_is_estimate: bool = False

    @property
    def psnr_text(self) -> str:
        return psnr_text(self.psnr)

    @property
    def ssim_text(self) -> str:
        if self.ssim is None:
            return "n/a"
        if self.ssim_is_estimate:
            return f"≈ {self.ssim:.2f}"
        shown = self.ssim if math.isinf(self.psnr) else min(self.ssim, 0.999)  # 1.000 means identical
        return f"{shown:.3f}"


def memory_to_measure(shape: tuple[int, ...]) -> int:
    """The most bytes that `quality` takes. SSIM holds some sixteen arrays of floats, for one channel at a time."""
    pixels = shape[0] * shape[1]
    return 2**21 + (140 * pixels if pixels <= FULL_SSIM_PIXELS else 200 * _PATCHES * _PATCH_SIDE**2)


def quality(original: np.ndarray, other: np.ndarray) -> Quality:
    if np.array_equal(original, other):
        return Quality(math.inf, 1.0)
    peak = np.iinfo(original.dtype).max
    decibels = psnr(original, other)
    height, width = original.shape[:2]
    if min(height, width) < _SSIM_WINDOW:
        return Quality(decibels, None)
    pair = [with_channel_axis(original), with_channel_axis(other)]
    if height * width <= FULL_SSIM_PIXELS:
        return Quality(decibels, float(metrics.structural_similarity(*pair, data_range=peak, channel_axis=-1)))
    # The patches of each picture are measured as one tall picture.
    stacks = [_patches(picture) for picture in pair]
    _, local = metrics.structural_similarity(*map(np.concatenate, stacks), data_range=peak, channel_axis=-1, full=True)
    inner = slice(_SSIM_WINDOW // 2, -(_SSIM_WINDOW // 2))  # windows that lie within one patch
    ssim = local.reshape(stacks[0].shape)[:, inner, inner].mean()
    return Quality(decibels, float(ssim), ssim_is_estimate=True)


def psnr(original: np.ndarray, other: np.ndarray) -> float:
    """The PSNR in dB, which is infinite for identical pictures. Chunks avoid scikit-image's float copies."""
    first = np.asarray(original).ravel()
    second = np.asarray(other).ravel()
    squared_error = 0
    for start in range(0, first.size, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        errors = first[chunk].astype(np.int64) - second[chunk]
        squared_error += int(errors @ errors)
    if squared_error == 0:
        return math.inf
    return 10 * math.log10(np.iinfo(original.dtype).max ** 2 * first.size / squared_error)


def psnr_text(decibels: float) -> str:
    return "∞" if math.isinf(decibels) else f"{decibels:.1f} dB"


def block_errors(original: np.ndarray, other: np.ndarray, side: int) -> np.ndarray:
    """float (rows, columns): the summed squared error in each square of that side."""
    first, second = with_channel_axis(original), with_channel_axis(other)
    channels = first.shape[2]
    lefts = np.arange(0, first.shape[1], side) * channels
    errors = []
    for top in range(0, len(first), side):
        differences = first[top : top + side].astype(np.float32) - second[top : top + side]
        errors.append(np.add.reduceat(np.square(differences).sum(axis=0).ravel(), lefts))
    return np.array(errors)


def _patches(picture: np.ndarray) -> np.ndarray:
    """Cut evenly spread patches out of the picture, as (patches, side, side, channels)."""
    height, width = picture.shape[:2]
    index = np.arange(_PATCHES)
    tops = index * max(0, height - _PATCH_SIDE) // (_PATCHES - 1)
    lefts = index * _PATCH_STEP % _PATCHES * max(0, width - _PATCH_SIDE) // (_PATCHES - 1)
    return np.stack([picture[y : y + _PATCH_SIDE, x : x + _PATCH_SIDE] for y, x in zip(tops, lefts, strict=True)])
