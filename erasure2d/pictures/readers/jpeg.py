"""JPEG. imagecodecs decodes it, and Pillow reads its metadata.

Where the coded data ends too soon, the decoder fills in the rest and says nothing. In an ordinary file, that leaves
the last pixel mid-grey. Wherever there is such a doubt, we decode again with noise after the coded data. The decoder
skips the noise after whole data, but turns it into pixels after data that was cut short.
"""

import io
import random
import re
from collections.abc import Iterator
from typing import NamedTuple

import imagecodecs
import numpy as np
from PIL import Image, JpegImagePlugin

from erasure2d.pictures.errors import DamagedError

from .pillow import frame_notes, orientation_of
from .stored import Header, Stored

# A marker is the byte after a 0xFF. The marker of the frame tells the kind of coding.
_SCAN, _END, _FIRST_RESTART = 0xDA, 0xD9, 0xD0
_SEQUENTIAL, _PROGRESSIVE, _LOSSLESS, _ARITHMETIC = {0xC0, 0xC1}, {0xC2, 0xCA}, {0xC3}, {0xC9, 0xCA}
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
# Not FF 00, which is a 0xFF in coded data, nor the restart markers FF D0 to FF D7 within a scan.
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")
_RESTART = re.compile(rb"\xff[\xd0-\xd7]")
_END_BYTES = bytes([0xFF, _END])
_NOISE = random.Random(0).randbytes(64).replace(b"\xff", b"\x7f")  # 0xFF would start a marker
_COLOUR_SPACES = {"L": "GRAYSCALE", "RGB": "RGB", "CMYK": "CMYK"}


class _Segment(NamedTuple):
    marker: int
    start: int
    end: int  # of a scan, after its coded data


def open_jpeg(data: bytes) -> Header:
    segments = list(_segments(data))
    frame = next((segment for segment in segments if segment.marker in _FRAMES), None)
    scans = [segment for segment in segments if segment.marker == _SCAN]
    if frame is None or not scans:
        raise DamagedError("it ends within its header")
    _check_frame(data[frame.start : frame.end])
    notes: list[str] = []
    image = JpegImagePlugin.jpeg_factory(io.BytesIO(data))
    channels = len(image.getbands())
    orientation = orientation_of(image, notes)
    notes += frame_notes(image)

    last = _last_scan(data, frame, scans, channels)
    if last is None and segments[-1].marker == _END and frame.marker in _PROGRESSIVE:  # the standard allows that
        notes.append("The file ends without the scans that hold its finest detail, so it may be cut short.")
        last = scans[-1]
    if last is None:
        raise DamagedError("it ends before its last scan")
    is_ended = data.startswith(_END_BYTES, last.end)
    if frame.marker in _ARITHMETIC and not is_ended:  # this coder leaves out final zeros, so noise tells nothing
        raise NotImplementedError("arithmetic coding without an end marker")
    is_ordinary = is_ended and frame.marker in _SEQUENTIAL and last == scans[0] and image.mode != "CMYK"

    def pixels_with(tail: bytes) -> np.ndarray:
        file = data[: last.end].rstrip(b"\xff") + tail + _END_BYTES if tail or not is_ended else data
        return imagecodecs.jpeg8_decode(file, outcolorspace=_COLOUR_SPACES[image.mode])

    def decode() -> Stored:
        pixels = pixels_with(b"")
        is_in_doubt = frame.marker not in _ARITHMETIC and (not is_ordinary or _ends_mid_grey(pixels))
        if is_in_doubt:
            # The data may have been cut just before a restart marker, so the noise holds the next one.
            restart = _FIRST_RESTART + len(_RESTART.findall(data, last.start, last.end)) % 8
            with_noise = pixels_with(_NOISE + bytes([0xFF, restart]) + _NOISE)
            if not all(map(np.array_equal, pixels, with_noise)):
                raise DamagedError("its coded pixels end too soon")
        is_cmyk = image.mode == "CMYK"  # which is stored inverted
        return Stored(pixels, notes, image.info.get("icc_profile"), orientation, is_inverted=is_cmyk, is_cmyk=is_cmyk)

    return Header(*image.size, channels, decode, is_plain=is_ordinary)


def _segments(data: bytes) -> Iterator[_Segment]:
    """Yield the segments up to the end marker. Without one, whatever follows the picture gives nonsense."""
    found = _MARKER.search(data, 2)
    while found:
        start = found.start()
        marker = data[start + 1]
        end = start + 2 + int.from_bytes(data[start + 2 : start + 4])  # the length does not count the marker
        found = None if marker == _END else _MARKER.search(data, end)
        if marker == _SCAN:
            end = found.start() if found else len(data)
        yield _Segment(marker, start, end)


def _check_frame(frame: bytes) -> None:
    if frame[1] not in _SEQUENTIAL | _PROGRESSIVE | _LOSSLESS | _ARITHMETIC:
        raise NotImplementedError("hierarchical or lossless arithmetic coding")
    if frame[4] != 8 or frame[9] not in (1, 3, 4):
        raise NotImplementedError(f"{frame[9]} colour components of {frame[4]}-bit samples")
    if not any(frame[5:7]):
        raise NotImplementedError("a height that follows the pixels")


def _last_scan(data: bytes, frame: _Segment, scans: list[_Segment], channels: int) -> _Segment | None:
    """The scan that brings the last bit of all 64 coefficients of every component, if there is one."""
    lacking = 64 * channels
    for scan in scans:
        components = data[scan.start + 4]
        selection_at = scan.start + 5 + 2 * components
        first, last, bits = data[selection_at : selection_at + 3] if frame.marker in _PROGRESSIVE else (0, 63, 0)
        if bits & 0x0F == 0:  # the lowest bit that this scan brings
            lacking -= components * (last - first + 1)
        if lacking <= 0:
            return scan
    return None


def _ends_mid_grey(pixels: np.ndarray) -> bool:
    brightness = np.asarray(Image.fromarray(pixels[-1:, -1:]).convert("L")).item()
    return abs(brightness - 128) <= 2
