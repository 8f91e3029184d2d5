"""A source is a row of pieces, each after its length, and then zeros up to a whole packet."""

from collections.abc import Iterator, Sequence

import numpy as np

from erasure2d.pictures.varints import read_varint, varint


def joined_bytes(pieces: Sequence[bytes]) -> int:
    return sum(len(varint(len(piece))) + len(piece) for piece in pieces)


def join_pieces(pieces: Sequence[bytes], packets: int, payload_bytes: int) -> np.ndarray:
    """uint8 (packets, payload_bytes)."""
    source = np.zeros(packets * payload_bytes, np.uint8)
    place = 0
    for piece in pieces:
        for part in (varint(len(piece)), piece):
            source[place : place + len(part)] = np.frombuffer(part, np.uint8)
            place += len(part)
    return source.reshape(packets, payload_bytes)


def whole_pieces(packets: np.ndarray) -> Iterator[memoryview]:
    """The pieces that end within the first packets of a source, uint8 (count, payload bytes)."""
    data = packets.ravel().data
    place = 0
    while found := read_varint(data, place):
        length, start = found
        place = start + length
        if place > len(data):
            return
        yield data[start:place]
