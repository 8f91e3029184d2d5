"""Writing PNG files."""

import struct
import zlib

import numpy as np

from .picture import channels_of

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GREY, RGB, GREY_ALPHA, RGBA = 0, 2, 4, 6  # colour types
_FILTER_UP = 2  # each byte less the one above it


def png_bytes(pixels: np.ndarray, icc_profile: bytes | None = None) -> bytes:
    """A lossless PNG with no metadata but the colour profile.

    Pillow cannot write 16 bits with several channels, and tries every filter on every row. One
    fixed filter with run-length coding is twice as fast, and about as small for photographs.
    """
    height, width = pixels.shape[:2]
    lines = np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">")).view(np.uint8).reshape(height, -1)
    filtered = np.empty((height, 1 + lines.shape[1]), np.uint8)
    filtered[:, 0] = _FILTER_UP
    filtered[0, 1:] = lines[0]
    np.subtract(lines[1:], lines[:-1], out=filtered[1:, 1:])
    packer = zlib.compressobj(1, strategy=zlib.Z_RLE)
    colour_type = (GREY, GREY_ALPHA, RGB, RGBA)[channels_of(pixels) - 1]
    header = struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, colour_type, 0, 0, 0)
    chunks = [_chunk(b"IHDR", header)]
    if icc_profile:
        chunks.append(_chunk(b"iCCP", b"ICC\0\0" + zlib.compress(icc_profile)))  # its name, and its compression
    chunks.append(_chunk(b"IDAT", packer.compress(filtered.data) + packer.flush()))
    chunks.append(_chunk(b"IEND", b""))
    return SIGNATURE + b"".join(chunks)


def _chunk(name: bytes, body: bytes) -> bytes:
    checksum = zlib.crc32(body, zlib.crc32(name))
    return len(body).to_bytes(4) + name + body + checksum.to_bytes(4)
