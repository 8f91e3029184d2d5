"""PNG. Pillow gives up on a file for one broken or large note in it, so it sees the pixels' chunks apart."""

import contextlib
import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, PngImagePlugin

from erasure2d.pictures.picture import DamagedError, Picture, PictureError
from erasure2d.pictures.png import GREY, GREY_ALPHA, RGB, RGBA, SIGNATURE
from erasure2d.pictures.room import before_decoding

from .conversion import FIRST_FRAME
from .pillow import finish, pixels_of

MAX_PROFILE_BYTES = 16 * 2**20  # as much as a JPEG can hold
_PALETTE = 3  # a colour type
_PIXEL_CHUNKS = (b"IHDR", b"PLTE", b"IDAT", b"IEND")
_TEXT_CHUNKS = (b"iTXt", b"tEXt", b"zTXt")
_ORIENTATION_CHUNKS = (b"eXIf", *_TEXT_CHUNKS)
_ORIENTATION_KEYS = ("exif", "xmp", "XML:com.adobe.xmp", "Raw profile type exif")
_SAMPLES = {GREY: 1, RGB: 3, _PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}  # in a pixel
_KEY_BYTES = {GREY: 2, RGB: 6}  # of the colour that tRNS makes transparent
_CHUNK_FRAME = 12  # bytes of length, name and checksum
_HEADER_AT, _DEPTH_AT, _COLOUR_TYPE_AT = 16, 24, 25  # places in the file
# The passes over a picture: first column, first row, step between columns, step between rows.
_ONE_PASS = ((0, 0, 1, 1),)
_INTERLACED = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))


class _Chunk(NamedTuple):
    name: bytes
    whole: memoryview  # with its length, name and checksum

    @property
    def size(self) -> int:
        return int.from_bytes(self.whole[:4])

    @property
    def body(self) -> bytes:
        return bytes(self.whole[8:-4])

    @property
    def is_sound(self) -> bool:
        return zlib.crc32(self.whole[4:-4]).to_bytes(4) == self.whole[-4:]


def read_png(data: bytes) -> Picture:
    if data[12:16] == b"CgBI":
        raise PictureError("this is Apple's private kind of PNG (CgBI), from an app bundle; export it as a plain PNG")
    kept = []
    metadata: dict[str, Any] = {}
    notes = []
    for chunk in _chunks(data):
        if chunk.name in _PIXEL_CHUNKS:
            kept.append(chunk.whole)
        elif chunk.name == b"tRNS":
            if chunk.is_sound and len(chunk.body) >= _KEY_BYTES.get(data[_COLOUR_TYPE_AT], 1):
                kept.append(chunk.whole)
            else:
                notes.append("The transparency data is damaged, and was left out.")
        elif chunk.name == b"acTL" and int.from_bytes(chunk.body[:4]) > 1:  # the frames of an animation
            notes.append(FIRST_FRAME)
        elif chunk.name == b"iCCP":
            metadata["icc_profile"] = _profile(chunk, notes)
        elif chunk.name in _ORIENTATION_CHUNKS and chunk.is_sound:
            metadata |= _orientation_data(chunk)
    bare = SIGNATURE + b"".join(kept)
    image = PngImagePlugin.PngImageFile(io.BytesIO(bare))
    is_plain = bare[_DEPTH_AT] == 8 and "transparency" not in image.info
    before_decoding(*image.size, 12 if is_plain else 32)
    image.load()
    if _may_lack_rows(image):
        _check_length(bare)
    image.info.update(metadata)
    pixels = _special_pixels(image, bare)
    if pixels is None:
        pixels = pixels_of(image, notes)
    return finish(image, pixels, bare[_DEPTH_AT], notes)


def unpacked_texts(data: bytes) -> Iterator[bytes]:
    """The file's texts, which may be compressed. ImageMagick writes EXIF and XMP as such texts, in hexadecimal."""
    for chunk in _chunks(data):
        if chunk.name in _TEXT_CHUNKS:
            for key, text in _read_by_pillow(chunk).im_text.items():
                yield text.encode()
                if key.startswith("Raw profile type"):
                    with contextlib.suppress(ValueError):
                        yield bytes.fromhex(text.split("\n", 3)[-1])  # after an empty line, a name and a length


def _chunks(data: bytes) -> Iterator[_Chunk]:
    """The last may be cut short."""
    place = len(SIGNATURE)
    while place + 8 <= len(data):
        size, name = struct.unpack_from(">I4s", data, place)
        end = place + size + _CHUNK_FRAME
        yield _Chunk(name, memoryview(data)[place:end])
        if name == b"IEND":
            return
        place = end


def _may_lack_rows(image: Image.Image) -> bool:
    """Pillow leaves absent rows at zero. The last row in the file is one of the lowest two, even if interlaced."""
    if image.height == 1:
        return True
    lowest_rows = np.asarray(image.crop((0, image.height - 2, image.width, image.height)))
    return not (lowest_rows[0].any() and lowest_rows[1].any())


def _check_length(data: bytes) -> None:
    """Unpack the pixels once more, to count their bytes."""
    width, height, depth, colour_type, is_interlaced = struct.unpack_from(">IIBB2xB", data, _HEADER_AT)
    passes = _INTERLACED if is_interlaced else _ONE_PASS
    needed = 0
    for left, top, column_step, row_step in passes:
        columns = len(range(left, width, column_step))
        rows = len(range(top, height, row_step))
        if columns:
            row_size = -(-columns * depth * _SAMPLES[colour_type] // 8)
            needed += rows * (1 + row_size)  # each row starts with the number of its filter
    packed = b"".join(chunk.whole[8 : 8 + chunk.size] for chunk in _chunks(data) if chunk.name == b"IDAT")
    held = len(zlib.decompressobj(-zlib.MAX_WBITS).decompress(packed[2:], needed))  # without header and checksum
    if held < needed:
        raise DamagedError(f"it holds {held:,} of {needed:,} bytes of pixels")


def _profile(chunk: _Chunk, notes: list[str]) -> bytes | None:
    _, _, after_name = chunk.body.partition(b"\0")
    packed = after_name[1:]  # one byte names the compression
    unpacker = zlib.decompressobj()
    with contextlib.suppress(zlib.error):
        profile = unpacker.decompress(packed, MAX_PROFILE_BYTES)
        if unpacker.eof:
            return profile
    notes.append(f"The colour profile is damaged or above {MAX_PROFILE_BYTES // 2**20} MB, and was left out.")
    return None


def _orientation_data(chunk: _Chunk) -> dict[str, Any]:
    """The EXIF or XMP data in a chunk, as Pillow would hold it."""
    info = _read_by_pillow(chunk).im_info
    return {key: info[key] for key in _ORIENTATION_KEYS if key in info}


def _read_by_pillow(chunk: _Chunk) -> PngImagePlugin.PngStream:
    stream = PngImagePlugin.PngStream(io.BytesIO(chunk.body))
    with contextlib.suppress(Exception):
        stream.call(chunk.name, 0, len(chunk.whole) - _CHUNK_FRAME)
    return stream


def _special_pixels(image: Image.Image, data: bytes) -> np.ndarray | None:
    """Of the kinds that Pillow gets wrong: a colour key, or 16-bit grey and alpha. None for any other."""
    depth = data[_DEPTH_AT]
    colour_type = data[_COLOUR_TYPE_AT]
    if (depth, colour_type) == (16, GREY_ALPHA):
        return _read_as(data, "RGBA").view(">u2").astype(np.uint16)
    if colour_type not in (GREY, RGB) or "transparency" not in image.info:
        return None
    pixels = np.atleast_3d(np.asarray(image.convert("L") if depth == 1 else image))
    if depth < 8:
        stored = pixels // (255 // (2**depth - 1))
    elif (depth, colour_type) == (16, RGB):  # Pillow keeps the high bytes, and the key needs both
        stored = pixels.astype(np.uint16) << 8 | _read_as(data, "RGB;16L")
    else:
        stored = pixels
    key_chunk = next(chunk for chunk in _chunks(data) if chunk.name == b"tRNS")
    key = np.frombuffer(key_chunk.body, ">u2", pixels.shape[2]) & (2**depth - 1)
    is_opaque = (stored != key).any(axis=2)
    alpha = is_opaque.astype(pixels.dtype) * np.iinfo(pixels.dtype).max
    return np.dstack([pixels, alpha])


def _read_as(data: bytes, raw_mode: str) -> np.ndarray:
    image = PngImagePlugin.PngImageFile(io.BytesIO(data))
    image.tile = [tile._replace(args=raw_mode) for tile in image.tile]
    return np.asarray(image)
