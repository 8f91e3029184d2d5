"""From a file to the pixels that a viewer would show."""

import io
import os
from typing import IO, Any

import numpy as np
from PIL import ExifTags, Image, TiffImagePlugin

from .colour import fitting_profile, profile_for_primaries, to_srgb
from .formats import READERS, identify
from .picture import MAX_FILE_BYTES, Picture, PictureError, channels_of, check_size, to_8_bits
from .png import png_depth, read_special_png

_FIRST_FRAME = "The file holds several frames or pages; only the first is used."
_HEADER_BYTES = 1 << 16  # HEIC and AVIF describe their picture within these
_HDR_TRANSFERS = (16, 18)  # PQ and HLG, in ITU-T H.273
_CUT_SHORT = "the {} file is truncated or damaged ({})"


def load_picture(path_or_file: str | os.PathLike[str] | IO[bytes] | bytes) -> Picture:
    """Read a PNG, JPEG, WebP, GIF, BMP, TIFF, AVIF or HEIC file, upright and at full size.

    The result is a uint8 array, or uint16 for deep grey: (height, width) for grey, else with 2
    (grey, alpha), 3 (RGB) or 4 (RGBA) channels. Its `notes` say what was changed. Raises PictureError.

    >>> from erasure2d.resources import TEST_CHART
    >>> load_picture(TEST_CHART).shape
    (512, 512, 3)
    """
    data = _read(path_or_file)
    kind = identify(data)
    try:
        try:
            image = READERS[kind](io.BytesIO(data))
        except SyntaxError:  # Pillow's word for a layout that it does not know
            if kind != "TIFF":
                raise
            return _from_unusual_tiff(data)
        with image:
            return _from_image(image, kind, data)
    except PictureError:
        raise
    except Image.DecompressionBombError as error:
        raise PictureError(f"the picture has too many pixels ({error})") from error
    except Exception as error:  # decoders raise all kinds on broken files
        raise PictureError(_CUT_SHORT.format(kind, " ".join(str(error).split()) or type(error).__name__)) from error


def _read(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        try:
            with open(source, "rb") as file:
                return _read(file)
        except OSError as error:
            raise PictureError(f"cannot read {os.fspath(source)!r}: {error.strerror}") from error
    if isinstance(source, bytes):
        _check_bytes(len(source))
        return source
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise PictureError(f"expected a path or a file opened in binary mode, got {type(source).__name__}")
    if getattr(source, "seekable", bool)():
        _check_bytes(source.seek(0, os.SEEK_END))
        source.seek(0)
        return source.read()
    return _read(source.read(MAX_FILE_BYTES + 1))


def _check_bytes(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise PictureError(f"the file has {size:,} bytes, and the limit is {MAX_FILE_BYTES // 2**20} MB")


def _from_image(image: Image.Image, kind: str, data: bytes) -> Picture:
    check_size(*image.size)
    notes = [_FIRST_FRAME] if _has_more_frames(image) else []
    depth, profile = _stored_depth(image, kind, data), image.info.get("icc_profile")
    image.load()
    pixels = read_special_png(image, data) if kind == "PNG" else None
    if pixels is None:
        pixels = _pixels(image, depth, notes)
    if depth > 8 * pixels.itemsize and image.mode not in ("F", "I"):
        notes.append(f"{depth}-bit samples were reduced to 8 bits.")
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        if image.mode.startswith("I;16") and image.tag_v2.get(ExifTags.Base.PhotometricInterpretation) == 0:
            pixels = ~pixels  # white is zero; Pillow inverts only up to 8 bits
        if image.tag_v2.get(ExifTags.Base.NewSubfileType, 0) & 1:
            notes.append("The file's first picture is a small preview, as in camera raw files; that is used.")
    if kind in ("HEIC", "AVIF") and (place := data.find(b"colrnclx", 0, _HEADER_BYTES)) >= 0:
        profile = profile or profile_for_primaries(data[place + 9])
        if data[place + 11] in _HDR_TRANSFERS:
            notes.append("The picture is HDR and is not tone-mapped, so it may look flat.")
    # The TIFF and HEIC readers have turned the picture already, and cleared the tag.
    try:
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    except Exception:  # broken EXIF must not cost the picture
        orientation = 1
        notes.append("The EXIF data is unreadable, so the picture is shown as stored.")
    return Picture(_upright(pixels, orientation), tuple(notes), fitting_profile(profile, pixels))


def _has_more_frames(image: Image.Image) -> bool:
    try:
        return bool(getattr(image, "is_animated", False))
    except Exception:  # a later frame is broken
        return True


def _stored_depth(image: Image.Image, kind: str, data: bytes) -> int:
    """Bits in a sample of the file."""
    if kind == "PNG":
        return png_depth(data)
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return int(np.max(image.tag_v2.get(ExifTags.Base.BitsPerSample, 1)))
    if kind == "AVIF" and (place := data.find(b"pixi", 0, _HEADER_BYTES)) >= 0:
        return data[place + 9]
    return image.info.get("bit_depth", 8)


def _pixels(image: Image.Image, depth: int, notes: list[str]) -> np.ndarray:
    if image.mode in ("F", "I"):
        return _scaled(np.asarray(image), notes)
    if image.mode.startswith("I;16"):
        pixels = np.asarray(image).astype(np.uint16)
        if image.format == "TIFF" and depth < 16:
            notes.append(f"{depth}-bit samples were scaled to 16 bits.")
            pixels <<= 16 - depth
        return pixels
    if image.mode in ("CMYK", "LAB"):
        notes.append(f"{image.mode} colours were converted to RGB.")
        return np.asarray(to_srgb(image, image.info.get("icc_profile")))
    mode = ("L" if image.mode in ("1", "L", "LA", "La") else "RGB") + ("A" if image.has_transparency_data else "")
    return np.array(image if image.mode == mode else image.convert(mode))


def _scaled(samples: np.ndarray, notes: list[str]) -> np.ndarray:
    """Floats or wide integers as uint16. Floats within 0 to 1 keep that range; others are stretched."""
    values, finite = samples.astype(np.float64), np.isfinite(samples)
    low, high = (values[finite].min(), values[finite].max()) if finite.any() else (0.0, 1.0)
    is_float = samples.dtype.kind == "f"
    if is_float and 0 <= low <= high <= 1:
        low, high = 0.0, 1.0
    notes.append(
        f"{'Float' if is_float else 'Integer'} samples from {low:g} to {high:g} were scaled to the full range."
    )
    if not finite.all():
        notes.append("Samples that are not finite were set to black, or to white for +infinity.")
    values = np.nan_to_num(values, copy=False, nan=low, posinf=high, neginf=low)
    return np.rint((values - low) / ((high - low) or 1) * 65535).astype(np.uint16)


def _from_unusual_tiff(data: bytes) -> Picture:
    """Float colour, 64-bit samples, or 16-bit grey with alpha."""
    import tifffile

    with tifffile.TiffFile(io.BytesIO(data)) as file:
        page = file.pages.first
        check_size(page.imagewidth, page.imagelength)
        grey_or_rgb = page.photometric in (tifffile.PHOTOMETRIC.MINISBLACK, tifffile.PHOTOMETRIC.RGB)
        if not grey_or_rgb or page.samplesperpixel > 4 or page.imagedepth > 1 or page.dtype.kind not in "uif":
            raise PictureError("this TIFF's samples are neither grey nor RGB; save it as PNG")
        notes = [_FIRST_FRAME] if file.pages.is_multipage else []
        pixels = np.moveaxis(page.asarray(), 0, -1) if page.axes == "SYX" else page.asarray()
        orientation, profile = page.tags.valueof("Orientation", 1), page.iccprofile
    if pixels.dtype not in (np.uint8, np.uint16):
        pixels = _scaled(pixels, notes)
    if channels_of(pixels) > 2 and pixels.dtype == np.uint16:
        pixels = to_8_bits(pixels)
        notes.append("Deep colour was reduced to 8 bits.")
    return Picture(_upright(pixels, orientation), tuple(notes), fitting_profile(profile, pixels))


def _upright(pixels: np.ndarray, orientation: Any) -> np.ndarray:
    """Apply an EXIF orientation, 1 to 8; any other value leaves the picture as it is."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return pixels
