"""Writing PNG files, and reading the kinds that Pillow gets wrong: colour keys, and deep grey with alpha."""

import io
import struct
import zlib

import numpy as np
from PIL import Image, PngImagePlugin

from .picture import channels_of

_GREY, _RGB, _GREY_ALPHA, _RGBA = 0, 2, 4, 6  # colour types
_FILTER_UP = 2  # each byte less the one above it


def png_bytes(pixels: np.ndarray, icc_profile: bytes | None = None) -> bytes:
    """A lossless PNG with no metadata but the colour profile.

    Pillow cannot write 16 bits with several channels, and tries every filter on every row. One
    fixed filter with run-length coding is twice as fast, and about as small for photographs.
    """
    height, width = pixels.shape[:2]
    lines = np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">")).view(np.uint8).reshape(height, -1)
    filtered = np.empty((height, 1 + lines.shape[1]), np.uint8)
    filtered[:, 0], filtered[0, 1:] = _FILTER_UP, lines[0]
    np.subtract(lines[1:], lines[:-1], out=filtered[1:, 1:])
    packer = zlib.compressobj(1, strategy=zlib.Z_RLE)
    colour_type = (_GREY, _GREY_ALPHA, _RGB, _RGBA)[channels_of(pixels) - 1]
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, colour_type, 0, 0, 0)]
    if icc_profile:
        chunks.append(b"iCCPICC\0\0" + zlib.compress(icc_profile))
    chunks += [b"IDAT" + packer.compress(filtered.data) + packer.flush(), b"IEND"]
    framed = ((len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)


def png_depth(data: bytes) -> int:
    return data[24]


def read_special_png(image: Image.Image, data: bytes) -> np.ndarray | None:
    """The pixels of a PNG with a colour key, or with 16-bit grey and alpha; None for any other."""
    depth, colour_type = png_depth(data), data[25]
    if (depth, colour_type) == (16, _GREY_ALPHA):
        return _read_as(data, "RGBA").view(">u2").astype(np.uint16)
    if colour_type not in (_GREY, _RGB) or "transparency" not in image.info:
        return None
    pixels = np.atleast_3d(np.asarray(image.convert("L") if depth == 1 else image))
    if depth < 8:
        stored = pixels // (255 // (2**depth - 1))
    elif (depth, colour_type) == (16, _RGB):  # Pillow keeps the high bytes, and the key needs both
        stored = pixels.astype(np.uint16) << 8 | _read_as(data, "RGB;16L")
    else:
        stored = pixels
    key = np.frombuffer(_chunk_data(data, b"tRNS"), ">u2", pixels.shape[2]) & (2**depth - 1)
    alpha = (stored != key).any(axis=2).astype(pixels.dtype) * np.iinfo(pixels.dtype).max
    return np.dstack([pixels, alpha])


def _read_as(data: bytes, raw_mode: str) -> np.ndarray:
    image = PngImagePlugin.PngImageFile(io.BytesIO(data))
    image.tile = [tile._replace(args=raw_mode) for tile in image.tile]
    return np.asarray(image)


def _chunk_data(data: bytes, name: bytes) -> bytes:
    place = 8
    while True:
        size, found = struct.unpack_from(">I4s", data, place)
        if found == name:
            return data[place + 8 : place + 8 + size]
        place += size + 12
