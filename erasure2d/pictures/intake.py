"""From a file to the pixels that a viewer would show."""

import io
import os
import re
from typing import IO, Any

from PIL import Image

from .formats import READERS, identify
from .picture import MAX_FILE_BYTES, Picture, PictureError
from .room import RoomNeeded, is_only_asking

_COPIES_OF_THE_FILE = 4  # as when a JPEG is split up, and joined again with filler
_FEWER_COPIES = {"TIFF": 1, "GIF": 2}
# How the decoders word it when a file may be sound, but uses something that they lack:
# "Unsupported BMP compression", "no decoding plugin installed", "requires the 'imagecodecs' package".
_UNSUPPORTED = re.compile(
    r"unsupported|not (yet )?(supported|implemented)|cannot handle|no decod|requires the", re.IGNORECASE
)


def load_picture(path_or_file: str | os.PathLike[str] | IO[bytes] | bytes | bytearray | memoryview) -> Picture:
    """Read a PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF, HEIC, PBM, PGM or PPM file, upright and at full size.

    Parameters
    ----------
    path_or_file : str, path, binary file, bytes, bytearray or memoryview
        The format is told by the content, not by the name. An open file is read from its start if it
        can seek, and is left open.

    Returns
    -------
    Picture
        (height, width) for grey, else (height, width, channels) with 2 (grey, alpha), 3 (RGB) or 4 (RGBA)
        channels. It is uint8, or uint16 for grey of more than 8 bits. Its `notes` say what was changed,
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
    data = _read(path_or_file)
    kind = identify(data)
    try:
        return READERS[kind](data)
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


def memory_to_read(data: bytes) -> float:
    """The most bytes that `load_picture` will take. No pixel is decoded. Raises PictureError for a bad header."""
    asking = is_only_asking.set(True)
    try:
        load_picture(data)
    except RoomNeeded as needed:
        return needed.size + _FEWER_COPIES.get(identify(data), _COPIES_OF_THE_FILE) * len(data)
    finally:
        is_only_asking.reset(asking)
    raise AssertionError("a reader has not called before_decoding")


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
        raise PictureError(f"expected a path or a file opened in binary mode, got {type(source).__name__}")
    if hasattr(source, "seekable") and source.seekable():
        _check_bytes(source.seek(0, os.SEEK_END))
        source.seek(0)
        return source.read()
    return _read(source.read(MAX_FILE_BYTES + 1))


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise PictureError(f"the file has {size:,} bytes, and the limit is {MAX_FILE_BYTES // 2**20} MB")
