"""BMP. imagecodecs decodes it, since Pillow misreads grey palettes. Only run-length data needs Pillow."""

import io
import struct

import imagecodecs
from PIL import BmpImagePlugin

from erasure2d.pictures.colour import fitting_profile

from .pillow import from_image
from .stored import DAMAGED_PROFILE, Header, Stored

_RUNS, _BIT_FIELDS = (1, 2), 3  # compression
_END_OF_RUNS = b"\0\1"
_V5_HEADER = 124  # a header is known by its size
_HEADER_AT, _MASKS_AT, _COLOUR_SPACE_AT = 14, 54, 70  # places in the file


def open_bmp(data: bytes) -> Header:
    size, width, height, depth, compression = struct.unpack_from("<Iii2xHI", data, _HEADER_AT)
    if size < 40:
        raise NotImplementedError("the header of OS/2")
    if compression > _BIT_FIELDS or depth not in (1, 4, 8, 16, 24, 32):
        raise NotImplementedError(f"compression {compression} at a depth of {depth} bits")
    if compression == _BIT_FIELDS and max(map(int.bit_count, struct.unpack_from("<3I", data, _MASKS_AT))) > 8:
        raise NotImplementedError("more than 8 bits for a colour")

    def decode() -> Stored:
        stored = _from_runs(data) if compression in _RUNS else Stored(imagecodecs.bmp_decode(data))
        if size == _V5_HEADER:
            stored.profile = _profile(data, stored.notes)
        pixels = stored.samples
        if pixels.shape[2:] == (4,) and not pixels[..., 3].any():  # viewers take an unused alpha channel as opaque
            stored.samples = pixels[..., :3]
        elif depth <= 8 and pixels.ndim == 3 and not fitting_profile(stored.profile, pixels):
            stored.samples = pixels[..., 0] if (pixels == pixels[..., :1]).all() else pixels
        return stored

    return Header(width, abs(height), 4 if depth > 24 else 3, decode, is_plain=depth == 24)


def _from_runs(data: bytes) -> Stored:
    image = BmpImagePlugin.BmpImageFile(io.BytesIO(data))
    if image.mode == "1":
        raise NotImplementedError("run-length compression of black and white")
    try:
        return from_image(image)
    except ValueError as error:
        if data.endswith(_END_OF_RUNS):  # the format allows that
            raise NotImplementedError("its run-length data ends before its last pixel") from error
        raise


def _profile(data: bytes, notes: list[str]) -> bytes | None:
    backwards, offset, size = struct.unpack_from("<4s52xII", data, _COLOUR_SPACE_AT)
    if backwards[::-1] not in (b"MBED", b"LINK"):  # embedded, or named by its path
        return None
    profile = data[_HEADER_AT + offset : _HEADER_AT + offset + size]
    if len(profile) == size and profile[36:40] == b"acsp":  # the signature of every profile
        return profile
    notes.append(DAMAGED_PROFILE)
    return None
