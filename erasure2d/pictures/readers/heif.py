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
# The entry that lists an item of EXIF or XMP data: b"infe", a version, flags and numbers, and then b"Exif" or b"mime".
_METADATA_ITEM = re.compile(rb"(infe(?:\x02.{7}|\x03.{9}))(?:Exif|mime)", re.DOTALL)
# Bytes from the name of a box to the value that we need.
_PIXI_DEPTH = 9
_NCLX_PRIMARIES = 9
_NCLX_TRANSFER = 11


def read_heic(data: bytes) -> Picture:
    image = _open(HeifImageFile, data)
    return _with_named_colours(from_image(image, image.info.get("bit_depth", 8)), data)


def read_avif(data: bytes) -> Picture:
    place = data.find(b"pixi", 0, _HEADER_BYTES)
    image = _open(AvifImagePlugin.AvifImageFile, data)
    depth = data[place + _PIXI_DEPTH] if place >= 0 else 8
    return _with_named_colours(from_image(image, depth), data)


def _open(reader: Callable[[io.BytesIO], Image.Image], data: bytes) -> Image.Image:
    try:
        return reader(io.BytesIO(data))
    except Exception:  # again, with EXIF and XMP renamed to items that no reader knows; the orientation is not in them
        return reader(io.BytesIO(_METADATA_ITEM.sub(rb"\1skip", data[:_HEADER_BYTES]) + data[_HEADER_BYTES:]))


def _with_named_colours(picture: Picture, data: bytes) -> Picture:
    place = data.find(b"colrnclx", 0, _HEADER_BYTES)
    if place < 0:
        return picture
    is_hdr = data[place + _NCLX_TRANSFER] in _HDR_TRANSFERS
    notes = ("The picture is HDR and is not tone-mapped, so it may look flat.",) if is_hdr else ()
    primaries = data[place + _NCLX_PRIMARIES]
    profile = picture.icc_profile or fitting_profile(profile_for_primaries(primaries), picture)
    return Picture(picture, picture.notes + notes, profile)
