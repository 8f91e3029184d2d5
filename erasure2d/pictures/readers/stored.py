"""What a reader gives: first the header of a file, and then its samples as they are stored."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

FIRST_FRAME = "The file holds several frames or pages; only the first is used."
DAMAGED_PROFILE = "The colour profile is damaged, too large or in another file, and was left out."


@dataclass
class Stored:
    samples: np.ndarray  # (height, width), or (height, width, channels) with any alpha last
    notes: list[str] = field(default_factory=list)
    profile: Any = None
    orientation: Any = 1  # as in EXIF
    peak: int | None = None  # the largest value of an unsigned sample, if that is not its type's
    is_inverted: bool = False  # zero is white
    is_cmyk: bool = False
    is_premultiplied: bool = False


class Header(NamedTuple):
    width: int
    height: int
    pixel_bytes: float  # of a decoded pixel
    decode: Callable[[], Stored]
    is_plain: bool = True  # the decoder needs no buffers of its own, and the samples need no arithmetic
    is_turned: bool = False
