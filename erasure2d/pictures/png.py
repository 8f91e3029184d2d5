"""Writing PNG files."""

import base64
import struct
import zlib
from typing import NamedTuple

import numpy as np

from .picture import channels_of, sample_rows

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GREY, RGB, GREY_ALPHA, RGBA = 0, 2, 4, 6  # colour types
COLOUR_TYPES = (GREY, GREY_ALPHA, RGB, RGBA)  # for 1 to 4 channels
_FILTER_NONE, _FILTER_UP = 0, 2  # each byte as it is, or less the one above it
_WIDTH_AT, _HEADER_END = 16, 33  # places in the file
_SAMPLE_PIXELS = 2**17
_BAND_BYTES = 2**22
_WORTH_THE_TIME = 0.9  # a slower packing must leave less than this share of the bytes


class _Packing(NamedTuple):
    row_filter: int
    level: int
    strategy: int


_QUICK = _Packing(_FILTER_UP, 1, zlib.Z_RLE)
_THOROUGH = (_Packing(_FILTER_UP, 6, zlib.Z_DEFAULT_STRATEGY), _Packing(_FILTER_NONE, 6, zlib.Z_DEFAULT_STRATEGY))


def png_bytes(pixels: np.ndarray, icc_profile: bytes | None = None, compact: bool = False) -> bytes:
    """A lossless PNG with no metadata but the colour profile.

    Pillow cannot write 16 bits with several channels, and tries every filter on every row. One
    fixed filter with run-length coding is twice as fast, and about as small for photographs.
    With `compact`, text and drawings are searched for repeats too, which makes them several times smaller.
    """
    height, width = pixels.shape[:2]
    colour_type = COLOUR_TYPES[channels_of(pixels) - 1]
    header = struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, colour_type, 0, 0, 0)
    chunks = [_chunk(b"IHDR", header)]
    if icc_profile:
        chunks.append(_chunk(b"iCCP", b"ICC\0\0" + zlib.compress(icc_profile)))  # its name, and its compression
    chunks.append(_chunk(b"IDAT", _packed(pixels, _best_packing(pixels) if compact else _QUICK)))
    chunks.append(_chunk(b"IEND", b""))
    return SIGNATURE + b"".join(chunks)


def is_from_png_bytes(data: bytes) -> bool:
    """Whether a PNG has our chunks alone, and one of our filters on every row. Other programs vary their filters."""
    try:
        width, depth, colour_type = struct.unpack_from(">I4xBB", data, _WIDTH_AT)
        row_bytes = 1 + width * (COLOUR_TYPES.index(colour_type) + 1) * (depth // 8)
        rest = memoryview(data)[_HEADER_END:]
        if rest[4:11] == b"iCCPICC":
            rest = _after_chunk(rest)
        if depth < 8 or rest[4:8] != b"IDAT" or _after_chunk(rest) != _chunk(b"IEND", b""):
            return False
        first_rows = zlib.decompressobj().decompress(rest[8:], _BAND_BYTES)
    except (struct.error, ValueError, zlib.error):
        return False
    return set(first_rows[::row_bytes]) in ({_FILTER_UP}, {_FILTER_NONE})


def _after_chunk(data: memoryview) -> memoryview:
    return data[4 + 4 + int.from_bytes(data[:4]) + 4 :]  # its length, name, body and checksum


def _best_packing(pixels: np.ndarray) -> _Packing:
    sample = sample_rows(pixels, _SAMPLE_PIXELS)
    sizes = {packing: len(_packed(sample, packing)) for packing in (_QUICK, *_THOROUGH)}
    smallest = min(sizes, key=lambda packing: sizes[packing])
    return smallest if sizes[smallest] < _WORTH_THE_TIME * sizes[_QUICK] else _QUICK


def _packed(pixels: np.ndarray, packing: _Packing) -> bytes:
    """In bands of rows, so that a huge picture is never copied."""
    packer = zlib.compressobj(packing.level, strategy=packing.strategy)
    rows = max(1, _BAND_BYTES // pixels[0].nbytes)
    above = np.zeros(pixels[0].nbytes, np.uint8)
    parts = []
    for top in range(0, len(pixels), rows):
        band = np.ascontiguousarray(pixels[top : top + rows], pixels.dtype.newbyteorder(">"))
        lines = band.view(np.uint8).reshape(len(band), -1)
        filtered = np.empty((len(lines), 1 + lines.shape[1]), np.uint8)
        filtered[:, 0] = packing.row_filter
        if packing.row_filter == _FILTER_UP:
            filtered[0, 1:] = lines[0] - above
            np.subtract(lines[1:], lines[:-1], out=filtered[1:, 1:])
            above = lines[-1]
        else:
            filtered[:, 1:] = lines
        parts.append(packer.compress(filtered.data))
    return b"".join([*parts, packer.flush()])


def _chunk(name: bytes, body: bytes) -> bytes:
    checksum = zlib.crc32(body, zlib.crc32(name))
    return len(body).to_bytes(4) + name + body + checksum.to_bytes(4)


def data_url(file: bytes, kind: str = "image/png") -> str:
    return f"data:{kind};base64,{base64.b64encode(file).decode()}"
