"""PSNR, and SSIM by scikit-image, over all channels and with lost pixels as 0."""

import math
from typing import NamedTuple

import numpy as np
from skimage import metrics

from erasure2d.pictures.picture import with_channel_axis

FULL_SSIM_PIXELS = 1_100_000  # above this, SSIM is estimated from patches
_SSIM_WINDOW = 7
_PATCHES, _PATCH_SIDE = 377, 32
_PATCH_STEP = 233  # with 377 patches, a Fibonacci lattice: even cover along both axes
_CHUNK = 1 << 18


class Quality(NamedTuple):
    psnr: float  # dB; infinite for identical pictures
    ssim: float | None  # None if a side is shorter than SSIM's window
    ssim_is_estimate: bool = False

    @property
    def psnr_text(self) -> str:
        return "∞" if math.isinf(self.psnr) else f"{self.psnr:.1f} dB"

    @property
    def ssim_text(self) -> str:
        if self.ssim is None:
            return "n/a"
        if self.ssim_is_estimate:
            return f"≈ {self.ssim:.2f}"
        return f"{self.ssim if math.isinf(self.psnr) else min(self.ssim, 0.999):.3f}"  # 1.000 means identical


def quality(original: np.ndarray, other: np.ndarray) -> Quality:
    if np.array_equal(original, other):
        return Quality(math.inf, 1.0)
    peak = np.iinfo(original.dtype).max
    decibels = psnr(original, other)
    height, width = original.shape[:2]
    if min(height, width) < _SSIM_WINDOW:
        return Quality(decibels, None)
    pair, is_estimate = ([with_channel_axis(original), with_channel_axis(other)], height * width > FULL_SSIM_PIXELS)
    if not is_estimate:
        return Quality(decibels, float(metrics.structural_similarity(*pair, data_range=peak, channel_axis=-1)))
    stacks = [_patches(picture) for picture in pair]
    _, local = metrics.structural_similarity(*map(np.concatenate, stacks), data_range=peak, channel_axis=-1, full=True)
    inner = slice(_SSIM_WINDOW // 2, -(_SSIM_WINDOW // 2))  # windows that lie within one patch
    return Quality(decibels, float(local.reshape(stacks[0].shape)[:, inner, inner].mean()), True)


def psnr(original: np.ndarray, other: np.ndarray) -> float:
    """In dB; infinite for identical pictures. It goes in chunks, as scikit-image would make float copies."""
    first, second = np.asarray(original).ravel(), np.asarray(other).ravel()
    squared_error = 0
    for start in range(0, first.size, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        errors = first[chunk].astype(np.int64) - second[chunk]
        squared_error += int(errors @ errors)
    if squared_error == 0:
        return math.inf
    return 10 * math.log10(np.iinfo(original.dtype).max ** 2 * first.size / squared_error)


def _patches(picture: np.ndarray) -> np.ndarray:
    """(patches, side, side, channels), at full resolution."""
    height, width = picture.shape[:2]
    index = np.arange(_PATCHES)
    tops = index * max(0, height - _PATCH_SIDE) // (_PATCHES - 1)
    lefts = index * _PATCH_STEP % _PATCHES * max(0, width - _PATCH_SIDE) // (_PATCHES - 1)
    return np.stack([picture[y : y + _PATCH_SIDE, x : x + _PATCH_SIDE] for y, x in zip(tops, lefts, strict=True)])
