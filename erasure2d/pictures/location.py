"""Whether a file tells where its picture was taken.

Pillow opens no camera's RAW file, and shows the metadata of only one picture in a file. But every format stores EXIF as
a small TIFF file and XMP as plain text. So we look for those in the bytes, and Pillow reads the tags.
"""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator

from PIL.ContainerIO import ContainerIO
from PIL.ExifTags import GPS, IFD
from PIL.TiffImagePlugin import ImageFileDirectory_v2

from .readers.png import TEXT_CHUNKS, chunks_of, read_by_pillow

_TIFF_STARTS = (re.compile(rb"II[*+]\0"), re.compile(rb"MM\0[*+]"))  # one search for both is many times slower
_RAW_STARTS = (b"IIRO", b"IIRS", b"MMOR", b"IIU\0")  # Olympus and Panasonic begin a TIFF file in their own ways
_CANON_GPS_BOX = b"CMT4"  # in a CR3 file, this box holds a TIFF file with the GPS tags alone
_COORDINATES = (GPS.GPSLatitude, GPS.GPSLongitude, GPS.GPSDestLatitude, GPS.GPSDestLongitude)
_LARGEST_VALUE = 2**16  # bytes, since a JPEG has no room for more
_XMP_NAMESPACE = b"rdf-syntax-ns#"
# A property is an attribute or an element: exif:GPSLatitude="48,8.2N", or <photoshop:City>Munich</photoshop:City>.
_XMP_COORDINATE = re.compile(rb""":G(?i:PS(?:Dest)?L(?:at|ong)itude)(?:\s*=\s*["']|(?:\s[^<>]*)?>)[-+0.,\s]*[1-9]""")
_XMP_PLACE_NAME = re.compile(rb""":(?:City|Location|Sublocation)(?:\s*=\s*["']|>)\s*[^\s<"']""")


def holds_location(data: bytes) -> bool:
    """Look in EXIF and XMP. Empty or zero coordinates, as a camera writes when it has no fix, are no location."""
    parts = [data, *_png_texts(data)] if data.startswith(b"\x89PNG") else [data]
    with warnings.catch_warnings(action="ignore"):  # Pillow warns of every damaged tag
        return any(_is_in_xmp(part) or _is_in_exif(part) for part in parts)


def _png_texts(data: bytes) -> Iterator[bytes]:
    """The file's texts, which may be compressed. ImageMagick writes EXIF and XMP as such texts, in hexadecimal."""
    for name, body in chunks_of(data):
        if name in TEXT_CHUNKS:
            for key, text in read_by_pillow(name, body).im_text.items():
                yield text.encode()
                if key.startswith("Raw profile type"):
                    with contextlib.suppress(ValueError):
                        yield bytes.fromhex(text.split("\n", 3)[-1])  # after an empty line, a name and a length


def _is_in_xmp(data: bytes) -> bool:
    return _XMP_NAMESPACE in data and bool(_XMP_COORDINATE.search(data) or _XMP_PLACE_NAME.search(data))


def _is_in_exif(data: bytes) -> bool:
    starts = [found.start() for pattern in _TIFF_STARTS for found in pattern.finditer(data)]
    if data.startswith(_RAW_STARTS):
        starts.append(0)
    for start in starts:
        with contextlib.suppress(Exception):  # other bytes may begin like TIFF by chance, and Pillow raises all kinds
            if any(map(_has_coordinates, _gps_directories(data, start))):
                return True
    return False


def _gps_directories(data: bytes, start: int) -> Iterator[ImageFileDirectory_v2]:
    tiff = _Tiff(data, start)
    for page in tiff.pages():
        if data.endswith(_CANON_GPS_BOX, 0, start):
            yield page
        elif IFD.GPSInfo in page:
            yield tiff.directory_at(page[IFD.GPSInfo])


def _has_coordinates(gps: ImageFileDirectory_v2) -> bool:
    values = [gps.get(tag, ()) for tag in _COORDINATES]
    numbers = [number for value in values for number in (value if isinstance(value, tuple) else [value])]
    return any(isinstance(number, str | bytes) or abs(float(number)) > 0 for number in numbers)  # 0/0 gives nan


class _Bytes(io.BytesIO):
    mode = "rb"  # ContainerIO asks for it


class _Tiff(ContainerIO[bytes]):
    """A TIFF file that begins at `start` within other bytes, which are not copied."""

    def __init__(self, data: bytes, start: int) -> None:
        super().__init__(_Bytes(data), start, len(data) - start)
        self._is_big = b"+" in data[start : start + 4]
        self._byte_order = data[start : start + 2]
        # Pillow knows few starts, so it gets a usual one, and is told the byte order apart from that.
        if self._is_big:
            self._header = b"II+\0" + data[start + 4 : start + 16]
        else:
            self._header = b"II*\0" + data[start + 4 : start + 8]

    def pages(self) -> Iterator[ImageFileDirectory_v2]:
        seen = {0}  # this offset follows the last page
        page = ImageFileDirectory_v2(self._header, self._byte_order)
        while page.next not in seen:
            seen.add(page.next)
            page = self.directory_at(page.next)
            yield page

    def directory_at(self, offset: int) -> ImageFileDirectory_v2:
        directory = ImageFileDirectory_v2(self._header, self._byte_order)
        self.seek(offset)
        directory.load(self)
        return directory

    def read(self, n: int = -1) -> bytes:
        """Pillow gives up at a tag that points past the end, which would hide the GPS tags after it. So it gets zeros.

        A BigTIFF does not, because its count of tags may be endless.
        """
        data = super().read(n)
        return data if self._is_big else data.ljust(min(n, _LARGEST_VALUE), b"\0")
