"""Pictures as arrays: (height, width) for grey, else (height, width, channels), in uint8 or uint16."""

from typing import Any

import numpy as np
from PIL import Image

from .colour import fitting_profile
from .errors import MAX_FILE_BYTES as MAX_FILE_BYTES
from .errors import MAX_PIXELS as MAX_PIXELS
from .errors import PictureError as PictureError
from .errors import check_size as check_size
from .errors import checked_array
from .saving import saved

_BAND_ROWS = 16
_NOTEBOOK_SIDE = 800  # pixels


class Picture(np.ndarray):
    """A NumPy array of pixels that remembers its colour profile, and what was changed on the way in.

    `load_picture` and `sample_picture` give one, but every function that takes a picture takes a plain
    array or a Pillow image too. Slices and copies keep both attributes. Arithmetic gives plain arrays.
    A notebook shows it as a picture.

    Parameters
    ----------
    pixels : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
        Shared rather than copied, if it is contiguous. It is not checked until the picture is used.
    notes, icc_profile : optional
        They become the attributes.

    Attributes
    ----------
    notes : tuple of str
        A sentence for each change, such as "CMYK colours were converted to RGB."
    icc_profile : bytes or None
        The ICC profile that says which colours the values stand for. Without one, viewers assume sRGB.

    Examples
    --------
    >>> picture = Picture(np.zeros((4, 6, 3), np.uint8), notes=("Drawn by a program.",))
    >>> picture[:2].notes
    ('Drawn by a program.',)
    """

    notes: tuple[str, ...] = ()
    icc_profile: bytes | None = None

    def __new__(cls, pixels: np.ndarray, notes: tuple[str, ...] = (), icc_profile: bytes | None = None) -> "Picture":
        picture = np.ascontiguousarray(pixels).view(cls)
        picture.notes = notes
        picture.icc_profile = icc_profile
        return picture

    def __array_finalize__(self, source: Any) -> None:
        """NumPy calls this for every slice and copy."""
        self.notes = getattr(source, "notes", ())
        self.icc_profile = getattr(source, "icc_profile", None)

    def __reduce__(self) -> tuple[Any, ...]:
        return Picture, (np.asarray(self), self.notes, self.icc_profile)

    def _repr_png_(self) -> bytes | None:
        """Notebooks call this. A part that is no picture, such as one pixel, is shown as numbers."""
        try:
            pixels = with_channel_axis(to_8_bits(thumbnail(self, _NOTEBOOK_SIDE)))
        except PictureError:
            return None
        return saved(to_image(pixels), "PNG", icc_profile=fitting_profile(self.icc_profile, pixels))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        """Arithmetic gives plain arrays and numbers."""
        plain = array.view(np.ndarray)
        return plain[()] if return_scalar else plain


def as_picture(pixels: Any) -> Picture:
    """A checked Picture, from one, from a plain array or from a Pillow image."""
    if isinstance(pixels, Image.Image):
        from .images import read_image  # the readers are slow to import

        return Picture(*read_image(pixels))
    kind = np.asarray(pixels).dtype
    if kind.kind != "u" or kind.itemsize > 2:
        raise PictureError(
            f"a picture must be a uint8 or uint16 array, got {kind}; load_picture reads files and converts arrays"
        )
    array = checked_array(pixels)
    native = array.astype(array.dtype.newbyteorder("="), copy=False)
    return Picture(native, getattr(pixels, "notes", ()), getattr(pixels, "icc_profile", None))


def channels_of(pixels: np.ndarray) -> int:
    return pixels.shape[2] if pixels.ndim == 3 else 1


def with_channel_axis(pixels: np.ndarray) -> np.ndarray:
    """A plain view (height, width, channels)."""
    return np.asarray(pixels).reshape(*pixels.shape[:2], -1)


def to_image(pixels: np.ndarray) -> Image.Image:
    """Convert (height, width, channels). Pillow takes grey only without its channel axis."""
    return Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)


def to_8_bits(pixels: np.ndarray) -> np.ndarray:
    """Scale 16-bit samples down, where Pillow's conversions would clip them."""
    return np.asarray(pixels) if pixels.dtype == np.uint8 else (pixels >> 8).astype(np.uint8)


def sample_rows(pixels: np.ndarray, pixel_count: int) -> np.ndarray:
    """Take about so many pixels, in bands of whole rows that are spread evenly over the picture."""
    height, width = pixels.shape[:2]
    bands = max(1, pixel_count // (_BAND_ROWS * width))
    if bands * _BAND_ROWS >= height:
        return pixels
    tops = (2 * np.arange(bands) + 1) * (height - _BAND_ROWS) // (2 * bands)
    return np.concatenate([pixels[top : top + _BAND_ROWS] for top in tops])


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
    """A small copy of a picture, in the same proportions. Fields above GF(2^16) are too slow for more.

    Parameters
    ----------
    picture : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
        The picture to shrink.
    side : int
        The most pixels that either side may have. At least one is always left.

    Returns
    -------
    Picture
        With the same dtype, channels and colour profile, and a note that it was shrunk. A picture that is
        small enough already comes back as it is, and may share its pixels with the argument.

    Raises
    ------
    PictureError
        If `picture` is no such array, or has more than 80 megapixels.
    ValueError
        If `side` is less than 1.

    Examples
    --------
    >>> thumbnail(np.zeros((300, 400), np.uint8)).shape
    (24, 32)
    """
    source = as_picture(picture)
    side = int(side)
    if side < 1:
        raise ValueError(f"side must be 1 pixel or more, got {side}")
    height, width = source.shape[:2]
    longer_side = max(height, width)
    if longer_side <= side:
        return source
    new_height = max(1, round(height * side / longer_side))
    new_width = max(1, round(width * side / longer_side))
    planes = np.moveaxis(with_channel_axis(source), -1, 0)
    small_planes = [Image.fromarray(plane).resize((new_width, new_height), Image.Resampling.BOX) for plane in planes]
    small = np.stack([np.asarray(plane) for plane in small_planes], axis=-1)
    note = f"Shrunk from {width:,} × {height:,} to a thumbnail of {new_width} × {new_height} pixels."
    return Picture(small.reshape(new_height, new_width, *source.shape[2:]), (*source.notes, note), source.icc_profile)
