"""JPEG 2000 in quality layers, of which any first few make a picture.

Only the layers and the quantisation steps leave this file. The decoder is given a header that we
write ourselves, from sizes that have been checked, so no size in a stranger's codestream counts.
"""

import itertools
import os
import struct
from collections.abc import Sequence
from typing import NamedTuple

import imagecodecs
import numpy as np

from .picture import PictureError, to_image, with_channel_axis
from .saving import saved
from .varints import read_varint

MAX_LAYERS = 64
MAX_LEVELS = 12
# The markers of ITU-T T.800, annex A.
_START, _SIZE, _CODING, _QUANTISATION = 0xFF4F, 0xFF51, 0xFF52, 0xFF5C
_LENGTHS, _TILE, _DATA, _END = 0xFF58, 0xFF90, 0xFF93, 0xFFD9
_COMMENT = b"x"  # in place of a longer one of the encoder's own
_LEAST_RATIO = 1.01  # the encoder takes a ratio of 1 or less as no limit at all
_PIXELS_PER_THREAD = 2_000_000
_PRECINCT = 2**15  # pixels a side


class Coding(NamedTuple):
    """All that a decoder must know beside the layers and the quantisation steps."""

    height: int
    width: int
    channels: int
    deep: bool  # 16 bits a sample
    levels: int  # of the wavelet transform
    reversible: bool

    @property
    def plane_shape(self) -> tuple[int, int, int]:
        """Rows, columns and components in the codestream. Pillow writes 16 bits only as grey: we stack the channels."""
        if self.deep:
            return self.channels * self.height, self.width, 1
        return self.height, self.width, self.channels

    @property
    def mixes_colours(self) -> bool:
        return self.plane_shape[2] == 3  # with a fourth component, Pillow will not

    @property
    def quantisation_bytes(self) -> int:
        subbands = 3 * self.levels + 1
        return 1 + subbands * (1 if self.reversible else 2)

    @property
    def empty_layer_bytes(self) -> int:
        """The most bytes of a layer that adds nothing, as it still takes one for each precinct."""
        rows, columns, components = self.plane_shape
        return components * (self.levels + 1) * -(-rows // _PRECINCT) * -(-columns // _PRECINCT)


class Layers(NamedTuple):
    quantisation: bytes
    layers: list[bytes]


def levels_for(height: int, width: int) -> int:
    """Five, or enough to leave 16 px of a large picture; but no more than the shorter side allows."""
    to_16_pixels = (max(height, width) - 1).bit_length() - 4
    to_a_line = min(height, width).bit_length() - 1
    return min(max(5, to_16_pixels), to_a_line, MAX_LEVELS)


def compress(pixels: np.ndarray, coding: Coding, sizes: Sequence[int]) -> Layers:
    """Layers whose first n have about sizes[n - 1] bytes together. A reversible coding adds one with all the rest."""
    planes = with_channel_axis(pixels)
    if coding.deep:
        planes = np.moveaxis(planes, -1, 0).reshape(coding.plane_shape)
    # The encoder counts its header into each size.
    header = _main_header(coding, bytes(coding.quantisation_bytes), 1)
    comment = _segment(0, bytes(2) + _COMMENT)
    header_bytes = len(header) + len(comment)
    ratios = [max(pixels.nbytes / (size + header_bytes), _LEAST_RATIO) for size in sizes]
    if coding.reversible:
        ratios.append(0)
    codestream = saved(
        to_image(planes),
        "JPEG2000",
        no_jp2=True,
        quality_layers=ratios,
        progression="LRCP",  # layer by layer
        num_resolutions=coding.levels + 1,
        irreversible=not coding.reversible,
        mct=int(coding.mixes_colours),
        plt=True,  # it lists the lengths that tell where each layer ends
        comment=_COMMENT,
    )
    return _split(codestream, len(ratios))


def decompress(coding: Coding, quantisation: bytes, layers: Sequence[bytes | memoryview]) -> np.ndarray:
    """(height, width, channels) from the first layers. Raises PictureError if they are malformed."""
    if len(quantisation) != coding.quantisation_bytes:
        raise PictureError("the compressed picture is malformed: its quantisation steps do not fit its levels")
    data = _DATA.to_bytes(2) + b"".join(layers)
    tile_part_bytes = 12 + len(data)  # with this segment
    tile = _segment(_TILE, struct.pack(">HIBB", 0, tile_part_bytes, 0, 1))  # tile 0, part 0 of 1
    codestream = _main_header(coding, quantisation, len(layers)) + tile + data + _END.to_bytes(2)
    try:
        planes = imagecodecs.jpeg2k_decode(codestream, numthreads=_threads_for(coding))
    except imagecodecs.Jpeg2kError as error:
        raise PictureError(f"the compressed picture is malformed ({error})") from error
    if coding.deep:
        return np.moveaxis(planes.reshape(coding.channels, coding.height, coding.width), 0, -1)
    return planes.reshape(coding.plane_shape)


def _threads_for(coding: Coding) -> int:
    return min(os.cpu_count() or 1, 1 + coding.height * coding.width // _PIXELS_PER_THREAD)


def _main_header(coding: Coding, quantisation: bytes, layer_count: int) -> bytes:
    """One tile, code blocks of 64 x 64, and no precincts of our own."""
    rows, columns, components = coding.plane_shape
    # No special abilities; then the size and offset of the picture, and of its tile.
    size = struct.pack(">H8IH", 0, columns, rows, 0, 0, columns, rows, 0, 0, components)
    sample_bits = 16 if coding.deep else 8
    size += bytes([sample_bits - 1, 1, 1]) * components  # none is subsampled
    style = struct.pack(">BBHB", 0, 0, layer_count, coding.mixes_colours)  # no options, and layer by layer
    style += bytes([coding.levels, 4, 4, 0, coding.reversible])  # 4 stands for a side of 2^(4 + 2)
    return _START.to_bytes(2) + _segment(_SIZE, size) + _segment(_CODING, style) + _segment(_QUANTISATION, quantisation)


def _segment(marker: int, body: bytes) -> bytes:
    return struct.pack(">HH", marker, 2 + len(body)) + body


def _split(codestream: bytes, layer_count: int) -> Layers:
    """Take apart what our own encoder wrote."""
    quantisation = listed = b""
    place = 2
    while (marker := int.from_bytes(codestream[place : place + 2])) != _DATA:
        stop = place + 2 + int.from_bytes(codestream[place + 2 : place + 4])
        if marker == _QUANTISATION:
            quantisation = codestream[place + 4 : stop]
        elif marker == _LENGTHS:
            listed += codestream[place + 5 : stop]
        place = stop

    lengths = []
    in_list = 0
    while found := read_varint(listed, in_list):
        length, in_list = found
        lengths.append(length)
    layer_lengths = np.reshape(lengths, (layer_count, -1)).sum(axis=1)
    bounds = place + 2 + np.cumsum([0, *layer_lengths])
    return Layers(quantisation, [codestream[start:stop] for start, stop in itertools.pairwise(bounds)])
