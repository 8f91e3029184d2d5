"""BMP. Pillow knows only a few layouts of bit fields and misreads some palettes, so all of those are read here."""

import io
import struct
from typing import NamedTuple

import numpy as np
from PIL import BmpImagePlugin

from erasure2d.pictures.colour import COLOUR_SPACE, fitting_profile
from erasure2d.pictures.picture import DamagedError, Picture, PictureError
from erasure2d.pictures.room import before_decoding

from .bmp_palette import coloured, expanded_runs, unpacked
from .conversion import BEYOND_PALETTE, reduced_note
from .pillow import from_image

_PLAIN, _RUNS_OF_8_BITS, _RUNS_OF_4_BITS, _BIT_FIELDS, _ALPHA_BIT_FIELDS = 0, 1, 2, 3, 6  # compression
_WRAPPED = {4: "JPEG", 5: "PNG"}
_PALETTE_LAYOUTS = {(1, _PLAIN), (4, _PLAIN), (8, _PLAIN), (4, _RUNS_OF_4_BITS), (8, _RUNS_OF_8_BITS)}
_FILE_HEADER = 14  # bytes before the header that describes the picture
_CORE_HEADER, _OS2_HEADER, _V5_HEADER = 12, 64, 124  # a header is known by its size
_WINDOWS_HEADERS = (40, 52, 56, 108, _V5_HEADER)
_HEADERS = (_CORE_HEADER, _OS2_HEADER, *_WINDOWS_HEADERS)
# Places in the file.
_PIXEL_OFFSET_AT = 10  # the first field of _Header
_MASKS_AT = _FILE_HEADER + 40
_COLOUR_SPACE_AT = _FILE_HEADER + 56


class _Header(NamedTuple):
    start: int  # of the pixels
    size: int
    width: int
    height: int  # negative if the top row comes first
    depth: int
    compression: int = _PLAIN
    colours: int = 0  # in the palette; 0 for as many as the depth allows


def read_bmp(data: bytes) -> Picture:
    header = _header(data)
    notes: list[str] = []
    if header.size in _WINDOWS_HEADERS and header.compression in _WRAPPED:
        raise PictureError(f"this BMP only wraps a {_WRAPPED[header.compression]} for a printer; save it as PNG")
    profile = _profile(data, notes) if header.size == _V5_HEADER else None
    if (header.depth, header.compression) in _PALETTE_LAYOUTS:
        pixels = _from_palette(data, header, profile, notes)
    elif header.compression in (_RUNS_OF_8_BITS, _RUNS_OF_4_BITS):
        raise PictureError(f"this BMP has run-length compression at a depth of {header.depth}, which cannot be read")
    elif any(_masks(data, header)):
        pixels = _from_bit_fields(data, header, notes)
    else:
        pixels = from_image(BmpImagePlugin.BmpImageFile(io.BytesIO(data)))
    return Picture(pixels, tuple(notes), fitting_profile(profile, pixels))


def _header(data: bytes) -> _Header:
    # The fields of _Header, in order; "x" skips a byte. The oldest header ends after the depth.
    layout = "<IIHH2xH" if data[_FILE_HEADER] == _CORE_HEADER else "<IIii2xHI12xI"
    if len(data) < _PIXEL_OFFSET_AT + struct.calcsize(layout):
        raise DamagedError("it ends within its header")
    header = _Header(*struct.unpack_from(layout, data, _PIXEL_OFFSET_AT))
    if header.size not in _HEADERS:
        raise PictureError(f"this BMP has a header of {header.size} bytes, which cannot be read; save it as PNG")
    before_decoding(header.width, abs(header.height), 8 if header.depth == 24 else 32)
    if header.width < 1 or header.height == 0:
        raise DamagedError(f"its header says {header.width} x {header.height} pixels")
    return header


def _profile(data: bytes, notes: list[str]) -> bytes | None:
    """The colour profile that a V5 header points to."""
    backwards, offset, size = struct.unpack_from("<4s52xII", data, _COLOUR_SPACE_AT)
    colour_space = backwards[::-1]
    if colour_space == b"LINK":
        notes.append("The colour profile is in another file, and was left out.")
    if colour_space != b"MBED":  # embedded
        return None
    profile = data[_FILE_HEADER + offset : _FILE_HEADER + offset + size]
    if len(profile) == size and profile[36:40] == b"acsp":  # the signature of every profile
        return profile
    notes.append("The colour profile is damaged, and was left out.")
    return None


def _rows(data: bytes, header: _Header) -> np.ndarray:
    """uint8 (height, bytes in a row), in the file's order and without their padding."""
    height = abs(header.height)
    row_size = -(-header.width * header.depth // 8)
    stride = -(-row_size // 4) * 4  # rows are padded to a multiple of 4 bytes
    if len(data) < header.start + stride * (height - 1) + row_size:
        raise DamagedError("it holds fewer pixels than its header says")
    return np.ndarray((height, row_size), np.uint8, data, header.start, (stride, 1))


def _top_first(rows: np.ndarray, header: _Header) -> np.ndarray:
    return rows[::-1] if header.height > 0 else rows


def _from_palette(data: bytes, header: _Header, profile: bytes | None, notes: list[str]) -> np.ndarray:
    """uint8 (height, width, 3), or (height, width) for grey."""
    palette_start = _FILE_HEADER + header.size
    entry_size = 3 if header.size == _CORE_HEADER else 4
    entries = header.colours or 2**header.depth
    if header.start <= palette_start:  # some writers forget the palette in this offset, or leave it at zero
        header = header._replace(start=palette_start + entries * entry_size)
    entries = min(entries, 2**header.depth, (header.start - palette_start) // entry_size)
    if len(data) < header.start:
        raise DamagedError("it ends before its pixels")
    palette = np.ndarray((entries, entry_size), np.uint8, data, palette_start)[:, 2::-1]  # stored blue first
    if header.compression == _PLAIN:
        indices = unpacked(_rows(data, header), header.width, header.depth)
    else:
        indices = expanded_runs(data[header.start :], header.width, abs(header.height), header.depth, notes)
    if indices.max() >= entries:
        notes.append(BEYOND_PALETTE)
    has_rgb_profile = profile is not None and profile[COLOUR_SPACE] == b"RGB "
    return coloured(_top_first(indices, header), palette, stays_rgb=has_rgb_profile)


def _masks(data: bytes, header: _Header) -> tuple[int, ...]:
    """The bits of red, green, blue and perhaps alpha in a pixel. Empty if the file has no bit fields."""
    has_bit_fields = header.size in _WINDOWS_HEADERS and header.compression in (_BIT_FIELDS, _ALPHA_BIT_FIELDS)
    if not has_bit_fields or header.depth not in (16, 32):
        return ()
    has_alpha = header.size >= 56 or header.compression == _ALPHA_BIT_FIELDS
    return struct.unpack_from("<4I" if has_alpha else "<3I", data, _MASKS_AT)


def _from_bit_fields(data: bytes, header: _Header, notes: list[str]) -> np.ndarray:
    """uint8 (height, width, 3 or 4)."""
    masks = _masks(data, header)
    words = _top_first(_rows(data, header).view(f"<u{header.depth // 8}"), header)
    planes = [_plane(words, mask & (2**header.depth - 1)) for mask in masks]
    if len(planes) == 4 and not planes[3].any():  # an unused alpha channel, which viewers take as opaque
        planes.pop()
    depth = max(mask.bit_count() for mask in masks)
    if depth > 8:
        notes.append(reduced_note(depth))
    return np.dstack(planes)


def _plane(words: np.ndarray, mask: int) -> np.ndarray:
    """uint8: the bits under `mask`, scaled."""
    lowest_bit = (mask & -mask).bit_length() - 1
    shift = max(lowest_bit, mask.bit_length() - 8, 0)  # of a wider field, only the top 8 bits are kept
    peak = mask >> shift
    values = ((words >> shift) & peak).astype(np.uint16)
    return (values * 255 // max(peak, 1)).astype(np.uint8)
