"""Samples and metadata from a Pillow image, and the formats that need little more: GIF and WebP."""

import io

import numpy as np
from PIL import ExifTags, GifImagePlugin, Image, WebPImagePlugin

from erasure2d.pictures.colour import to_srgb

from .stored import FIRST_FRAME, Header, Stored

_BAND_PIXELS = 2**17


def open_gif(data: bytes) -> Header:
    whole = GifImagePlugin.GifImageFile(io.BytesIO(data))
    first_frame = whole.tile[0]

    def decode() -> Stored:
        # Pillow would make up for a short frame with the bytes that follow it, so it does not get those.
        end = first_frame.offset
        while end < len(data) and data[end]:  # each block starts with its size, and an empty one is the last
            end += 1 + data[end]
        stored = from_image(GifImagePlugin.GifImageFile(io.BytesIO(data[: end + 1] + b";")))  # this ends a GIF
        if first_frame.extents != (0, 0, *whole.size) and not whole.has_transparency_data:
            stored.notes.append("The first frame covers only part of the picture; the rest has its first colour.")
        stored.notes += frame_notes(whole)
        return stored

    return Header(*whole.size, 4, decode)


def open_webp(data: bytes) -> Header:
    return header_of(WebPImagePlugin.WebPImageFile(io.BytesIO(data)))


def header_of(image: Image.Image) -> Header:
    """Describe an image that was just opened. Pillow pads a pixel to four bytes."""

    def decode() -> Stored:
        notes = frame_notes(image)
        stored = from_image(image)
        stored.notes += notes
        image.close()  # which makes room for turning the pixels
        return stored

    return Header(*image.size, 1 if image.mode in ("1", "L") else 4, decode, is_plain=False)


def from_image(image: Image.Image) -> Stored:
    """The frame that `image` is at. Pillow turns a TIFF or a HEIC itself, and then clears its orientation."""
    image.load()
    notes = []
    profile = image.info.get("icc_profile")
    if image.mode == "LAB":
        notes.append("LAB colours were converted to RGB.")
        samples = np.asarray(to_srgb(image, profile))
    elif image.mode in ("CMYK", "F") or image.mode.startswith("I"):
        samples = np.asarray(image)
        if image.mode.startswith("I;16") and "transparency" in image.info:
            samples = np.dstack([samples, (samples != image.info["transparency"]) * np.uint16(65535)])
    else:
        mode = "L" if image.mode in ("1", "L", "LA", "La") else "RGB"
        samples = _array_of(image, mode + "A" if image.has_transparency_data else mode)
    return Stored(samples, notes, profile, orientation_of(image, notes), is_cmyk=image.mode == "CMYK")


def orientation_of(image: Image.Image, notes: list[str]) -> object:
    """Read the orientation from the image's EXIF or XMP data."""
    try:
        return image.getexif().get(ExifTags.Base.Orientation, 1)
    except Exception:  # broken EXIF must not cost the picture
        notes.append("The EXIF data is unreadable, so the picture is shown as stored.")
        return 1


def frame_notes(image: Image.Image) -> list[str]:
    try:
        return [FIRST_FRAME] if getattr(image, "is_animated", False) else []
    except Exception:  # a later frame is broken
        return [FIRST_FRAME]


def _array_of(image: Image.Image, mode: str) -> np.ndarray:
    """uint8 in that mode. It goes in bands, as all at once would take three times the memory."""
    channels = () if mode == "L" else (len(mode),)
    pixels = np.empty((image.height, image.width, *channels), np.uint8)
    rows = max(1, _BAND_PIXELS // image.width)
    for top in range(0, image.height, rows):
        band = image.crop((0, top, image.width, min(top + rows, image.height)))
        pixels[top : top + rows] = np.asarray(band if band.mode == mode else band.convert(mode))
    return pixels
