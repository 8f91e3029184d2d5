"""TIFF. tifffile gives the samples as stored, and the tags say what they mean.

Pillow opens many TIFFs that it then misreads, so it gets only the kinds that need libtiff's conversions.
"""

import io
import math
from typing import Any

import imagecodecs
import numpy as np
import tifffile
from PIL import Image, TiffImagePlugin

from erasure2d.pictures.errors import MAX_PIXELS, DamagedError, PictureError, check_size

from .jpeg import open_jpeg
from .pillow import header_of
from .stored import FIRST_FRAME, Header, Stored

_WHITE_IS_ZERO, _GREY, _RGB, _PALETTE, _CMYK, _YCBCR, _LAB = 0, 1, 2, 3, 5, 6, 8  # photometric
_COLOUR_SAMPLES = {_WHITE_IS_ZERO: 1, _GREY: 1, _RGB: 3, _PALETTE: 1, _CMYK: 4}
_UNCOMPRESSED, _OLD_JPEG, _JPEG = 1, 6, 7  # compression
_FOR_LIBTIFF = (2, 3, 4, 32771, 32809, _OLD_JPEG)  # with the compressions of faxes, and ThunderScan
_PREMULTIPLIED, _STRAIGHT = 1, 2  # extra samples that are alpha
_BYTE_STREAMS = (5, 8, 32773, 32946, 34925, 50000)  # LZW, Deflate, PackBits, old Deflate, LZMA, Zstandard
_SENSOR_DATA = (32803, 34892)  # photometric: a colour filter array, and linear raw
_MAX_BYTES = 16 * MAX_PIXELS  # of the decoded samples
CAMERA_RAW = "this is a camera's RAW file; export it as JPEG, PNG or TIFF"


def open_tiff(data: bytes) -> Header:
    file = tifffile.TiffFile(io.BytesIO(data))
    if not file.pages:
        raise DamagedError("its directory is missing")
    page: Any = file.pages.first
    # DNG, NEF, ARW and others begin with a small preview, and keep the sensor's data in a directory below it.
    if page.is_dng or any(part.photometric in _SENSOR_DATA for part in (page, *(page.pages or ()))):
        raise PictureError(CAMERA_RAW)
    _check_layout(page, len(data))
    if "PhotometricInterpretation" not in page.tags and page.compression not in _FOR_LIBTIFF:
        raise NotImplementedError("it names no colour model")
    notes = ["The file's first picture is a small preview; that is used."] if page.is_reduced else []
    by_pillow = None
    if page.compression in _FOR_LIBTIFF or page.photometric in (_YCBCR, _LAB):
        by_pillow = header_of(_open_with_pillow(page, data))
    else:
        _check_samples(page)

    def decode() -> Stored:
        _check_lengths(page, data, notes)
        stored = by_pillow.decode() if by_pillow else _stored(page)
        stored.notes += notes
        if not by_pillow and file.pages.is_multipage:
            stored.notes.append(FIRST_FRAME)
        return stored

    if by_pillow:
        return by_pillow._replace(decode=decode)
    fills_its_type = page.dtype in (np.uint8, np.uint16) and page.bitspersample == 8 * page.dtype.itemsize
    is_plain = fills_its_type and page.photometric in (_GREY, _RGB) and _PREMULTIPLIED not in page.extrasamples
    needs_floats = not is_plain and (page.extrasamples or page.bitspersample > 8 or page.dtype.kind == "i")
    sample_bytes = 8 if needs_floats else 3 if page.photometric == _PALETTE else page.dtype.itemsize
    tile_share = max(1, page.tilewidth * page.tilelength / (page.imagewidth * page.imagelength))
    is_copied = not page.is_contiguous or page.planarconfig != 1 or page.samplesperpixel > 3
    pixel_bytes = sample_bytes * page.samplesperpixel * tile_share * (2 if is_plain and is_copied else 1)
    is_turned = page.tags.valueof("Orientation", 1) != 1
    return Header(page.imagewidth, page.imagelength, pixel_bytes, decode, is_plain, is_turned)


def _name(value: Any) -> str:
    return getattr(value, "name", f"number {value}")


def _check_layout(page: Any, file_size: int) -> None:
    if not all(isinstance(side, int) for side in (page.imagewidth, page.imagelength, page.tilewidth, page.tilelength)):
        raise DamagedError("a size in its directory is not one number")
    check_size(page.imagewidth, page.imagelength)
    check_size(page.tilewidth, page.tilelength)
    if not page.imagewidth or not page.imagelength or not len(page.dataoffsets):
        raise DamagedError("its directory is incomplete")
    listed = min(len(page.dataoffsets), len(page.databytecounts))
    needed = math.prod(page.chunked)
    if listed < needed and page.compression != _OLD_JPEG:  # tifffile would fill the others with black
        raise DamagedError(f"it lists {listed:,} of {needed:,} strips or tiles")
    # Some writers overstate the size of uncompressed data; _check_lengths notices a true lack.
    ends = (offset + count for offset, count in zip(page.dataoffsets, page.databytecounts, strict=False))
    if page.compression != _UNCOMPRESSED and max(ends) > file_size:
        raise DamagedError("its pixels reach past its end")


def _check_samples(page: Any) -> None:
    if page.photometric not in _COLOUR_SAMPLES:
        raise NotImplementedError(f"the colour model {_name(page.photometric)}")
    if page.compression not in tifffile.TIFF.DECOMPRESSORS or page.jpegheader:
        raise NotImplementedError(f"the compression {_name(page.compression)}")
    if page.imagedepth > 1:
        raise NotImplementedError("a volume")
    if page.dtype is None or page.dtype.kind not in "buif" or not isinstance(page.bitspersample, int):
        raise NotImplementedError(f"{page.bitspersample}-bit samples of the format {_name(page.sampleformat)}")
    if page.photometric in (_PALETTE, _CMYK) and (page.dtype.kind not in "bu" or page.bitspersample > 16):
        raise NotImplementedError(f"{page.dtype} samples in the colour model {_name(page.photometric)}")
    if page.photometric == _CMYK and (page.samplesperpixel < 4 or page.tags.valueof("InkSet", 1) != 1):
        raise NotImplementedError("other inks than CMYK")
    lacks_palette = page.photometric == _PALETTE and page.colormap is None
    if lacks_palette or page.samplesperpixel < _COLOUR_SAMPLES[page.photometric]:
        raise DamagedError("it lacks colour samples, or its palette")
    if max(page.nbytes, math.prod(page.chunks) * page.dtype.itemsize) > _MAX_BYTES:
        raise PictureError(f"this TIFF unpacks to {page.nbytes:,} bytes, and the limit is {_MAX_BYTES:,}")


def _open_with_pillow(page: Any, data: bytes) -> Image.Image:
    is_misread = page.planarconfig != 1 if page.photometric == _LAB else page.compression == _UNCOMPRESSED
    if is_misread or page.dtype not in (bool, np.uint8) or page.samplesperpixel not in (1, 3):
        raise NotImplementedError(f"this layout of {page.dtype} samples in the colour model {_name(page.photometric)}")
    return TiffImagePlugin.TiffImageFile(io.BytesIO(data))


def _check_lengths(page: Any, data: bytes, notes: list[str]) -> None:
    """The decoders fill a short strip or tile without a word."""
    if page.is_contiguous:  # it is read in one piece, whatever size is stated
        start = page.dataoffsets[0]
        end = page.offset if page.offset > start else len(data)  # the directory may follow the pixels
        if end - start < page.nbytes:
            raise DamagedError(f"it holds {max(end - start, 0):,} of {page.nbytes:,} bytes of pixels")
        return
    empty = 0
    for index, (offset, size) in enumerate(zip(page.dataoffsets, page.databytecounts, strict=False)):
        part = data[offset : offset + size]
        if not offset or not size:
            empty += 1
        elif page.compression == _JPEG and page.bitspersample == 8 and page.samplesperpixel in (1, 3, 4):
            # The tables lose their end marker, and the strip its start marker.
            header = open_jpeg(page.jpegtables[:-2] + part[2:] if page.jpegtables else part)
            check_size(header.width, header.height)
            header.decode()
        elif page.compression in (_UNCOMPRESSED, *_BYTE_STREAMS) and not _is_whole(page, index, part):
            raise DamagedError(f"its strip or tile {index + 1:,} holds too few pixels")
    if empty:
        notes.append(f"The file leaves out {empty:,} of its strips or tiles; they are blank.")


def _is_whole(page: Any, index: int, part: bytes) -> bool:
    """A strip or tile at the lower edge may leave out the rows below the picture."""
    if page.photometric == _YCBCR:  # its pixels share samples, and libtiff counts those
        return True
    height, width = (page.tilelength, page.tilewidth) if page.is_tiled else (page.rowsperstrip, page.imagewidth)
    row = index // math.ceil(page.imagewidth / width) % math.ceil(page.imagelength / height)
    row_bytes = math.ceil(width * (page.samplesperpixel if page.planarconfig == 1 else 1) * page.bitspersample / 8)
    if page.compression != _UNCOMPRESSED:
        if page.fillorder == tifffile.FILLORDER.LSB2MSB:
            part = bytes(imagecodecs.bitorder_decode(part))
        part = tifffile.TIFF.DECOMPRESSORS[page.compression](part, out=height * row_bytes)
    return len(part) >= min(height, page.imagelength - row * height) * row_bytes


def _stored(page: Any) -> Stored:
    planes = page.asarray(squeeze=False, maxworkers=1)[:, 0]  # (planes, height, width, samples in a plane)
    samples = np.moveaxis(planes, 0, -2).reshape(page.imagelength, page.imagewidth, -1)
    notes = []
    total = samples.shape[2]
    colours = _COLOUR_SAMPLES[page.photometric]
    alpha_band, role = _find_alpha(page, total)
    if page.photometric == _GREY and (alpha_band or total) >= 3:  # as maps and microscopes save colour
        colours = 3
        notes.append("The first three bands are shown as red, green and blue.")
    bands = [*range(colours), alpha_band] if alpha_band else [*range(colours)]
    if len(bands) < total:
        notes.append(f"Further bands were left out: {total - len(bands)} of {total}.")
        samples = samples[..., bands]
    peak = 2**page.bitspersample - 1 if samples.dtype.kind == "u" else None
    if page.photometric == _PALETTE:
        alpha = (samples[..., 1:] * (255 / (peak or 1))).round().astype(np.uint8)
        shift = 8 if page.colormap.max() > 255 else 0  # some writers fill it with 8-bit values
        samples = np.dstack([(page.colormap.T >> shift).astype(np.uint8).take(samples[..., 0], axis=0), alpha])
        peak = None
    stored = Stored(samples, notes, page.iccprofile, page.tags.valueof("Orientation", 1), peak)
    stored.is_inverted = page.photometric == _WHITE_IS_ZERO
    stored.is_cmyk = page.photometric == _CMYK
    stored.is_premultiplied = role == _PREMULTIPLIED
    return stored


def _find_alpha(page: Any, total: int) -> tuple[int | None, int | None]:
    """The first of `total` bands that is alpha, and its role. Both are None if there is none."""
    roles = list(page.extrasamples)
    if not roles and page.photometric == _RGB and total == 4:  # RGBA that does not say so
        roles = [_STRAIGHT]
    first_extra = total - len(roles)  # the extra samples are the last
    for band, role in enumerate(roles, first_extra):
        if band >= _COLOUR_SAMPLES[page.photometric] and role in (_PREMULTIPLIED, _STRAIGHT):
            return band, role
    return None, None
