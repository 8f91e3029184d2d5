"""The segments that a JPEG file is made of."""

import re
from typing import NamedTuple

from erasure2d.pictures.picture import DamagedError

SCAN, END = 0xDA, 0xD9
PROGRESSIVE, ARITHMETIC = {0xC2, 0xCA}, {0xC9, 0xCA}
_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_MARKER = re.compile(rb"\xff[^\x00\x01\xd0-\xd7\xff]")  # restart markers lie within a scan


class Segment(NamedTuple):
    marker: int
    whole: bytes  # from the marker on; of a scan, with its coded data


def split(data: bytes) -> list[Segment]:
    """Up to the end marker. Without one, whatever follows the picture gives segments of nonsense."""
    segments, found = [], _MARKER.search(data, 2)
    while found and (marker := data[found.start() + 1]) != END:
        start, end = found.start(), found.end() + max(2, int.from_bytes(data[found.end() : found.end() + 2]))
        found = _MARKER.search(data, end)
        if marker == SCAN:
            end = found.start() if found else len(data)
        segments.append(Segment(marker, data[start:end]))
        if marker < 0xC0 or marker == 0xD8:  # no marker of this picture
            if any(segment.marker == SCAN for segment in segments):
                return segments
            segments.pop()
            found = _MARKER.search(data, start + 2)
    return [*segments, Segment(END, b"\xff\xd9")] if found else segments


def join(segments: list[Segment], tail: bytes = b"") -> bytes:
    return b"".join([b"\xff\xd8", *(segment.whole for segment in segments), tail])


def frame_of(segments: list[Segment]) -> Segment:
    """The segment that gives the size, the components and the kind of coding."""
    frame = next((segment for segment in segments if segment.marker in _FRAMES), None)
    if frame is None or len(frame.whole) < 10 or not any(segment.marker == SCAN for segment in segments):
        raise DamagedError("it ends within its header")
    return frame


def has_every_component(segments: list[Segment], frame: Segment) -> bool:
    scans = [whole for marker, whole in segments if marker == SCAN and len(whole) > 4]
    scanned = {component for scan in scans for component in scan[5 : 5 + 2 * scan[4] : 2]}
    return len(scanned) >= len(set(frame.whole[10::3]))


def last_scan(segments: list[Segment], frame: Segment) -> int | None:
    """The index of the scan that brings the last bit of every coefficient of every component, if there is one."""
    wanted = {(component, index) for component in frame.whole[10::3] for index in range(64)}
    for place, (marker, whole) in enumerate(segments):
        if marker == SCAN and len(whole) > 4 and len(whole) >= (end := 5 + 2 * whole[4]) + 3:
            first, last, low_bit = (
                (*whole[end : end + 2], whole[end + 2] & 15) if frame.marker in PROGRESSIVE else (0, 63, 0)
            )
            if low_bit == 0:
                wanted -= {(component, index) for component in whole[5:end:2] for index in range(first, last + 1)}
            if not wanted:
                return place
    return None
