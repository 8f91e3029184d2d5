"""BMP. Pillow knows only a few layouts of bit fields, so all of those are read here."""

import io
import struct

import numpy as np
from PIL import BmpImagePlugin

from erasure2d.pictures.picture import DamagedError, Picture, PictureError, check_size

from .conversion import reduced_note
from .pillow import from_image

_BIT_FIELDS, _ALPHA_BIT_FIELDS = 3, 6
_WRAPPED = {4: "JPEG", 5: "PNG"}
_WINDOWS_HEADERS = (40, 52, 56, 108, 124)


def read_bmp(data: bytes) -> Picture:
    start, header, width, height, _, depth, compression = struct.unpack_from("<IIiiHHI", data.ljust(34), 10)
    if header in _WINDOWS_HEADERS:
        if compression in _WRAPPED:
            raise PictureError(f"this BMP only wraps a {_WRAPPED[compression]} for a printer; save it as PNG")
        if compression in (_BIT_FIELDS, _ALPHA_BIT_FIELDS) and depth in (16, 32):
            masks = struct.unpack_from("<4I" if header >= 56 or compression == _ALPHA_BIT_FIELDS else "<3I", data, 54)
            if any(masks):
                return _from_bit_fields(data[start:], width, height, depth // 8, masks)
    return from_image(BmpImagePlugin.BmpImageFile(io.BytesIO(data)))


def _from_bit_fields(data: bytes, width: int, height: int, size: int, masks: tuple[int, ...]) -> Picture:
    check_size(width, abs(height))
    stride = -(-width * size // 4) * 4
    if width < 1 or height == 0 or len(data) < stride * (abs(height) - 1) + width * size:
        raise DamagedError("it holds fewer pixels than its header says")
    words = np.ndarray((abs(height), width), f"<u{size}", data, strides=(stride, size))[:: -1 if height > 0 else 1]
    planes = [_plane(words, mask & (1 << 8 * size) - 1) for mask in masks]
    if len(planes) == 4 and not planes[3].any():  # an unused alpha channel, which viewers take as opaque
        planes.pop()
    depth = max(mask.bit_count() for mask in masks)
    return Picture(np.dstack(planes), (reduced_note(depth),) if depth > 8 else ())


def _plane(words: np.ndarray, mask: int) -> np.ndarray:
    """uint8: the bits under `mask`, scaled."""
    low = max((mask & -mask).bit_length() - 1, mask.bit_length() - 8, 0)
    return ((words >> low & mask >> low).astype(np.uint16) * 255 // max(mask >> low, 1)).astype(np.uint8)
