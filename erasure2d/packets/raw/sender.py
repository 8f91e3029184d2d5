"""A picture as self-describing packets."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import codec
from erasure2d.packets.checksums import identity_of, sealed
from erasure2d.pipeline import bitpacking
from erasure2d.pipeline.encoded import EncodedPicture
from erasure2d.pipeline.layout import Layout
from erasure2d.pipeline.limits import TooLargeError
from erasure2d.pipeline.steps import lay_out

from .code_names import name_of
from .header import HEADER_BYTES, MAX_PLACES, MAX_TILE, STREAM_BYTES, Header

_BATCH_BYTES = 1 << 20


def to_packets(
    picture: Any, code: codec.Code | None = None, tile: int | None = None, interleave: bool = True
) -> Iterator[bytes]:
    """The packets of a picture's raw pixels. A `Receiver` makes the picture from those that arrive.

    Parameters
    ----------
    picture : uint8 or uint16 array, (height, width) or (height, width, 1 to 4 channels)
        Only its pixels travel, without notes or colour profile.
    code : codec.Code, optional
        None takes `codec.default_code()`, of code rate 1/2. The header names our presets, and the codes of
        `codec.systematic_code` with a seed below 16. The receiver must be given any other.
    tile : int, optional
        The side of a tile in pixels. A packet holds one tile. None chooses by the picture's size.
    interleave : bool
        Whether a repair packet sums tiles that lie far apart. Longer bursts are then repaired, but holes close later.

    Returns
    -------
    iterator of bytes
        The packets, in sending order and all of one size. Header and checksum take 32 bytes of each.

    Raises
    ------
    PictureError
        If `picture` is no such array, or has more than 80 megapixels.
    TooLargeError
        If decoding could take more than 30 s or 4 GB, or the header has no room for so large a tile
        or so many packets.
    ValueError
        If `tile` is not a whole number from 1 up.
    TypeError
        If `code` is not a `codec.Code`.

    Examples
    --------
    >>> packets = list(to_packets(np.zeros((512, 512, 3), np.uint8)))
    >>> len(packets), len(packets[0])
    (8720, 224)
    """
    checked, layout = lay_out(picture, code, tile, interleave)
    header = _header_of(checked, layout)  # so errors come now, and not with the first packet
    return _packets(EncodedPicture(checked, layout), header)


def _header_of(picture: np.ndarray, layout: Layout) -> Header:
    tile = min(layout.tile, max(layout.shape[:2]))
    places = math.prod(layout.word_grid)
    if tile > MAX_TILE:
        raise TooLargeError(f"A packet's tile may have up to {MAX_TILE:,} px a side, not {tile:,}.")
    if places > MAX_PLACES:
        larger = math.ceil(layout.tile * places / MAX_PLACES)
        raise TooLargeError(f"A picture may have up to {MAX_PLACES:,} packets. Try a tile size of {larger} px.")
    family, parameters = name_of(layout.code)
    return Header(
        family=family,
        interleave=layout.interleave,
        deep=int(picture.itemsize == 2),
        channels=picture.shape[2] if picture.ndim == 3 else 0,
        height=picture.shape[0],
        width=picture.shape[1],
        tile=tile,
        bits=layout.code.bits,
        parameters=parameters,
        identity=identity_of(picture),
    )


def _packets(encoded: EncodedPicture, header: Header) -> Iterator[bytes]:
    layout = encoded.layout
    start = header.to_bytes()
    size = header.payload_bytes
    # A packet names its place in the code's order, counted row by row.
    all_places = np.arange(layout.sent.size).reshape(layout.word_grid)
    places = layout.to_sending_order(all_places)[layout.sent]
    symbols = encoded.word.reshape(-1, layout.lanes)
    batch_size = max(1, _BATCH_BYTES // size)
    for first in range(0, len(places), batch_size):
        batch = places[first : first + batch_size]
        payloads = bitpacking.to_bytes(symbols[batch], header.bits, size)
        for place, payload in zip(batch.tolist(), payloads, strict=True):
            yield sealed(start + place.to_bytes(HEADER_BYTES - STREAM_BYTES) + payload.tobytes())
