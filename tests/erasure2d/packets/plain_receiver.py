"""A receiver of version 2 as docs/formats.md describes it, with galois and Pillow and none of our code."""

import hashlib
import io
import itertools
import math
import struct
import zlib

import galois
import numpy as np
from PIL import Image

FIELD = galois.GF(2**8, irreducible_poly=0x11D)


def place_of(packet):
    return int.from_bytes(packet[:16]) % 2**36


def source_of(packets):
    """The source's bytes before its first unknown packet."""
    assert all(zlib.crc32(packet[:-4]).to_bytes(4, "little") == packet[-4:] for packet in packets)
    (header,) = {f"{int.from_bytes(packet[:16]):0128b}"[:92] for packet in packets}
    bounds = itertools.pairwise(itertools.accumulate([0, 24, 16, 2, 18, 32]))
    start, size, kind, last, identity = (int(header[first:stop], 2) for first, stop in bounds)
    assert (start, size) == (0xE2D202, len(packets[0]))

    count = last + 1
    side = math.ceil(math.sqrt(count))
    columns = min(math.ceil(side / 2) if kind else side, 64)
    equations = [equation(place_of(packet), count, columns) + list(packet[16:-4]) for packet in packets]
    known = []
    for number, row in enumerate(np.array(FIELD(equations).row_reduce(ncols=count))):
        if np.flatnonzero(row[:count]).tolist() != [number]:
            break
        known.append(row[count:].tobytes())
    source = b"".join(known)
    if len(known) == count:
        assert int.from_bytes(hashlib.sha256(source).digest()[:4]) == identity
    return source


def equation(place, count, columns):
    """The factor of each source packet in the payload at this place."""
    component, cell = divmod(place, math.ceil(count / columns) * columns)
    if component == 0:
        return [int(number == cell) for number in range(count)]
    i, j = divmod(cell, columns)
    draws = hashlib.shake_128(f"repair {component}".encode()).digest(169)
    factors = [0] * count
    for a, b in np.ndindex(13, 13):
        if a <= i and b <= j and (number := (i - a) * columns + j - b) < count:
            factors[number] = 1 + draws[13 * a + b] % 255
    return factors


def pieces_of(source):
    pieces, length, place = [], 0, 0
    while place < len(source):
        byte, place = source[place], place + 1
        length = 128 * length + byte % 128
        if byte < 128 and place + length <= len(source):
            pieces.append(source[place : place + length])
        if byte < 128:
            length, place = 0, place + length
    return pieces


def codestream_of(pieces):
    facts, steps, _, *rest = pieces
    layers = list(itertools.takewhile(len, rest))[:64]
    height, width, channels, deep, halvings, levels = struct.unpack(">IIBBBB", facts[:12])
    h, w, m = math.ceil(height / 2**halvings), math.ceil(width / 2**halvings), max(channels, 1)
    rows, components = (m * h, 1) if deep else (h, m)
    data, lossless = b"".join(layers), len(facts) == 18
    assert len(steps) == (3 * levels + 2 if lossless else 6 * levels + 3)
    size = f"{w:08x} {rows:08x} {0:016x}"
    return bytes.fromhex(
        f"ff4f ff51 {38 + 3 * components:04x} 0000 {size} {size} {components:04x}"
        f"{('0f0101' if deep else '070101') * components}"
        f"ff52 000c 00 00 {len(layers):04x} {components == 3:02x} {levels:02x} 04 04 00 {lossless:02x}"
        f"ff5c {2 + len(steps):04x} {steps.hex()}"
        f"ff90 000a 0000 {14 + len(data):08x} 00 01 ff93 {data.hex()} ffd9"
    )


def picture_of(pieces):
    height, width, channels, deep = struct.unpack(">IIBB", pieces[0][:10])
    image = Image.open(io.BytesIO(codestream_of(pieces)))
    planes = map(Image.fromarray, np.split(np.asarray(image), max(channels, 1))) if deep else image.split()
    pixels = np.dstack([np.asarray(plane.resize((width, height), Image.Resampling.LANCZOS)) for plane in planes])
    return pixels if channels else pixels[..., 0]
