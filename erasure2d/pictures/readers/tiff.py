"""TIFF. tifffile gives the samples as stored, and the tags say what they mean.

Pillow opens many TIFFs that it then misreads, so it gets only the kinds that need libtiff's conversions.
"""

import io
import math
from typing import Any

import numpy as np
from PIL import Image, TiffImagePlugin

from erasure2d.pictures.colour import fitting_profile
from erasure2d.pictures.picture import MAX_PIXELS, DamagedError, Picture, PictureError, check_size, to_8_bits
from erasure2d.pictures.room import before_decoding

from .conversion import FIRST_FRAME, reduced_note, scaled, to_full_range, upright
from .pillow import from_image, pixels_of
from .tiff_lengths import check_lengths

_WHITE_IS_ZERO, _GREY, _RGB, _PALETTE, _CMYK, _YCBCR, _LAB = 0, 1, 2, 3, 5, 6, 8  # photometric
_COLOUR_SAMPLES = {_WHITE_IS_ZERO: 1, _GREY: 1, _RGB: 3, _PALETTE: 1, _CMYK: 4}
_UNCOMPRESSED, _OLD_JPEG, _JPEG = 1, 6, 7  # compression
_FAX = (2, 3, 4, 32771, 32809)  # the CCITT compressions, and ThunderScan
_PREMULTIPLIED, _STRAIGHT = 1, 2  # extra samples that are alpha
_PREVIEW_FLAG = 1  # in the subfile type
_MAX_BYTES = 16 * MAX_PIXELS  # of the decoded samples


def read_tiff(data: bytes) -> Picture:
    import tifffile  # slow to import

    with tifffile.TiffFile(io.BytesIO(data)) as file:
        if not file.pages:
            raise DamagedError("its directory is missing")
        page = file.pages.first
        _check_layout(page, len(data))
        before_decoding(page.imagewidth, page.imagelength, _bytes_per_pixel(page))
        notes = []
        if int(page.subfiletype) & _PREVIEW_FLAG:
            notes.append("The file's first picture is a small preview, as in camera raw files; that is used.")
        if "PhotometricInterpretation" not in page.tags and page.compression not in (*_FAX, _OLD_JPEG):
            _assume_colour_model(page, notes)
        if page.photometric in (_YCBCR, _LAB) or page.compression in (*_FAX, _OLD_JPEG):
            image = _open_with_pillow(page, data)
            if page.compression != _OLD_JPEG:
                check_lengths(page, data, notes)
            return from_image(image, notes=tuple(notes))
        _check_samples(page, page.compression in tifffile.TIFF.DECOMPRESSORS)
        check_lengths(page, data, notes)
        if file.pages.is_multipage:
            notes.insert(0, FIRST_FRAME)
        stored = page.asarray(squeeze=False, maxworkers=1)[:, 0]  # (planes, height, width, samples in a plane)
        samples = np.moveaxis(stored, 0, -2).reshape(page.imagelength, page.imagewidth, -1)
        pixels = _pixels(page, samples.astype(np.uint8) if samples.dtype == bool else samples, notes)
        orientation = page.tags.valueof("Orientation", 1)
        profile = page.iccprofile
    return Picture(upright(pixels, orientation), tuple(notes), fitting_profile(profile, pixels))


def _unreadable(cause: str) -> PictureError:
    return PictureError(f"this TIFF {cause}, which cannot be read; save it as PNG")


def _name(value: Any) -> str:
    return getattr(value, "name", f"number {value}")


def _assume_colour_model(page: Any, notes: list[str]) -> None:
    """For a file that names none. tifffile would take it as inverted grey."""
    colours = page.samplesperpixel - len(page.extrasamples)
    if colours >= 3 and page.compression == _JPEG:  # its samples may be RGB or YCbCr
        raise _unreadable("has JPEG compression and names no colour model")
    if colours >= 3:
        page.photometric = _RGB
        model = "RGB"
    elif page.colormap is not None:
        page.photometric = _PALETTE
        model = "a palette picture"
    elif page.bitspersample == 1:
        page.photometric = _WHITE_IS_ZERO
        model = "black on white, like a fax"
    else:
        page.photometric = _GREY
        model = "grey"
    notes.append(f"The file names no colour model, and is read as {model}.")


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
    # Some writers overstate the size of uncompressed data; check_lengths notices a true lack.
    ends = (offset + count for offset, count in zip(page.dataoffsets, page.databytecounts, strict=False))
    if page.compression != _UNCOMPRESSED and max(ends) > file_size:
        raise DamagedError("its pixels reach past its end")


def _bytes_per_pixel(page: Any) -> float:
    """Unusual samples go through several arrays of floats. A tile may be larger than the picture."""
    fills_its_type = page.dtype in (np.uint8, np.uint16) and page.bitspersample == 8 * page.dtype.itemsize
    is_plain = fills_its_type and (page.photometric, page.samplesperpixel) in ((_GREY, 1), (_GREY, 3), (_RGB, 3))
    if not is_plain:
        for_a_sample = 44.0
    else:
        is_deep_colour = page.dtype == np.uint16 and page.samplesperpixel == 3
        is_stored_as_shown = page.is_contiguous and page.planarconfig == 1 and page.tags.valueof("Orientation", 1) == 1
        copies = 1.5 if is_stored_as_shown and not is_deep_colour else 4
        for_a_sample = copies * page.dtype.itemsize
    in_a_tile = page.tilewidth * page.tilelength / (page.imagewidth * page.imagelength)
    return for_a_sample * page.samplesperpixel * max(1, in_a_tile)


def _check_samples(page: Any, has_decompressor: bool) -> None:
    if page.photometric not in _COLOUR_SAMPLES:
        raise _unreadable(f"has the colour model {_name(page.photometric)}")
    if not has_decompressor:
        raise _unreadable(f"has the compression {_name(page.compression)}")
    if page.imagedepth > 1:
        raise _unreadable("holds a volume")
    if page.dtype is None or page.dtype.kind not in "buif" or not isinstance(page.bitspersample, int):
        raise _unreadable(f"has {page.bitspersample}-bit samples of the format {_name(page.sampleformat)}")
    if page.photometric in (_PALETTE, _CMYK) and (page.dtype.kind not in "bu" or page.bitspersample > 16):
        raise _unreadable(f"has {page.dtype} samples in the colour model {_name(page.photometric)}")
    if page.photometric == _CMYK and (page.samplesperpixel < 4 or page.tags.valueof("InkSet", 1) != 1):
        raise _unreadable("has other inks than CMYK")
    if page.samplesperpixel < _COLOUR_SAMPLES[page.photometric]:
        raise DamagedError("it is RGB with fewer than three samples")
    if max(page.nbytes, math.prod(page.chunks) * page.dtype.itemsize) > _MAX_BYTES:
        raise PictureError(f"this TIFF unpacks to {page.nbytes:,} bytes, and the limit is {_MAX_BYTES:,}")


def _open_with_pillow(page: Any, data: bytes) -> Image.Image:
    model = _name(page.photometric)
    if page.dtype not in (bool, np.uint8):
        raise _unreadable(f"has {page.dtype} samples in the colour model {model}")
    if page.samplesperpixel not in (1, 3):
        raise _unreadable(f"has extra samples in the colour model {model}")
    if page.photometric == _LAB and page.planarconfig != 1:
        raise _unreadable(f"has separate planes in the colour model {model}")
    if page.photometric == _YCBCR and page.compression == _UNCOMPRESSED:
        raise _unreadable(f"is uncompressed in the colour model {model}")
    try:
        return TiffImagePlugin.TiffImageFile(io.BytesIO(data))
    except SyntaxError:  # Pillow's word for a layout that it does not know
        raise _unreadable(f"has an unusual layout of the colour model {model}") from None


def _pixels(page: Any, samples: np.ndarray, notes: list[str]) -> np.ndarray:
    """(height, width, samples) as stored -> a picture's."""
    colour, alpha, is_premultiplied = _split(page, samples, notes)
    depth = page.bitspersample
    kind = samples.dtype.kind
    has_own_range = kind == "u" and depth <= 16
    if is_premultiplied and alpha is not None:
        colour = np.divide(colour, alpha, out=np.zeros(colour.shape), where=alpha > 0)
        if has_own_range:
            colour = np.rint(colour).clip(0, 2**depth - 1).astype(samples.dtype)
        elif kind == "f" and samples.max() <= 1:  # rounding must not push it out of the range 0 to 1
            colour = colour.clip(max=1)

    if page.photometric == _PALETTE:
        colour = _palette(page)[colour[..., 0]]
    elif not has_own_range:
        colour = scaled(colour, notes, kind)
    elif 8 < depth < 16 and colour.shape[2] == 1:
        notes.append(f"{depth}-bit samples were scaled to 16 bits.")
        colour = colour << (16 - depth)
    else:
        colour = to_full_range(colour, 2**depth - 1)
    if page.photometric == _WHITE_IS_ZERO:
        colour = ~colour
    if colour.shape[2] > 1 and colour.dtype == np.uint16:
        colour = to_8_bits(colour)
        notes.append(reduced_note(depth))
    if page.photometric == _CMYK:
        height, width = colour.shape[:2]
        image = Image.frombytes("CMYK", (width, height), colour.tobytes())
        image.info["icc_profile"] = page.iccprofile
        colour = pixels_of(image, notes)

    if alpha is None:
        return colour if colour.shape[2] > 1 else colour[..., 0]
    opacity = np.rint(alpha * 65535).astype(np.uint16)
    return np.dstack([colour, opacity if colour.dtype == np.uint16 else to_8_bits(opacity)])


def _split(page: Any, samples: np.ndarray, notes: list[str]) -> tuple[np.ndarray, np.ndarray | None, bool]:
    """The colour samples, alpha (height, width, 1) from 0 to 1 if there is any, and whether it is premultiplied."""
    total = samples.shape[2]
    colours = _COLOUR_SAMPLES[page.photometric]
    alpha_band, role = _find_alpha(page, total)
    bands_before_alpha = total if alpha_band is None else alpha_band
    if page.photometric == _GREY and bands_before_alpha >= 3:  # as maps and microscopes save colour
        colours = 3
        notes.append("The first three bands are shown as red, green and blue.")

    used = colours if alpha_band is None else colours + 1
    unused = total - used
    if unused == 1:
        notes.append("1 further band was left out.")
    elif unused > 1:
        notes.append(f"{unused} further bands were left out.")
    if alpha_band is None:
        return samples[..., :colours], None, False

    alpha = np.nan_to_num(samples[..., alpha_band, None].astype(np.float64))
    if samples.dtype.kind == "f":  # some programs store it up to 255 or 65535
        peak = next((peak for peak in (1, 255) if alpha.max() < 2 * peak), 65535)
    elif samples.dtype.kind == "i":  # one bit is the sign
        peak = 2 ** (page.bitspersample - 1) - 1
    else:
        peak = 2**page.bitspersample - 1
    return samples[..., :colours], (alpha / peak).clip(0, 1), role == _PREMULTIPLIED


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


def _palette(page: Any) -> np.ndarray:
    """uint8 (entries, 3). Some writers fill it with 8-bit values."""
    if page.colormap is None:
        raise DamagedError("its palette is missing")
    shift = 8 if page.colormap.max() > 255 else 0
    return (page.colormap.T >> shift).astype(np.uint8)
