"""How good a restored picture looks, in a word.

Blank paper and a narrow range of greys lift the PSNR, however smeared the rest is. So a PSNR is first lowered by the
picture's `flattery`. That depends on the original alone, so a copy with a lower PSNR never gets a better grade.
"""

import enum
import math

import numpy as np

from erasure2d.pictures.picture import with_channel_axis

_BLOCK = 16  # pixels a side
_MOST_BLOCK_ROWS = 64  # no more rows of blocks are looked at
_BLANK = 0.02  # a block is blank if its samples span less than this share of the picture's range


class Grade(enum.IntEnum):
    NO_PICTURE = 0
    BADLY_BLURRED = 1
    BLURRED = 2
    SOFT = 3
    SHARP = 4
    EXACT = 5


_LEAST_DECIBELS = {Grade.EXACT: math.inf, Grade.SHARP: 33, Grade.SOFT: 27, Grade.BLURRED: 19}


def grade(psnr: float | None, flattery: float) -> Grade:
    """Grade a picture by its PSNR, which is None if there is no picture."""
    if psnr is None:
        return Grade.NO_PICTURE
    reached = (each for each, least in _LEAST_DECIBELS.items() if psnr - flattery >= least)
    return next(reached, Grade.BADLY_BLURRED)


def flattery(original: np.ndarray) -> float:
    """The decibels by which blank blocks and a narrow range of greys lift this picture's PSNR."""
    pixels = with_channel_axis(np.asarray(original))
    tops = np.arange(0, pixels.shape[0], _BLOCK)
    lefts = np.arange(0, pixels.shape[1], _BLOCK)
    strips = [pixels[top : top + _BLOCK] for top in tops[:: math.ceil(len(tops) / _MOST_BLOCK_ROWS)]]
    lowest = np.array([np.minimum.reduceat(strip.min(axis=0), lefts) for strip in strips])  # (rows, columns, channels)
    highest = np.array([np.maximum.reduceat(strip.max(axis=0), lefts) for strip in strips])
    used_range = int((highest.max(axis=(0, 1)) - lowest.min(axis=(0, 1))).max())
    share_with_detail = ((highest - lowest).max(axis=2) > _BLANK * used_range).mean()
    if share_with_detail == 0:
        return 0
    return 20 * math.log10(np.iinfo(pixels.dtype).max / used_range) - 10 * math.log10(share_with_detail)
