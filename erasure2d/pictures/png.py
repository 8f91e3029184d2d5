"""PNG files, with the cases that Pillow leaves out: 16 bits with several channels, and colour keys."""

import io
import struct
import zlib

import numpy as np
from PIL import Image, PngImagePlugin

from .picture import channels_of

_GREY, _RGB, _GREY_ALPHA, _RGBA = 0, 2, 4, 6  # colour types


def png_bytes(pixels: np.ndarray, icc_profile: bytes | None = None) -> bytes:
    """A lossless PNG with no metadata but the colour profile. Compression is light, for speed."""
    channels = channels_of(pixels)
    if pixels.dtype == np.uint16 and channels > 1:
        return _deep_png(pixels, icc_profile)
    file = io.BytesIO()
    image = Image.fromarray(pixels.reshape(pixels.shape[:2]) if channels == 1 else pixels)
    image.save(file, "PNG", compress_level=1, icc_profile=icc_profile)
    return file.getvalue()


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


def _deep_png(pixels: np.ndarray, icc_profile: bytes | None) -> bytes:
    height, width, channels = pixels.shape
    colour_type = {2: _GREY_ALPHA, 3: _RGB, 4: _RGBA}[channels]
    rows = np.pad(
        pixels.astype(">u2", order="C").view(np.uint8).reshape(height, -1), ((0, 0), (1, 0))
    )  # filter 0
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, 16, colour_type, 0, 0, 0)]
    if icc_profile:
        chunks.append(b"iCCPICC\0\0" + zlib.compress(icc_profile))
    chunks += [b"IDAT" + zlib.compress(rows.tobytes(), 1), b"IEND"]
    framed = ((len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
