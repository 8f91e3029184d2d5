"""Pixels as an ordinary lossless file, and back to the very same array: WebP where it can hold them, else PNG."""

import io

import imagecodecs
import numpy as np
from PIL import PngImagePlugin, WebPImagePlugin

from .colour import fitting_profile
from .picture import Picture, PictureError, sample_rows, to_image, with_channel_axis
from .png import SIGNATURE, png_bytes
from .saving import saved

_LARGEST_WEBP_SIDE = 16_383
_RGBA_CHANNELS = {1: [0], 2: [0, 3], 3: [0, 1, 2], 4: [0, 1, 2, 3]}  # that hold a picture of so many; WebP has no grey
_FIRST_SAMPLE = 2**16  # pixels
_GROWTH = 4  # from one sample to the next


def lossless_file(pixels: np.ndarray, icc_profile: bytes | None, most_bytes: int) -> bytes | None:
    """With no metadata but the profile. None if it has more bytes, which for a photograph a small sample tells."""
    height, width = pixels.shape[:2]
    is_webp = pixels.dtype == np.uint8 and max(height, width) <= _LARGEST_WEBP_SIDE
    write = _webp_bytes if is_webp else _compact_png_bytes
    sample_pixels = _FIRST_SAMPLE
    while sample_pixels * _GROWTH <= height * width:
        sample = sample_rows(pixels, sample_pixels)
        if len(write(sample, None)) > _most_sample_bytes(len(sample) / height, most_bytes):
            return None
        sample_pixels *= _GROWTH
    data = write(pixels, icc_profile)
    return data if len(data) <= most_bytes else None


def read_lossless_file(data: bytes, shape: tuple[int, ...], dtype: np.dtype) -> Picture:
    """Raises PictureError unless it is a WebP or PNG of such a picture. Its size is checked before it is decoded."""
    is_png = data.startswith(SIGNATURE)
    try:
        image = (PngImagePlugin.PngImageFile if is_png else WebPImagePlugin.WebPImageFile)(io.BytesIO(data))
        if (image.height, image.width) != shape[:2]:
            raise ValueError("it has another size")
        if is_png:  # Pillow would reduce colours of 16 bits
            pixels = imagecodecs.png_decode(data)
        else:
            channels = shape[2] if len(shape) == 3 else 1
            pixels = np.asarray(image.convert("RGBA"))[..., _RGBA_CHANNELS[channels]]
        pixels = pixels.reshape(shape).astype(dtype, casting="equiv", copy=False)
    except Exception as error:  # decoders raise all kinds on broken files
        raise PictureError(f"the file is not the picture that it is said to be ({error})") from error
    return Picture(pixels, (), fitting_profile(image.info.get("icc_profile"), pixels))


def _most_sample_bytes(share_of_rows: float, most_bytes: int) -> float:
    """Past this, the whole is very unlikely to fit. It is generous, as giving up wrongly costs far more than trying."""
    share_of_bytes = 8 * share_of_rows  # a sample finds fewer repeats than the whole, and may hit its busiest rows
    share_of_bytes = max(share_of_bytes, 0.25)  # a pattern that repeats may be all there in a few rows
    share_of_bytes = min(share_of_bytes, 1.25)  # a part takes no more than the whole, but for its seams
    return share_of_bytes * most_bytes + 1000  # with the file's headers and tables


def _webp_bytes(pixels: np.ndarray, icc_profile: bytes | None) -> bytes:
    image = to_image(with_channel_axis(pixels))
    return saved(image, "WEBP", lossless=True, exact=True, icc_profile=icc_profile)  # exact keeps colours under alpha 0


def _compact_png_bytes(pixels: np.ndarray, icc_profile: bytes | None) -> bytes:
    return png_bytes(pixels, icc_profile, compact=True)
