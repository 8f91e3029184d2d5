"""Whether each strip or tile of a TIFF holds all its pixels. The decoders fill a short one without a word."""

import math
from typing import Any

from erasure2d.pictures.picture import DamagedError, check_size

from .jpeg_filler import load_and_verify, open_bare
from .jpeg_segments import END_BYTES, split

_UNCOMPRESSED, _JPEG = 1, 7
_BYTE_STREAMS = (5, 8, 32773, 32946, 34925, 50000)  # LZW, Deflate, PackBits, old Deflate, LZMA, Zstandard
_YCBCR = 6  # photometric
_LOWEST_BIT_FIRST = 2  # fill order


def check_lengths(page: Any, data: bytes, notes: list[str]) -> None:
    """Raise DamagedError for a short strip or tile, and add a note for those that are left out."""
    if page.is_contiguous:  # read in one piece, whatever size is stated
        start = page.dataoffsets[0]
        end = page.offset if page.offset > start else len(data)  # the directory may follow the pixels
        if end - start < page.nbytes:
            raise DamagedError(f"it holds {max(end - start, 0):,} of {page.nbytes:,} bytes of pixels")
        return
    empty = 0
    for index in range(math.prod(page.chunked)):
        offset = page.dataoffsets[index]
        size = page.databytecounts[index]
        if not offset or not size:
            empty += 1
        elif not _is_whole(page, index, data[offset : offset + size]):
            raise DamagedError(f"its strip or tile {index + 1:,} holds too few pixels")
    if empty:
        notes.append(f"The file leaves out {empty:,} of its strips or tiles; they are blank.")


def _is_whole(page: Any, index: int, stored: bytes) -> bool:
    import imagecodecs  # slow to import
    import tifffile

    if page.compression == _JPEG and not page.jpegheader:
        return page.bitspersample != 8 or page.samplesperpixel == 2 or _is_whole_jpeg(stored, page.jpegtables)
    if page.compression not in (_UNCOMPRESSED, *_BYTE_STREAMS):
        return True
    full, fewer_rows, fewer_rows_and_columns = _sizes(page, index)
    if page.compression != _UNCOMPRESSED:
        if page.fillorder == _LOWEST_BIT_FIRST:
            stored = bytes(imagecodecs.bitorder_decode(stored))
        stored = tifffile.TIFF.DECOMPRESSORS[page.compression](stored, out=full)
    expected = full if page.is_tiled else fewer_rows  # only the last strip is meant to be cropped
    return len(stored) >= expected or len(stored) in (fewer_rows, fewer_rows_and_columns)


def _sizes(page: Any, index: int) -> list[int]:
    """Bytes of a strip or tile: in full, without the rows below the picture, and without the columns beside it too."""
    height, width = (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, page.imagewidth)
    down = math.ceil(page.imagelength / height)
    across = math.ceil(page.imagewidth / width)
    row, column = divmod(index % (down * across), across)
    rows = min(height, page.imagelength - row * height)
    columns = min(width, page.imagewidth - column * width)
    return [_size(page, height, width), _size(page, rows, width), _size(page, rows, columns)]


def _size(page: Any, rows: int, columns: int) -> int:
    samples = page.samplesperpixel if page.planarconfig == 1 else 1
    if page.photometric == _YCBCR and samples == 3:  # a block of pixels shares its two colour samples
        wide, high = page.subsampling or (2, 2)
        return math.ceil(rows / high) * math.ceil(columns / wide) * (wide * high + 2)
    return rows * math.ceil(columns * samples * page.bitspersample / 8)


def _is_whole_jpeg(stored: bytes, tables: bytes | None) -> bool:
    file = tables[:-2] + stored[2:] if tables else stored  # without the end marker and the start marker between them
    image = open_bare(file + END_BYTES)
    check_size(*image.size)
    return load_and_verify(image, split(file))
