"""HEIC and AVIF, which share a container."""

import io
import re
from collections.abc import Callable

from PIL import AvifImagePlugin, Image
from pillow_heif import HeifImageFile

from erasure2d.pictures.colour import fitting_profile, profile_for_primaries
from erasure2d.pictures.picture import Picture

from .pillow import from_image

_HEADER_BYTES = 1 << 16  # the picture is described within these
_HDR_TRANSFERS = (16, 18)  # PQ and HLG, in ITU-T H.273
_METADATA_ITEM = re.compile(rb"(infe(?:\x02.{7}|\x03.{9}))(?:Exif|mime)", re.DOTALL)


def read_heic(data: bytes) -> Picture:
    image = _open(HeifImageFile, data)
    return _with_named_colours(from_image(image, image.info.get("bit_depth", 8)), data)


def read_avif(data: bytes) -> Picture:
    place = data.find(b"pixi", 0, _HEADER_BYTES)
    image = _open(AvifImagePlugin.AvifImageFile, data)
    return _with_named_colours(from_image(image, data[place + 9] if place >= 0 else 8), data)


def _open(reader: Callable[[io.BytesIO], Image.Image], data: bytes) -> Image.Image:
    try:
        return reader(io.BytesIO(data))
    except Exception:  # again, with EXIF and XMP renamed to items that no reader knows; the orientation is not in them
        return reader(io.BytesIO(_METADATA_ITEM.sub(rb"\1skip", data[:_HEADER_BYTES]) + data[_HEADER_BYTES:]))


def _with_named_colours(picture: Picture, data: bytes) -> Picture:
    if (place := data.find(b"colrnclx", 0, _HEADER_BYTES)) < 0:
        return picture
    is_hdr = data[place + 11] in _HDR_TRANSFERS
    notes = ("The picture is HDR and is not tone-mapped, so it may look flat.",) if is_hdr else ()
    profile = picture.icc_profile or fitting_profile(profile_for_primaries(data[place + 9]), picture)
    return Picture(picture, picture.notes + notes, profile)
