"""Pixels as an ordinary lossless file, and back to the very same array: WebP where it can hold them, else PNG."""

import functools
import io

import imagecodecs
import numpy as np
from PIL import ImageFile, PngImagePlugin, WebPImagePlugin

from .colour import fitting_profile
from .picture import Picture, PictureError, sample_rows, to_image, with_channel_axis
from .png import COLOUR_TYPES, SIGNATURE, png_bytes
from .saving import saved

_LARGEST_WEBP_SIDE = 16_383
# Places in the files' headers.
_PNG_KIND = slice(24, 26)  # the depth and the colour type
_WEBP_FIRST_CHUNK, _WEBP_FLAGS, _IS_ANIMATION = slice(12, 16), 20, 0x02
_FIRST_SAMPLE = 2**16  # pixels
_GROWTH = 4  # from one sample to the next


def lossless_file(pixels: np.ndarray, icc_profile: bytes | None, most_bytes: int) -> bytes | None:
    """Write the pixels and the profile alone, or return None if that takes more bytes. A small sample often tells."""
    height, width = pixels.shape[:2]
    is_webp = pixels.dtype == np.uint8 and max(height, width) <= _LARGEST_WEBP_SIDE
    write = _webp_bytes if is_webp else functools.partial(png_bytes, compact=True)
    sample_pixels = _FIRST_SAMPLE
    while sample_pixels * _GROWTH <= height * width:
        sample = sample_rows(pixels, sample_pixels)
        if len(write(sample, None)) > _most_sample_bytes(len(sample) / height, most_bytes):
            return None
        sample_pixels *= _GROWTH
    data = write(pixels, icc_profile)
    return data if len(data) <= most_bytes else None


def read_lossless_file(data: bytes, shape: tuple[int, ...], dtype: np.dtype) -> Picture:
    """Raises PictureError unless it is a still WebP or PNG of such a picture. Its header is checked first."""
    channels = shape[2] if len(shape) == 3 else 1
    is_png = data.startswith(SIGNATURE)
    try:
        image = (PngImagePlugin.PngImageFile if is_png else WebPImagePlugin.WebPImageFile)(io.BytesIO(data))
        if (image.height, image.width) != shape[:2]:
            raise ValueError("it has another size")
        pixels = _png_pixels(data, image, channels, dtype) if is_png else _webp_pixels(data, channels, dtype)
        pixels = pixels.reshape(shape)
    except Exception as error:  # decoders raise all kinds on broken files
        raise PictureError(f"the file is not the picture that it is said to be ({error})") from error
    return Picture(pixels, (), fitting_profile(image.info.get("icc_profile"), pixels))


def _png_pixels(data: bytes, image: ImageFile.ImageFile, channels: int, dtype: np.dtype) -> np.ndarray:
    """Decode with imagecodecs, as Pillow would reduce colours of 16 bits."""
    if data[_PNG_KIND] != bytes([8 * dtype.itemsize, COLOUR_TYPES[channels - 1]]) or "transparency" in image.info:
        raise ValueError("it has a palette, a transparent colour, or other channels or another depth")
    if image.get_format_mimetype() == "image/apng":
        raise ValueError("it is an animation")
    return imagecodecs.png_decode(data)


def _webp_pixels(data: bytes, channels: int, dtype: np.dtype) -> np.ndarray:
    """Decode with imagecodecs, as Pillow would hold five copies."""
    if dtype != np.uint8:
        raise ValueError("it has another depth")
    if data[_WEBP_FIRST_CHUNK] == b"VP8X" and data[_WEBP_FLAGS] & _IS_ANIMATION:
        raise ValueError("it is an animation")
    pixels = imagecodecs.webp_decode(data, hasalpha=channels in (2, 4))
    if channels <= 2:
        _keep_grey(pixels, channels)
    return pixels


def _keep_grey(pixels: np.ndarray, channels: int) -> None:
    """WebP has no grey. This shrinks RGB to its red, or RGBA to its red and alpha, in place: a copy could be huge."""
    height, width, _ = pixels.shape
    rows = pixels.reshape(-1)[: height * width * channels].reshape(height, width, channels)
    for row in range(height):
        rows[row] = pixels[row, :, ::3].copy()
    del rows
    pixels.resize((height, width, channels), refcheck=False)


def _most_sample_bytes(share_of_rows: float, most_bytes: int) -> float:
    """Bound a sample of a file that may still fit. The bound is generous, as giving up wrongly costs the most."""
    share_of_bytes = 8 * share_of_rows  # a sample finds fewer repeats than the whole, and may hit its busiest rows
    share_of_bytes = max(share_of_bytes, 0.25)  # a pattern that repeats may be all there in a few rows
    share_of_bytes = min(share_of_bytes, 1.25)  # a part takes no more than the whole, but for its seams
    return share_of_bytes * most_bytes + 1000  # with the file's headers and tables


def _webp_bytes(pixels: np.ndarray, icc_profile: bytes | None) -> bytes:
    image = to_image(with_channel_axis(pixels))
    return saved(image, "WEBP", lossless=True, exact=True, icc_profile=icc_profile)  # exact keeps colours under alpha 0
