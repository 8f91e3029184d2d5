"""From a file to the pixels that a viewer would show."""

import io
import os
from typing import IO, Any

import numpy as np
from PIL import Image

from .errors import MAX_FILE_BYTES, PictureError, checked_array
from .formats import identify, read_file, read_header
from .picture import Picture, as_picture
from .readers.conversion import converted
from .readers.stored import Stored

# At its peak, reading holds so many copies of the decoded pixels: for a plain file, and for any other.
_COPIES = {
    "PNG": (1.2, 1.2),
    "JPEG": (2.2, 6),
    "WebP": (5, 5),
    "GIF": (2, 2),
    "BMP": (1.2, 3),
    "TIFF": (1.2, 6),
    "AVIF": (3.5, 3.5),
    "HEIC": (3, 3),
    "PBM": (3, 3),
    "PGM": (1.2, 16),
    "PPM": (1.2, 16),
}


def load_picture(
    path_or_file: str | os.PathLike[str] | IO[bytes] | bytes | bytearray | memoryview | Image.Image | np.ndarray,
) -> Picture:
    """Read a PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF, HEIC, PBM, PGM or PPM file, upright and at full size.

    Parameters
    ----------
    path_or_file : str, path, binary file, bytes, bytearray, memoryview, Pillow image or array
        The format is told by the content, not by the name. An open file is read from its start if it
        can seek, and is left open. A Pillow image is read as its file is, with any changes made since.
        An array of floats, bools or other integers is converted as those samples in a TIFF are.

    Returns
    -------
    Picture
        (height, width) for grey, else (height, width, channels) with 2 (grey, alpha), 3 (RGB) or 4 (RGBA)
        channels. It is uint8, or uint16 for deeper samples. Its `notes` say what was changed,
        such as frames that were left out.

    Raises
    ------
    PictureError
        If the path cannot be read, or the argument is of another kind; if the file is empty, damaged or
        in another format; or if it has more than 200 MB or 80 megapixels.

    Examples
    --------
    >>> from erasure2d.resources import TEST_CHART
    >>> load_picture(TEST_CHART).shape
    (512, 512, 3)
    """
    if isinstance(path_or_file, Image.Image):
        return as_picture(path_or_file)
    if isinstance(path_or_file, np.ndarray):
        return _from_array(path_or_file)
    return Picture(*read_file(_read(path_or_file)))


def memory_to_read(data: bytes) -> float:
    """The most bytes that `load_picture` will take. No pixel is decoded. Raises PictureError for a bad header."""
    header = read_header(data)
    if_plain, otherwise = _COPIES[identify(data)]
    copies = (if_plain if header.is_plain else otherwise) + header.is_turned
    return header.width * header.height * header.pixel_bytes * copies + len(data)


def _from_array(pixels: np.ndarray) -> Picture:
    samples = checked_array(pixels)
    if samples.dtype.kind not in "buif":
        raise PictureError(f"an array of {samples.dtype} is no picture: its samples must be real numbers or bools")
    notes = list(getattr(pixels, "notes", ()))
    return Picture(*converted(Stored(samples, notes, getattr(pixels, "icc_profile", None))))


def _read(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return _read(file)
        except OSError as error:
            raise PictureError(f"cannot read {os.fspath(source)!r}: {error.strerror}") from error
    if isinstance(source, bytes | bytearray | memoryview):
        _check_bytes(memoryview(source).nbytes)
        return bytes(source)
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise PictureError(f"expected a path, a file in binary mode, an image or an array, got {type(source).__name__}")
    if hasattr(source, "seekable") and source.seekable():
        _check_bytes(source.seek(0, os.SEEK_END))
        source.seek(0)
        return source.read()
    return _read(source.read(MAX_FILE_BYTES + 1))


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise PictureError(f"the file has {size:,} bytes, and the limit is {MAX_FILE_BYTES // 2**20} MB")
