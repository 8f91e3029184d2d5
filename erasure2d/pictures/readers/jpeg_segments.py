"""The segments that a JPEG file is made of."""

import itertools
import re
from typing import NamedTuple

from erasure2d.pictures.picture import DamagedError

# A marker is the byte after a 0xFF.
_START, END, SCAN = 0xD8, 0xD9, 0xDA
_LOWEST_MARKER = 0xC0
END_BYTES = bytes([0xFF, END])
# The marker of the frame tells the kind of coding.
PROGRESSIVE = {0xC2, 0xCA}
ARITHMETIC = {0xC9, 0xCA}
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
# Such as FF DA. Not FF 00, which is a 0xFF in coded data, nor the restart markers FF D0 to FF D7 within a scan.
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")
_COEFFICIENTS = 64  # of a block of 8 x 8 pixels


class Segment(NamedTuple):
    marker: int
    whole: bytes  # from the marker on; of a scan, with its coded data


def split(data: bytes) -> list[Segment]:
    """Up to the end marker. Without one, whatever follows the picture gives segments of nonsense."""
    segments: list[Segment] = []
    found = _MARKER.search(data, 2)
    while found:
        start = found.start()
        marker = data[start + 1]
        if marker == END:
            return [*segments, Segment(END, END_BYTES)]
        length = int.from_bytes(data[start + 2 : start + 4])  # it counts its own two bytes, but not the marker's
        end = start + 2 + max(2, length)
        found = _MARKER.search(data, end)
        if marker == SCAN:  # its coded data runs up to the next marker
            end = found.start() if found else len(data)
        segments.append(Segment(marker, data[start:end]))
        if marker < _LOWEST_MARKER or marker == _START:  # no marker of this picture
            if any(segment.marker == SCAN for segment in segments):
                return segments
            segments.pop()
            found = _MARKER.search(data, start + 2)
    return segments


def join(segments: list[Segment], tail: bytes = b"") -> bytes:
    return b"".join([bytes([0xFF, _START]), *(segment.whole for segment in segments), tail])


def frame_of(segments: list[Segment]) -> Segment:
    """The segment that gives the size, the components and the kind of coding."""
    frame = next((segment for segment in segments if segment.marker in _FRAMES), None)
    if frame is None or len(frame.whole) < 10 or not any(segment.marker == SCAN for segment in segments):
        raise DamagedError("it ends within its header")
    return frame


def has_every_component(segments: list[Segment], frame: Segment) -> bool:
    scans = [whole for marker, whole in segments if marker == SCAN and len(whole) > 4]
    scanned = {component for scan in scans for component in _scan_components(scan)}
    return len(scanned) >= len(_frame_components(frame))


def last_scan(segments: list[Segment], frame: Segment) -> int | None:
    """The index of the scan that brings the last bit of every coefficient of every component, if there is one."""
    wanted = set(itertools.product(_frame_components(frame), range(_COEFFICIENTS)))
    for place, (marker, whole) in enumerate(segments):
        if marker != SCAN or len(whole) <= 4:
            continue
        after_components = _end_of_components(whole)
        selection = whole[after_components : after_components + 3]
        if len(selection) < 3:  # cut off
            continue
        if frame.marker in PROGRESSIVE:
            first, last, bits = selection
            coefficients = range(first, last + 1)
            lowest_bit = bits & 0x0F
        else:
            coefficients = range(_COEFFICIENTS)
            lowest_bit = 0
        if lowest_bit == 0:
            wanted -= set(itertools.product(_scan_components(whole), coefficients))
        if not wanted:
            return place
    return None


def _frame_components(frame: Segment) -> set[int]:
    """From byte 10 on, a frame has three bytes for each component. The first is its number."""
    return set(frame.whole[10::3])


def _scan_components(scan: bytes) -> bytes:
    """From byte 5 on, a scan has two bytes for each component. The first is its number."""
    return scan[5 : _end_of_components(scan) : 2]


def _end_of_components(scan: bytes) -> int:
    count = scan[4]
    return 5 + 2 * count
