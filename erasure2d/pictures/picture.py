"""Pictures as arrays: (height, width) for grey, else (height, width, channels), in uint8 or uint16."""

from typing import Any

import numpy as np
from PIL import Image

MAX_FILE_BYTES = 200 * 2**20
MAX_PIXELS = 80_000_000


class PictureError(ValueError):
    """A file or an array cannot be used as a picture. The message names the cause."""


class DamagedError(PictureError):
    """A reader has found a file to be cut short or corrupt. Its message says only how."""


class Picture(np.ndarray):
    """An array of pixels that remembers its colour profile, and what was changed on the way in."""

    notes: tuple[str, ...] = ()
    icc_profile: bytes | None = None

    def __new__(cls, pixels: np.ndarray, notes: tuple[str, ...] = (), icc_profile: bytes | None = None) -> "Picture":
        picture = np.ascontiguousarray(pixels).view(cls)
        picture.notes, picture.icc_profile = notes, icc_profile
        return picture

    def __array_finalize__(self, source: Any) -> None:
        self.notes, self.icc_profile = getattr(source, "notes", ()), getattr(source, "icc_profile", None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Picture, (np.asarray(self), self.notes, self.icc_profile)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """Arithmetic gives plain arrays and numbers."""
        plain = array.view(np.ndarray)
        return plain[()] if return_scalar else plain


def as_picture(pixels: Any) -> Picture:
    """A checked Picture, from one or from a plain array."""
    if isinstance(pixels, Image.Image) and pixels.mode not in ("L", "LA", "RGB", "RGBA", "I;16"):
        raise PictureError(f"a Pillow image of mode {pixels.mode} must be converted first, or use load_picture")
    array = np.asarray(pixels)
    if array.dtype.kind != "u" or array.itemsize > 2:
        raise PictureError(f"a picture must be a uint8 or uint16 array, got {array.dtype}; load_picture reads files")
    if array.ndim not in (2, 3) or array.size == 0 or channels_of(array) > 4:
        raise PictureError(
            f"a picture must have shape (height, width) or (height, width, 1 to 4 channels), got {array.shape}"
        )
    check_size(array.shape[1], array.shape[0])
    native = array.astype(array.dtype.newbyteorder("="), copy=False)
    return Picture(native, getattr(pixels, "notes", ()), getattr(pixels, "icc_profile", None))


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise PictureError(
            f"the picture has {width:,} x {height:,} pixels, and the limit is {MAX_PIXELS // 10**6} megapixels"
        )


def channels_of(pixels: np.ndarray) -> int:
    return pixels.shape[2] if pixels.ndim == 3 else 1


def with_channel_axis(pixels: np.ndarray) -> np.ndarray:
    """A plain view (height, width, channels)."""
    return np.asarray(pixels).reshape(*pixels.shape[:2], -1)


def to_8_bits(pixels: np.ndarray) -> np.ndarray:
    """Scaled, where Pillow's conversions would clip."""
    return np.asarray(pixels) if pixels.dtype == np.uint8 else (pixels >> 8).astype(np.uint8)


def resized(pixels: np.ndarray, height: int, width: int) -> np.ndarray:
    """(height, width, channels), smoothly. Each channel is scaled by itself, so colours under alpha 0 are kept."""
    source = with_channel_axis(pixels)
    if source.shape[:2] == (height, width):
        return source
    result = np.empty((height, width, source.shape[2]), source.dtype)
    for channel in range(source.shape[2]):
        plane = source[..., channel] if source.dtype == np.uint8 else source[..., channel].astype(np.float32)
        scaled = np.asarray(Image.fromarray(plane).resize((width, height), Image.Resampling.LANCZOS))
        result[..., channel] = scaled if source.dtype == np.uint8 else scaled.round().clip(0, 2**16 - 1)
    return result


def thumbnail(picture: Any, side: int = 32) -> Picture:
    """The picture with neither side above `side` pixels, and a note if it had to shrink.

    >>> thumbnail(np.zeros((300, 400), np.uint8)).shape
    (24, 32)
    """
    source, side = as_picture(picture), int(side)
    height, width = source.shape[:2]
    if max(height, width) <= side:
        return source
    size = (max(1, round(width * side / max(height, width))), max(1, round(height * side / max(height, width))))
    planes = np.moveaxis(with_channel_axis(source), -1, 0)
    small = np.stack(
        [np.asarray(Image.fromarray(plane).resize(size, Image.Resampling.BOX)) for plane in planes], axis=-1
    )
    note = f"Shrunk from {width:,} × {height:,} to a thumbnail of {size[0]} × {size[1]} pixels."
    return Picture(small.reshape(size[::-1] + source.shape[2:]), (*source.notes, note), source.icc_profile)
