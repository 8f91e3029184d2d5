"""Why a picture is refused, and the limits that it must keep."""

from typing import Any

import numpy as np

MAX_FILE_BYTES = 200 * 2**20
MAX_PIXELS = 80_000_000


class PictureError(ValueError):
    """A file or an array cannot be used as a picture.

    It is a ValueError. Its message names the cause in words that can be shown to a user.

    Examples
    --------
    >>> import erasure2d
    >>> try:
    ...     erasure2d.load_picture(b"")
    ... except PictureError as error:
    ...     print(error)
    the file is empty
    """


class DamagedError(PictureError):
    """A reader has found a file to be cut short or corrupt. Its message says only how."""


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise PictureError(
            f"the picture has {width:,} x {height:,} pixels, and the limit is {MAX_PIXELS // 10**6} megapixels"
        )


def checked_array(pixels: Any) -> np.ndarray:
    """A plain array with the shape of a picture, and with samples of any type."""
    if np.ma.is_masked(pixels):
        raise PictureError("a picture to send cannot have masked pixels: give them a value, as with picture.filled(0)")
    array = np.asarray(pixels)
    if array.ndim not in (2, 3) or array.size == 0 or np.atleast_3d(array).shape[2] > 4:
        raise PictureError(
            f"a picture must have shape (height, width) or (height, width, 1 to 4 channels), got {array.shape}"
        )
    check_size(array.shape[1], array.shape[0])
    return array
