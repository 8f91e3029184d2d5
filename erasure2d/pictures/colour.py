"""Colour profiles. Pixels keep their values and the profile travels with them, wherever it can."""

import contextlib
import io
import struct

import numpy as np
from PIL import Image, ImageCms

_LARGEST_SHOWN_PROFILE = 500_000  # bytes
# Places in an ICC profile.
COLOUR_SPACE = slice(16, 20)
_TAG_TABLE = 132  # each entry is a name, an offset and a size, of 4 bytes each

# For HEIC and AVIF files that name their primaries (ITU-T H.273) and carry no profile:
# the XYZ coordinates of red, green and blue, adapted to D50.
_PRIMARIES = {
    9: ((0.6735, 0.2790, -0.0019), (0.1657, 0.6753, 0.0300), (0.1250, 0.0456, 0.7968)),  # BT.2020
    12: ((0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)),  # Display P3
}


def profile_for_primaries(primaries: int) -> bytes | None:
    """An sRGB profile with its primaries replaced, or None for those that need no profile."""
    if primaries not in _PRIMARIES:
        return None
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    for tag, xyz in zip((b"rXYZ", b"gXYZ", b"bXYZ"), _PRIMARIES[primaries], strict=True):
        entry = profile.index(tag, _TAG_TABLE)
        (offset,) = struct.unpack_from(">I", profile, entry + 4)
        fixed_point = [round(value * 2**16) for value in xyz]
        struct.pack_into(">3i", profile, offset + 8, *fixed_point)  # after the 8 bytes that name their type
    return bytes(profile).replace("sRGB".encode("utf-16-be"), "Wide".encode("utf-16-be"))


def fitting_profile(profile: object, pixels: np.ndarray) -> bytes | None:
    """`profile`, if it is one for the colour space of `pixels`."""
    space = b"RGB " if pixels.ndim == 3 and pixels.shape[2] >= 3 else b"GRAY"
    return profile if isinstance(profile, bytes) and profile[COLOUR_SPACE] == space else None


def for_screen(pixels: np.ndarray, profile: bytes | None) -> tuple[np.ndarray, bytes | None]:
    """uint8 (height, width, channels) and the profile to show them with. A large profile is applied instead.

    It would travel with every picture, and Streamlit opens our PNGs with a reader that refuses one above 1 MB.
    """
    profile = fitting_profile(profile, pixels)
    if profile is None or len(profile) <= _LARGEST_SHOWN_PROFILE:
        return pixels, profile
    return pixels_in_srgb(pixels, profile), None


def pixels_in_srgb(pixels: np.ndarray, profile: bytes) -> np.ndarray:
    """uint8 (height, width, channels), with the profile applied. Grey stays grey, and alpha as it is."""
    colours = 3 if pixels.shape[2] >= 3 else 1
    converted = to_srgb(Image.fromarray(pixels[..., :3] if colours == 3 else pixels[..., 0]), profile)
    return np.dstack([np.asarray(converted)[..., :colours], pixels[..., colours:]])


def is_like_srgb(profile: bytes) -> bool:
    """Whether a viewer shows the same colours without this profile, give or take rounding."""
    levels = np.arange(0, 256, 17, dtype=np.uint8)
    if profile[COLOUR_SPACE] == b"GRAY":
        chart = levels.reshape(1, -1, 1)
    else:
        chart = np.stack(np.meshgrid(levels, levels, levels), axis=-1).reshape(1, -1, 3)
    return bool(np.abs(pixels_in_srgb(chart, profile).astype(int) - chart).max() <= 2)


def to_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """An RGB image, through `profile` if that is usable."""
    if profile:
        with contextlib.suppress(OSError, ImageCms.PyCMSError):
            source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
            target = ImageCms.createProfile("sRGB")
            return ImageCms.profileToProfile(image, source, target, outputMode="RGB") or image
    return image.convert("RGB")
