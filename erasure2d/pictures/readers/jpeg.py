"""JPEG, also without its end marker, with broken metadata, or arithmetic-coded."""

import contextlib
import io
import re
from typing import NamedTuple

import numpy as np
from PIL import Image, JpegImagePlugin

from erasure2d.pictures.picture import DamagedError, Picture, PictureError

from .pillow import from_image

_SCAN, _END, _FIRST_RESTART = 0xDA, 0xD9, 0xD0
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_PROGRESSIVE, _ARITHMETIC = {0xC2, 0xCA}, {0xC9, 0xCA}
_READABLE = {0xC0, 0xC1, 0xC3} | _PROGRESSIVE | _ARITHMETIC
_METADATA = {*range(0xE0, 0xF0), 0xFE}
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")  # restart markers lie within a scan
_RESTART = re.compile(rb"\xff[\xd0-\xd7]")
_FILLERS = (b"\x00" * 64, b"\xb5\x6e" * 32)


class _Segment(NamedTuple):
    marker: int
    whole: bytes  # from the marker on; of a scan, with its coded data


def read_jpeg(data: bytes) -> Picture:
    segments = _segments(data)
    frame = next((segment for segment in segments if segment.marker in _FRAMES), None)
    if frame is None or len(frame.whole) < 10 or not any(segment.marker == _SCAN for segment in segments):
        raise DamagedError("it ends within its header")
    _check_frame(frame)
    if [segment.marker for segment in segments[-2:]] == [_SCAN, _END]:
        with contextlib.suppress(Exception):  # as it stands, so that further pictures in the file are noticed
            return from_image(_open(data))
    segments, notes = _without_broken_metadata(segments)
    last = _last_scan(segments, frame)
    if segments[-1].marker == _END and last in (None, len(segments) - 2):
        return from_image(_open(_join(segments)), notes=notes)
    if last is None:
        raise DamagedError("it ends before its last scan")
    return _read_unended(segments[: last + 1], frame, notes)


def _open(data: bytes) -> Image.Image:
    image = JpegImagePlugin.jpeg_factory(io.BytesIO(data))
    image.decodermaxblock = len(data)  # the arithmetic decoder cannot pause for more input
    return image


def _segments(data: bytes) -> list[_Segment]:
    """Up to the end marker. Without one, whatever follows the picture gives segments of nonsense."""
    segments, found = [], _MARKER.search(data, 2)
    while found and (marker := data[found.start() + 1]) != _END:
        start, end = found.start(), found.end() + max(2, int.from_bytes(data[found.end() : found.end() + 2]))
        found = _MARKER.search(data, end)
        if marker == _SCAN:
            end = found.start() if found else len(data)
        segments.append(_Segment(marker, data[start:end]))
        if marker < 0xC0 or marker == 0xD8:  # no marker of this picture
            if any(segment.marker == _SCAN for segment in segments):
                return segments
            segments.pop()
            found = _MARKER.search(data, start + 2)
    return [*segments, _Segment(_END, b"\xff\xd9")] if found else segments


def _join(segments: list[_Segment], tail: bytes = b"") -> bytes:
    return b"".join([b"\xff\xd8", *(segment.whole for segment in segments), tail])


def _check_frame(frame: _Segment) -> None:
    depth, height, components = frame.whole[4], int.from_bytes(frame.whole[5:7]), frame.whole[9]
    unreadable = (
        (frame.marker not in _READABLE, "is hierarchical, or both lossless and arithmetic-coded"),
        (depth != 8, f"has {depth}-bit samples"),
        (components not in (1, 3, 4), f"has {components} colour components"),
        (height == 0, "gives its height only after its pixels"),
    )
    for applies, cause in unreadable:
        if applies:
            raise PictureError(f"this JPEG {cause}, which cannot be read; save it as PNG")


def _without_broken_metadata(segments: list[_Segment]) -> tuple[list[_Segment], tuple[str, ...]]:
    """Leave out each kind of metadata that Pillow cannot open the file with."""
    header = segments[: next(index for index, segment in enumerate(segments) if segment.marker == _SCAN) + 1]
    broken = set()
    for marker in _METADATA & {segment.marker for segment in header}:
        try:
            _open(_join([segment for segment in header if segment.marker not in _METADATA - {marker}]))
        except Exception:
            broken.add(marker)
    notes = ("Some metadata is damaged, and was left out.",) if broken else ()
    return [segment for segment in segments if segment.marker not in broken], notes


def _last_scan(segments: list[_Segment], frame: _Segment) -> int | None:
    """The index of the scan that brings the last bit of every coefficient of every component, if there is one."""
    wanted = {(component, index) for component in frame.whole[10::3] for index in range(64)}
    for place, (marker, whole) in enumerate(segments):
        if marker == _SCAN and len(whole) > 4 and len(whole) >= (end := 5 + 2 * whole[4]) + 3:
            first, last, low_bit = (
                (*whole[end : end + 2], whole[end + 2] & 15) if frame.marker in _PROGRESSIVE else (0, 63, 0)
            )
            if low_bit == 0:
                wanted -= {(component, index) for component in whole[5:end:2] for index in range(first, last + 1)}
            if not wanted:
                return place
    return None


def _read_unended(segments: list[_Segment], frame: _Segment, notes: tuple[str, ...]) -> Picture:
    """The last scan is complete if what follows it makes no difference to any pixel."""
    restart = bytes([0xFF, _FIRST_RESTART + len(_RESTART.findall(segments[-1].whole)) % 8])
    segments = [*segments[:-1], _Segment(_SCAN, segments[-1].whole.rstrip(b"\xff"))]
    one, other = (
        from_image(_open(_join(segments, filler + restart + filler + b"\xff\xd9")), notes=notes) for filler in _FILLERS
    )
    if np.array_equal(one, other):
        return one
    if frame.marker in _ARITHMETIC:  # its coder leaves out final zeros, so a whole file may depend on the filler too
        raise PictureError("this arithmetic-coded JPEG has no end marker, so its last pixels cannot be trusted")
    raise DamagedError("its coded pixels end too soon")
