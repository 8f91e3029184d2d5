"""A file's second piece, which says that the file stands for a picture. See docs/formats.md."""

import struct
from typing import NamedTuple

import numpy as np

from erasure2d.packets.checksums import IDENTITY_BYTES, identity_of
from erasure2d.pictures.lossless_files import read_lossless_file
from erasure2d.pictures.picture import Picture
from erasure2d.pipeline.limits import check_claimed_pixels

_TAG = b"PICT"
_FIELDS = struct.Struct(f">4sIIBB{IDENTITY_BYTES}s")
LABEL_BYTES = _FIELDS.size


class PictureLabel(NamedTuple):
    height: int
    width: int
    channels: int  # 0 for an array without that axis
    deep: bool  # 16 bits a sample
    identity: int  # the checksum of the pixels

    @classmethod
    def of(cls, pixels: np.ndarray) -> "PictureLabel":
        channels = pixels.shape[2] if pixels.ndim == 3 else 0
        return cls(pixels.shape[0], pixels.shape[1], channels, pixels.itemsize == 2, identity_of(pixels))

    @classmethod
    def read(cls, piece: bytes) -> "PictureLabel | None":
        """Return None if the piece is no label."""
        if len(piece) != LABEL_BYTES or not piece.startswith(_TAG):
            return None
        _, height, width, channels, deep, identity = _FIELDS.unpack(piece)
        if channels > 4 or deep > 1:
            return None
        return cls(height, width, channels, bool(deep), int.from_bytes(identity))

    def to_bytes(self) -> bytes:
        identity = self.identity.to_bytes(IDENTITY_BYTES)
        return _FIELDS.pack(_TAG, self.height, self.width, self.channels, self.deep, identity)

    def picture_in(self, file: bytes) -> Picture:
        """Raises ValueError if the file holds no picture of this shape, or the shape is past our limits."""
        check_claimed_pixels(self.height, self.width)
        shape = (self.height, self.width, self.channels) if self.channels else (self.height, self.width)
        return read_lossless_file(file, shape, np.dtype(np.uint16 if self.deep else np.uint8))
