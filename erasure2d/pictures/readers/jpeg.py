"""JPEG, also without its end marker, with broken metadata, or arithmetic-coded."""

import io

import numpy as np
from PIL import Image, JpegImagePlugin

from erasure2d.pictures.picture import DamagedError, Picture, PictureError
from erasure2d.pictures.room import before_decoding

from .jpeg_filler import load_and_verify, verified_rgb
from .jpeg_segments import (
    ARITHMETIC,
    END,
    END_BYTES,
    PROGRESSIVE,
    SCAN,
    Segment,
    frame_of,
    has_every_component,
    join,
    last_scan,
    split,
)
from .pillow import finish, frame_notes, from_image

_SEQUENTIAL = {0xC0, 0xC1}  # baseline and extended
_LOSSLESS = 0xC3
_READABLE = _SEQUENTIAL | {_LOSSLESS} | PROGRESSIVE | ARITHMETIC
_METADATA = {*range(0xE0, 0xF0), 0xFE}  # the segments of applications, and comments
_MORE_DATA = b"\xb5\x6e" * 32  # any bytes that are neither zeros nor a marker
_LACKS_SCANS = "The file ends without the scans that hold its finest detail, so it may be cut short."


def read_jpeg(data: bytes) -> Picture:
    segments = split(data)
    frame = frame_of(segments)
    _check_frame(frame)
    last = last_scan(segments, frame)
    is_ended = segments[-1].marker == END
    if last is None and not (is_ended and has_every_component(segments, frame)):
        raise DamagedError("it ends before its last scan")
    scan_notes = (_LACKS_SCANS,) if last is None else ()  # the standard allows that
    if is_ended and segments[-2].marker == SCAN:
        try:  # as it stands, so that further pictures in the file are noticed
            return _read_ended(data, segments, scan_notes)
        except PictureError:
            raise
        except Exception:  # the cause may be its metadata
            pass
    segments, notes = _without_broken_metadata(segments)
    last = last_scan(segments, frame)
    if last is None or (is_ended and last == len(segments) - 2):
        return _read_ended(join(segments), segments, notes + scan_notes)
    return _read_unended(segments[: last + 1], frame, notes)


def _open(data: bytes) -> Image.Image:
    image = JpegImagePlugin.jpeg_factory(io.BytesIO(data))
    image.decodermaxblock = len(data)  # the arithmetic decoder cannot pause for more input
    return image


def _check_frame(frame: Segment) -> None:
    depth = frame.whole[4]
    height = int.from_bytes(frame.whole[5:7])
    components = frame.whole[9]
    unreadable = (
        (frame.marker not in _READABLE, "is hierarchical, or both lossless and arithmetic-coded"),
        (depth != 8, f"has {depth}-bit samples"),
        (components not in (1, 3, 4), f"has {components} colour components"),
        (height == 0, "gives its height only after its pixels"),
    )
    for applies, cause in unreadable:
        if applies:
            raise PictureError(f"this JPEG {cause}, which cannot be read; save it as PNG")


def _without_broken_metadata(segments: list[Segment]) -> tuple[list[Segment], tuple[str, ...]]:
    """Leave out each kind of metadata that Pillow cannot open the file with."""
    first_scan = next(index for index, segment in enumerate(segments) if segment.marker == SCAN)
    header = segments[: first_scan + 1]
    broken = set()
    for marker in _METADATA & {segment.marker for segment in header}:
        other_metadata = _METADATA - {marker}
        try:
            _open(join([segment for segment in header if segment.marker not in other_metadata]))
        except Exception:
            broken.add(marker)
    notes = ("Some metadata is damaged, and was left out.",) if broken else ()
    return [segment for segment in segments if segment.marker not in broken], notes


def _read_ended(data: bytes, segments: list[Segment], notes: tuple[str, ...]) -> Picture:
    image = _open(data)
    frame = frame_of(segments)
    has_one_scan = frame.marker not in PROGRESSIVE and sum(segment.marker == SCAN for segment in segments) == 1
    is_plain = has_one_scan and frame.marker not in ARITHMETIC and image.mode != "CMYK"
    is_as_from_a_camera = has_one_scan and frame.marker in _SEQUENTIAL and image.mode == "RGB"
    two_copies = 6.5 if is_as_from_a_camera else 8.5  # bytes for a pixel: Pillow pads each to four
    before_decoding(*image.size, two_copies if is_plain else 24)  # with several scans, their coefficients too
    if is_as_from_a_camera and (pixels := verified_rgb(data, segments, *image.size)) is not None:
        return finish(image, pixels, 8, [*frame_notes(image), *notes])
    if not load_and_verify(image, segments):
        raise DamagedError("its coded pixels end too soon")
    return from_image(image, notes=notes)


def _read_unended(segments: list[Segment], frame: Segment, notes: tuple[str, ...]) -> Picture:
    """The last scan is complete if what follows it makes no difference to any pixel."""
    picture = _read_ended(join(segments, END_BYTES), segments, notes)
    if frame.marker not in ARITHMETIC:
        return picture
    # This coder leaves out final zeros, so only the end marker tells a whole file from one that lacks a few bytes.
    followed_by_more = from_image(_open(join(segments, _MORE_DATA + END_BYTES)))
    if not np.array_equal(picture, followed_by_more):
        raise PictureError("this arithmetic-coded JPEG has no end marker, so its last pixels cannot be trusted")
    return picture
