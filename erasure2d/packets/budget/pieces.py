"""A picture as the pieces of a source: its facts, its quantisation steps, its colour profile, and then its layers."""

import itertools
import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from erasure2d.packets.checksums import IDENTITY_BYTES, identity_of
from erasure2d.packets.files.pieces import joined_bytes, whole_pieces
from erasure2d.pictures import jpeg2000
from erasure2d.pictures.colour import fitting_profile
from erasure2d.pictures.jpeg2000 import Coding
from erasure2d.pictures.picture import Picture, PictureError, resized
from erasure2d.pipeline.limits import TooLargeError, check_claimed_pixels

OPENING_PIECES = 3  # before the layers
MAX_PROFILE_BYTES = 2**24
MAX_SIDE = 2**20  # pixels. Decoding and enlarging take far more memory for a long line than for a square.
_FACTS = struct.Struct(">IIBBBB")  # a lossless picture's identity follows them
_MOST_HALVINGS = 16


class Facts(NamedTuple):
    height: int
    width: int
    channels: int  # 0 for an array without that axis
    deep: bool  # 16 bits a sample
    halvings: int  # of both sides, before compressing
    levels: int  # of the wavelet transform
    identity: int | None  # the checksum of the pixels, if all the layers give them bit for bit

    @classmethod
    def of(cls, pixels: np.ndarray, halvings: int = 0, lossless: bool = False) -> "Facts":
        height, width = pixels.shape[:2]
        _check_sides(height, width)
        return cls(
            height=height,
            width=width,
            channels=pixels.shape[2] if pixels.ndim == 3 else 0,
            deep=pixels.itemsize == 2,
            halvings=halvings,
            levels=jpeg2000.levels_for(halved(height, halvings), halved(width, halvings)),
            identity=identity_of(pixels) if lossless else None,
        )

    @classmethod
    def read(cls, piece: bytes) -> "Facts":
        """Read the facts, and check them against our limits. A ValueError names the cause."""
        if len(piece) not in (_FACTS.size, _FACTS.size + IDENTITY_BYTES):
            raise PictureError("the compressed picture is malformed: it does not begin with its size")
        height, width, channels, deep, halvings, levels = _FACTS.unpack_from(piece)
        check_claimed_pixels(height, width)
        _check_sides(height, width)
        is_possible = min(height, width) > 0 and channels <= 4 and deep <= 1
        if not is_possible or halvings > _MOST_HALVINGS or levels > jpeg2000.MAX_LEVELS:
            raise PictureError("the compressed picture is malformed: no picture has such a size")
        identity = int.from_bytes(piece[_FACTS.size :]) if len(piece) > _FACTS.size else None
        return cls(height, width, channels, bool(deep), halvings, levels, identity)

    def to_bytes(self) -> bytes:
        fixed = _FACTS.pack(self.height, self.width, self.channels, self.deep, self.halvings, self.levels)
        return fixed if self.identity is None else fixed + self.identity.to_bytes(IDENTITY_BYTES)

    @property
    def coding(self) -> Coding:
        return Coding(
            height=halved(self.height, self.halvings),
            width=halved(self.width, self.halvings),
            channels=max(self.channels, 1),
            deep=self.deep,
            levels=self.levels,
            reversible=self.identity is not None,
        )


def _check_sides(height: int, width: int) -> None:
    if max(height, width) > MAX_SIDE:
        raise TooLargeError(
            f"The picture has {width:,} × {height:,} pixels, and on a budget the limit is {MAX_SIDE:,} a side."
        )


def halved(side: int, times: int) -> int:
    return -(-side // 2**times)


def opening_bytes(facts: Facts, packed_profile: bytes) -> int:
    """Count the bytes of the source that come before its first layer."""
    return joined_bytes([facts.to_bytes(), bytes(facts.coding.quantisation_bytes), packed_profile])


def to_pieces(pixels: np.ndarray, facts: Facts, packed_profile: bytes, ends: Sequence[int]) -> list[bytes]:
    """Layer n is meant to end within the source's first ends[n] bytes. A lossless picture has one more layer."""
    taken = opening_bytes(facts, packed_profile)
    sizes = []
    for start, end in itertools.pairwise([0, *ends]):
        taken += -(-(end - start).bit_length() // 7)  # by the layer's length
        sizes.append(end - taken)
    coding = facts.coding
    quantisation, layers = jpeg2000.compress(resized(pixels, coding.height, coding.width), coding, sizes)
    return [facts.to_bytes(), quantisation, packed_profile, *layers]


def ends_of_layers(pieces: list[bytes]) -> list[int]:
    """List the byte of the source at which each layer ends."""
    return [joined_bytes(pieces[: index + 1]) for index in range(OPENING_PIECES, len(pieces))]


class LayeredPicture(NamedTuple):
    """What the first packets of a source hold. There is at least one layer."""

    facts: Facts
    quantisation: memoryview
    packed_profile: memoryview
    layers: list[memoryview]

    @classmethod
    def read(cls, packets: np.ndarray) -> "LayeredPicture | None":
        """Read uint8 (count, payload bytes), or return None if no layer is whole. Malformed ones raise ValueError."""
        pieces = whole_pieces(packets)
        opening = list(itertools.islice(pieces, OPENING_PIECES))
        layers = list(itertools.islice(itertools.takewhile(len, pieces), jpeg2000.MAX_LAYERS))
        if not layers:
            return None
        return cls(Facts.read(bytes(opening[0])), opening[1], opening[2], layers)

    def decode(self) -> Picture:
        """Decode the picture at full size. A malformed one raises PictureError."""
        facts, profile = self.facts, self._profile()
        small = jpeg2000.decompress(facts.coding, bytes(self.quantisation), self.layers)
        pixels = resized(small, facts.height, facts.width)
        if not facts.channels:
            pixels = pixels[..., 0]
        return Picture(pixels, (), fitting_profile(profile, pixels))

    def _profile(self) -> bytes | None:
        if not self.packed_profile:
            return None
        unpacker = zlib.decompressobj()
        try:
            profile = unpacker.decompress(self.packed_profile, MAX_PROFILE_BYTES)
        except zlib.error as error:
            raise PictureError(f"the picture's colour profile is malformed ({error})") from error
        if not unpacker.eof:
            raise PictureError(f"the colour profile is cut, or past the limit of {MAX_PROFILE_BYTES // 2**20} MB")
        return profile
