"""Telling formats by their content. No other of Pillow's readers ever sees a file."""

import re
from collections.abc import Callable

from .picture import Picture, PictureError
from .readers.bmp import read_bmp
from .readers.heif import read_avif, read_heic
from .readers.jpeg import read_jpeg
from .readers.netpbm import read_netpbm
from .readers.pillow import read_gif, read_webp
from .readers.png import read_png
from .readers.tiff import read_tiff

READERS: dict[str, Callable[[bytes], Picture]] = {
    "PNG": read_png,
    "JPEG": read_jpeg,
    "WebP": read_webp,
    "GIF": read_gif,
    "BMP": read_bmp,
    "TIFF": read_tiff,
    "AVIF": read_avif,
    "HEIC": read_heic,
    "PBM": read_netpbm,
    "PGM": read_netpbm,
    "PPM": read_netpbm,
}

_STARTS = {
    "PNG": (b"\x89PNG",),
    "JPEG": (b"\xff\xd8\xff",),
    "GIF": (b"GIF87a", b"GIF89a"),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "PDF": (b"%PDF",),
    "PostScript": (b"%!PS",),
    "Photoshop": (b"8BPS",),
    "JPEG XL": (b"\xff\x0a", b"\0\0\0\x0cJXL "),
    "JPEG 2000": (b"\0\0\0\x0cjP  ", b"\xff\x4f\xff\x51"),
    "PAM": (b"P7\n",),
    "PFM": (b"PF\n", b"Pf\n"),
    "ZIP": (b"PK\x03\x04",),
}
# P1 to P6, then spaces or comments, then the width: b"P6\n# made by GIMP\n640"
_NETPBM_START = re.compile(rb"P[1-6](\s|#[^\r\n]*+)++(\d|$)")
_BRANDS = {"AVIF": {b"avif", b"avis"}, "HEIC": {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1"}}
_EXTENSIONS = {  # where they are not the format's name
    "": ".bin",
    "JPEG": ".jpg",
    "JPEG 2000": ".jp2",
    "JPEG XL": ".jxl",
    "Photoshop": ".psd",
    "PostScript": ".ps",
    "TIFF": ".tif",
    "video": ".mp4",
}


def identify(data: bytes) -> str:
    """The key in READERS for this file. Raises PictureError for any other."""
    if not data:
        raise PictureError("the file is empty")
    kind = _sniff(data[:1024])
    if kind in READERS:
        return kind
    cause = f"{kind} is not a supported format" if kind else "the file is not a picture in a supported format"
    raise PictureError(f"{cause}; use one of {', '.join(READERS)}")


def extension_of(data: bytes) -> str:
    """For a file that came without a name.

    >>> extension_of(b"\\xff\\xd8\\xff\\xe0"), extension_of(b"anything")
    ('.jpg', '.bin')
    """
    kind = _sniff(data[:1024])
    return _EXTENSIONS.get(kind, f".{kind.lower()}")


def _sniff(head: bytes) -> str:
    for kind, starts in _STARTS.items():
        if head.startswith(starts):
            return kind
    if head.startswith(b"BM") and head[15:18] == bytes(3):  # the size of its second header is small
        return "BMP"
    if _NETPBM_START.match(head):
        return ("PBM", "PGM", "PPM")[(head[1] - ord("1")) % 3]
    if head.startswith(b"RIFF") and head[8:12] == b"WEBP":
        return "WebP"
    if head[4:8] == b"ftyp":  # a box that starts with its size, and lists brands of four letters
        box_end = min(int.from_bytes(head[:4]), len(head))
        brands = {head[start : start + 4] for start in range(8, box_end, 4)}
        return next((kind for kind, known in _BRANDS.items() if brands & known), "video")
    return "SVG" if b"<svg" in head else ""
