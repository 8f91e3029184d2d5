"""A picture as self-describing packets."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import codec
from erasure2d.link import bitpacking
from erasure2d.link.layout import Layout
from erasure2d.link.limits import TooLargeError
from erasure2d.link.transmission import EncodedPicture, lay_out

from .code_names import name_of
from .header import HEADER_BYTES, MAX_PLACES, MAX_TILE, STREAM_BYTES, Header, identity_of, sealed

_BATCH_BYTES = 1 << 20


def to_packets(
    picture: Any, code: codec.Code | None = None, tile: int | None = None, interleave: bool = True
) -> Iterator[bytes]:
    """The packets of a picture, in sending order. The arguments are as for `transmit`, and a Receiver takes them back.

    >>> packets = list(to_packets(np.zeros((512, 512, 3), np.uint8)))
    >>> len(packets), len(packets[0])
    (8720, 224)
    """
    checked, layout = lay_out(picture, code, tile, interleave)
    header = _header_of(checked, layout)  # before the first packet is asked for, so that errors come at once
    return _packets(EncodedPicture(checked, layout), header)


def _header_of(picture: np.ndarray, layout: Layout) -> Header:
    tile, places = min(layout.tile, max(layout.shape[:2])), math.prod(layout.word_grid)
    if tile > MAX_TILE:
        raise TooLargeError(f"A packet's tile may have up to {MAX_TILE:,} px a side, not {tile:,}.")
    if places > MAX_PLACES:
        larger = math.ceil(layout.tile * places / MAX_PLACES)
        raise TooLargeError(f"A picture may have up to {MAX_PLACES:,} packets. Try a tile size of {larger} px.")
    (family, parameters), (height, width, channels) = name_of(layout.code), (*layout.shape, 0)[:3]
    deep = layout.dtype.itemsize - 1
    return Header(
        family,
        layout.interleave,
        deep,
        channels,
        height,
        width,
        tile,
        layout.code.bits,
        parameters,
        identity_of(picture),
    )


def _packets(encoded: EncodedPicture, header: Header) -> Iterator[bytes]:
    layout, start, size = encoded.layout, header.to_bytes(), header.payload_bytes
    places = layout.to_sending_order(np.arange(layout.sent.size).reshape(layout.word_grid))[layout.sent]
    symbols, step = encoded.word.reshape(-1, layout.lanes), max(1, _BATCH_BYTES // size)
    for first in range(0, len(places), step):
        batch = places[first : first + step]
        for place, payload in zip(batch.tolist(), bitpacking.to_bytes(symbols[batch], header.bits, size), strict=True):
            yield sealed(start + place.to_bytes(HEADER_BYTES - STREAM_BYTES) + payload.tobytes())
