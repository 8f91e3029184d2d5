"""Writing PNG files."""

import base64
import struct
import zlib

import imagecodecs
import numpy as np

from .picture import channels_of, sample_rows

SIGNATURE = b"\x89PNG\r\n\x1a\n"
GREY, RGB, GREY_ALPHA, RGBA = 0, 2, 4, 6  # colour types
COLOUR_TYPES = (GREY, GREY_ALPHA, RGB, RGBA)  # for 1 to 4 channels
_FILTER_NONE, _FILTER_UP = 0, 2  # each byte as it is, or less the one above it
_WIDTH_AT, _HEADER_END = 16, 33  # places in the file
_SAMPLE_PIXELS = 2**17
_BAND_BYTES = 2**22  # the rows that tell whose a file is
_LIBPNG_LONGEST_SIDE = 1_000_000
_WORTH_THE_TIME = 0.9  # a slower packing must leave less than this share of the bytes
_Packing = tuple[int, int, int]  # libpng's filter, and zlib's level and strategy
_QUICK = (imagecodecs.PNG.FILTER.UP, 1, zlib.Z_RLE)
_THOROUGH = [(each, 6, zlib.Z_DEFAULT_STRATEGY) for each in (imagecodecs.PNG.FILTER.UP, imagecodecs.PNG.FILTER.NONE)]


def png_bytes(pixels: np.ndarray, icc_profile: bytes | None = None, compact: bool = False) -> bytes:
    """A lossless PNG with no metadata but the colour profile.

    One fixed filter with run-length coding is twice as fast as trying all, and about as small for photographs.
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
    """libpng's many IDAT chunks as one, which is how `is_from_png_bytes` tells our files from others of libpng."""
    if max(pixels.shape[:2]) > _LIBPNG_LONGEST_SIDE:
        rows = np.ascontiguousarray(pixels, pixels.dtype.newbyteorder(">")).view(np.uint8).reshape(len(pixels), -1)
        return zlib.compress(np.insert(rows, 0, _FILTER_NONE, axis=1).data)
    row_filter, level, strategy = packing
    room = 2 * (pixels.nbytes + len(pixels)) + 1000  # imagecodecs' own is short for narrow noise
    file = imagecodecs.png_encode(np.ascontiguousarray(pixels), level, strategy=strategy, filter=row_filter, out=room)
    rest, bodies = memoryview(file)[_HEADER_END:], []
    while rest[4:8] == b"IDAT":
        bodies.append(rest[8 : 8 + int.from_bytes(rest[:4])])
        rest = _after_chunk(rest)
    return b"".join(bodies)


def _chunk(name: bytes, body: bytes) -> bytes:
    checksum = zlib.crc32(body, zlib.crc32(name))
    return len(body).to_bytes(4) + name + body + checksum.to_bytes(4)


def data_url(file: bytes, kind: str = "image/png") -> str:
    return f"data:{kind};base64,{base64.b64encode(file).decode()}"
