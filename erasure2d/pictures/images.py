"""Pillow images. One that is still what its file holds is read from that file, which Pillow may have misread."""

import contextlib
import io
from pathlib import Path

from PIL import Image

from .errors import MAX_FILE_BYTES, PictureError, check_size
from .formats import identify, naming_the_cause, read_file
from .readers.conversion import Converted, converted
from .readers.pillow import from_image, orientation_of


def read_image(image: Image.Image) -> Converted:
    """`image` keeps its pixels, and stays open."""
    check_size(*image.size)
    with naming_the_cause(image.format or "image"):
        data = _file_of(image)
        if data is not None and _is_unchanged(image, data):
            return read_file(data)
        if not image.width or not image.height:
            raise PictureError("the image has no pixels")
        stored = from_image(image)
    return converted(stored)


def _file_of(image: Image.Image) -> bytes | None:
    """Read the image's file, or return None if it is gone or only Pillow reads its format."""
    with contextlib.suppress(OSError, ValueError):  # a PictureError is a ValueError
        if file := getattr(image, "fp", None):
            place = file.tell()
            file.seek(0)
            data = file.read(MAX_FILE_BYTES + 1)
            file.seek(place)
        else:
            with Path(getattr(image, "filename", "")).open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        identify(data)
        return data if len(data) <= MAX_FILE_BYTES else None
    return None


def _is_unchanged(image: Image.Image, data: bytes) -> bool:
    """The file is opened again in the same way, since Pillow decodes some files differently from a path."""
    is_loaded = not getattr(image, "tile", None)
    path = getattr(image, "filename", "") if is_loaded else ""
    with contextlib.suppress(OSError, ValueError), Image.open(path or io.BytesIO(data)) as fresh:
        if is_loaded and (fresh.tobytes(), fresh.getpalette()) != (image.tobytes(), image.getpalette()):
            return False
        return _appearance(fresh) == _appearance(image)
    return False  # the file has been replaced


def _appearance(image: Image.Image) -> tuple[object, ...]:
    """What decides how the pixels look."""
    info = [image.info.get(key) for key in ("icc_profile", "transparency")]
    return orientation_of(image, []), image.size, image.mode, image.tell(), info
