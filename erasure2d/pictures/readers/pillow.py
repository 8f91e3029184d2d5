"""What all of Pillow's readers share, and the formats that need little more: GIF and WebP."""

import io

import numpy as np
from PIL import ExifTags, GifImagePlugin, Image, WebPImagePlugin

from erasure2d.pictures.colour import fitting_profile, to_srgb
from erasure2d.pictures.picture import Picture
from erasure2d.pictures.room import before_decoding

from .conversion import BEYOND_PALETTE, FIRST_FRAME, reduced_note, upright

_BAND_PIXELS = 2**17
_BYTES_PER_PIXEL = {"WEBP": 18, "GIF": 8}  # at the peak of reading


def read_gif(data: bytes) -> Picture:
    whole = GifImagePlugin.GifImageFile(io.BytesIO(data))
    first_frame = whole.tile[0]
    notes = frame_notes(whole)
    # Pillow would make up for a short frame with the bytes that follow it, so it does not get those.
    end = first_frame.offset
    while end < len(data) and data[end]:  # each block starts with its size, and an empty one is the last
        end += 1 + data[end]
    image = GifImagePlugin.GifImageFile(io.BytesIO(data[: end + 1] + b";"))  # a semicolon ends a GIF
    if first_frame.extents != (0, 0, *image.size) and not image.has_transparency_data:
        notes.append("The first frame covers only part of the picture; the rest has the first colour of its palette.")
    return from_image(image, notes=tuple(notes))


def read_webp(data: bytes) -> Picture:
    return from_image(WebPImagePlugin.WebPImageFile(io.BytesIO(data)))


def from_image(image: Image.Image, depth: int = 8, notes: tuple[str, ...] = ()) -> Picture:
    """Load an image that was just opened. `depth` is the bits in a sample of the file."""
    before_decoding(*image.size, 18 if depth > 8 else _BYTES_PER_PIXEL.get(image.format or "", 12))
    more = frame_notes(image)
    image.load()
    return finish(image, pixels_of(image, more), depth, [*more, *notes])


def frame_notes(image: Image.Image) -> list[str]:
    return [FIRST_FRAME] if _has_more_frames(image) else []


def pixels_of(image: Image.Image, notes: list[str]) -> np.ndarray:
    if image.mode.startswith("I;16"):
        return np.asarray(image).astype(np.uint16)
    if image.mode in ("CMYK", "LAB"):
        notes.append(f"{image.mode} colours were converted to RGB.")
        profile = image.info.get("icc_profile")
        return np.asarray(to_srgb(image, profile if isinstance(profile, bytes) else None))
    if image.mode == "P" and _is_beyond_palette(image):
        notes.append(BEYOND_PALETTE)
    mode = "L" if image.mode in ("1", "L", "LA", "La") else "RGB"
    if image.has_transparency_data:
        mode += "A"
    return array_of(image, mode)


def array_of(image: Image.Image, mode: str) -> np.ndarray:
    """uint8 in that mode. It goes in bands, as all at once would take three times the memory."""
    channels = () if mode == "L" else (len(mode),)
    pixels = np.empty((image.height, image.width, *channels), np.uint8)
    rows = max(1, _BAND_PIXELS // image.width)
    for top in range(0, image.height, rows):
        band = image.crop((0, top, image.width, min(top + rows, image.height)))
        pixels[top : top + rows] = np.asarray(band if band.mode == mode else band.convert(mode))
    return pixels


def finish(image: Image.Image, pixels: np.ndarray, depth: int, notes: list[str]) -> Picture:
    """`pixels` with the orientation and the profile of `image`."""
    if depth > 8 * pixels.itemsize:
        notes.append(reduced_note(depth))
    # The TIFF and HEIC readers have turned the picture already, and cleared the tag.
    try:
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    except Exception:  # broken EXIF must not cost the picture
        orientation = 1
        notes.append("The EXIF data is unreadable, so the picture is shown as stored.")
    image.close()  # which makes room for turning the pixels
    return Picture(upright(pixels, orientation), tuple(notes), fitting_profile(image.info.get("icc_profile"), pixels))


def _is_beyond_palette(image: Image.Image) -> bool:
    entries = len(image.getpalette() or ()) // 3
    used = {index for index, count in enumerate(image.histogram()) if count}
    return any(index >= entries for index in used - {image.info.get("transparency")})


def _has_more_frames(image: Image.Image) -> bool:
    try:
        return bool(getattr(image, "is_animated", False))
    except Exception:  # a later frame is broken
        return True
