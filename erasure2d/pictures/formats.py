"""Telling formats by their content. No other of Pillow's readers ever sees a file."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PIL import Image

from .errors import PictureError, check_size
from .readers.bmp import open_bmp
from .readers.conversion import Converted, converted
from .readers.heif import open_avif, open_heic
from .readers.jpeg import open_jpeg
from .readers.netpbm import open_netpbm
from .readers.pillow import open_gif, open_webp
from .readers.png import open_png
from .readers.stored import Header
from .readers.tiff import CAMERA_RAW, open_tiff

READERS: dict[str, Callable[[bytes], Header]] = {
    "PNG": open_png,
    "JPEG": open_jpeg,
    "WebP": open_webp,
    "GIF": open_gif,
    "BMP": open_bmp,
    "TIFF": open_tiff,
    "AVIF": open_avif,
    "HEIC": open_heic,
    "PBM": open_netpbm,
    "PGM": open_netpbm,
    "PPM": open_netpbm,
}

_RAW_STARTS = {  # other RAW files begin as any TIFF does
    "CR2": (b"II*\0\x10\0\0\0CR",),
    "CRW": (b"II\x1a\0\0\0HEAPCCDR",),
    "ORF": (b"IIRO", b"IIRS", b"MMOR"),
    "RAF": (b"FUJIFILMCCD-RAW",),
    "RW2": (b"IIU\0",),
}
_STARTS = {
    **_RAW_STARTS,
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
_BRANDS = {
    "CR3": {b"crx "},
    "AVIF": {b"avif", b"avis"},
    "HEIC": {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1"},
}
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
# How the decoders word it when a file may be sound, but uses something that they lack:
# "Unsupported BMP compression", "no decoding plugin installed", "requires the 'imagecodecs' package".
_UNSUPPORTED = re.compile(
    r"unsupported|not (yet )?(supported|implemented)|cannot handle|no decod|requires the", re.IGNORECASE
)


def read_header(data: bytes) -> Header:
    """Read what a file says of its size, without decoding a pixel."""
    kind = identify(data)
    with naming_the_cause(kind):
        header = READERS[kind](data)
    check_size(header.width, header.height)
    return header


def read_file(data: bytes) -> Converted:
    header = read_header(data)
    with naming_the_cause(identify(data)):
        return converted(header.decode())


@contextmanager
def naming_the_cause(kind: str) -> Iterator[None]:
    """Turns whatever a decoder raises into a PictureError."""
    try:
        yield
    except (Image.DecompressionBombError, MemoryError) as error:
        detail = str(error) or "out of memory"
        raise PictureError(f"the picture has too many pixels ({detail})") from error
    except Exception as error:  # decoders raise all kinds on broken files
        if type(error) is PictureError:  # a whole sentence already, unlike a DamagedError
            raise
        detail = " ".join(str(error).split()) or type(error).__name__
        if isinstance(error, NotImplementedError) or _UNSUPPORTED.search(detail):
            raise PictureError(f"this {kind} file uses something that cannot be read ({detail})") from error
        raise PictureError(f"the {kind} file is truncated or damaged ({detail})") from error


def identify(data: bytes) -> str:
    """The key in READERS for this file. Raises PictureError for any other."""
    if not data:
        raise PictureError("the file is empty")
    kind = _sniff(data[:1024])
    if kind in READERS:
        return kind
    if kind in (*_RAW_STARTS, "CR3"):
        raise PictureError(CAMERA_RAW)
    cause = f"{kind} is not a supported format" if kind else "the file is not a picture in a supported format"
    raise PictureError(f"{cause}; use one of {', '.join(READERS)}")


def extension_of(data: bytes) -> str:
    """Choose the extension for a file that came without a name.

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
