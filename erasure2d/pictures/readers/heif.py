"""HEIC and AVIF, which share a container."""

import io

from PIL import AvifImagePlugin, Image
from pillow_heif import HeifImageFile

from erasure2d.pictures.colour import profile_for_primaries

from .pillow import header_of
from .stored import Header, Stored

_HEADER_BYTES = 1 << 16  # the picture is described within these
_HDR_TRANSFERS = (16, 18)  # PQ and HLG, in ITU-T H.273
# Bytes from the name of a box to the value that we need.
_PIXI_DEPTH = 9
_NCLX_PRIMARIES = 9
_NCLX_TRANSFER = 11


def open_heic(data: bytes) -> Header:
    image = HeifImageFile(io.BytesIO(data))
    return _header(image, image.info.get("bit_depth", 8), data)


def open_avif(data: bytes) -> Header:
    place = data.find(b"pixi", 0, _HEADER_BYTES)
    depth = data[place + _PIXI_DEPTH] if place >= 0 else 8
    return _header(AvifImagePlugin.AvifImageFile(io.BytesIO(data)), depth, data)


def _header(image: Image.Image, depth: int, data: bytes) -> Header:
    header = header_of(image)

    def decode() -> Stored:
        stored = header.decode()
        if depth > 8 * stored.samples.itemsize:
            stored.notes.append(f"{depth}-bit samples were reduced to 8 bits.")
        place = data.find(b"colrnclx", 0, _HEADER_BYTES)  # this box names the colours, in place of a profile
        if place >= 0:
            stored.profile = stored.profile or profile_for_primaries(data[place + _NCLX_PRIMARIES])
            if data[place + _NCLX_TRANSFER] in _HDR_TRANSFERS:
                stored.notes.append("The picture is HDR and is not tone-mapped, so it may look flat.")
        return stored

    return header._replace(pixel_bytes=header.pixel_bytes * (1.5 if depth > 8 else 1), decode=decode)
