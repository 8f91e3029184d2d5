"""PBM, PGM and PPM, plain and raw, at any maxval. Pillow would go through most of them sample by sample."""

import re

import numpy as np

from erasure2d.pictures.picture import DamagedError, Picture, to_8_bits
from erasure2d.pictures.room import before_decoding

from .conversion import FIRST_FRAME, reduced_note, to_full_range

# A header is a kind, a width, a height and, but for a bitmap, the largest value: b"P6\n# a comment\n640 480\n255\n"
_COMMENT = rb"#[^\r\n]*+"
_NUMBER = rb"(?:\s|" + _COMMENT + rb")++(\d{1,10}+)"  # with the spaces and comments before it
_NEXT_PICTURE = re.compile(rb"\s*P[1-6]\s")
_BITMAP, _GREY, _COLOUR = 0, 1, 2  # P1 to P3 are these kinds as plain text, and P4 to P6 as raw bytes


def read_netpbm(data: bytes) -> Picture:
    is_raw, kind = divmod(data[1] - ord("1"), 3)
    is_bitmap = kind == _BITMAP
    channels = 3 if kind == _COLOUR else 1
    number_count = 2 if is_bitmap else 3
    header = re.match(rb"P." + _NUMBER * number_count + rb"(?:" + _COMMENT + rb")?" + _last_space(data), data)
    if header is None:
        raise DamagedError("its header is incomplete")
    width = int(header[1])
    height = int(header[2])
    peak = 1 if is_bitmap else int(header[3])
    if min(width, height, peak) < 1 or peak > 65535:
        raise DamagedError(f"its header says {width} x {height} pixels with values up to {peak}")
    before_decoding(width, height, channels * (1 if is_raw and peak == 255 else 20))

    body = data[header.end() :]
    count = width * height * channels
    if not is_raw:
        samples, rest = _plain(body, is_bitmap)
    elif is_bitmap:
        rows, rest = _raw(body, np.dtype(np.uint8), -(-width // 8) * height)
        samples = np.unpackbits(rows.reshape(height, -1), axis=1, count=width).ravel()
    else:
        samples, rest = _raw(body, np.dtype(np.uint8 if peak < 256 else ">u2"), count)
    if len(samples) < count:
        raise DamagedError(f"it holds {len(samples):,} of {count:,} samples")
    shape = (height, width, 3) if kind == _COLOUR else (height, width)
    samples = samples[:count].reshape(shape)
    if samples.max() > peak:
        raise DamagedError(f"it holds the value {samples.max()}, above its maxval of {peak}")

    pixels = to_full_range(1 - samples if is_bitmap else samples, peak)  # in a bitmap, 1 is black
    notes = [FIRST_FRAME] if _NEXT_PICTURE.match(rest) else []
    if peak not in (1, 255, 65535):
        notes.append(f"Samples from 0 to {peak} were scaled to the full range.")
    if channels > 1 and peak > 255:
        pixels = to_8_bits(pixels)
        notes.append(reduced_note(peak.bit_length()))
    return Picture(pixels, tuple(notes))


def _last_space(data: bytes) -> bytes:
    """One character ends the header, unless its lines end in CR LF."""
    return rb"(?:\r\n|\s)" if data[2:4] == b"\r\n" else rb"\s"


def _plain(body: bytes, is_bitmap: bool) -> tuple[np.ndarray, bytes]:
    """The numbers up to the first thing that is none, and what follows them."""
    text = re.sub(_COMMENT, b" ", body)
    other = re.search(rb"[^\d\s]", text)
    numbers, rest = (text[: other.start()], text[other.start() :]) if other else (text, b"")
    if is_bitmap:  # its digits need no space between them
        return np.frombuffer(numbers.translate(None, b" \t\n\r\v\f"), np.uint8) - ord("0"), rest
    return np.fromstring(numbers.strip(), np.int64, sep=" "), rest


def _raw(body: bytes, dtype: np.dtype, count: int) -> tuple[np.ndarray, bytes]:
    if len(body) < count * dtype.itemsize:
        raise DamagedError(f"it holds {len(body):,} of {count * dtype.itemsize:,} bytes of pixels")
    return np.frombuffer(body, dtype, count).copy(), body[count * dtype.itemsize :]
