"""The step that follows every reader: range, alpha, colours, orientation and profile."""

from typing import Any

import numpy as np
from PIL import Image

from erasure2d.pictures.colour import fitting_profile, to_srgb

from .stored import Stored

_STRIP = 256  # rows of the file
Converted = tuple[np.ndarray, tuple[str, ...], bytes | None]  # a Picture's pixels, notes and profile


def converted(stored: Stored) -> Converted:
    samples = np.atleast_3d(stored.samples)
    notes = list(stored.notes)
    has_usual_type = samples.dtype in (np.uint8, np.uint16) and stored.peak in (None, np.iinfo(samples.dtype).max)
    if not has_usual_type or stored.is_inverted or stored.is_cmyk or stored.is_premultiplied:
        samples = _usual_samples(stored, notes)
    samples = _upright(samples, stored.orientation)
    pixels = samples if samples.shape[2] > 1 else samples[..., 0]
    return pixels, tuple(notes), fitting_profile(stored.profile, pixels)


def _usual_samples(stored: Stored, notes: list[str]) -> np.ndarray:
    """uint8 or uint16 (height, width, channels): grey or RGB, and straight alpha."""
    samples = np.atleast_3d(stored.samples)
    kind = samples.dtype.kind
    colours = 4 if stored.is_cmyk else 3 if samples.shape[2] >= 3 else 1
    colour = samples[..., :colours]
    peak = 1 if kind in "bf" else stored.peak or np.iinfo(samples.dtype).max
    has_own_range = kind in "bu" and peak < 2**16
    alpha = _opacity(samples[..., colours:], peak) if samples.shape[2] > colours else None
    if stored.is_premultiplied and alpha is not None:
        colour = np.divide(colour, alpha, out=np.zeros(colour.shape), where=alpha > 0)
        if has_own_range or (kind == "f" and samples.max() <= 1):  # rounding must not push it out of its range
            colour = colour.clip(max=peak)
    colour = _to_full_range(colour, peak, notes) if has_own_range else _stretched(colour, kind, notes)
    if stored.is_inverted:
        colour = ~colour
    if stored.is_cmyk:
        colour = _from_cmyk(colour, stored.profile, notes)
    if alpha is None:
        return colour
    return np.dstack([colour, np.rint(alpha * np.iinfo(colour.dtype).max).astype(colour.dtype)])


def _opacity(alpha: np.ndarray, peak: int) -> np.ndarray:
    """Scale alpha to run from 0 to 1. In floats and wide integers it often goes up to 1, 255 or 65535."""
    values = np.nan_to_num(alpha.astype(np.float64))
    if alpha.dtype.kind == "f" or peak > 65535:
        peak = next((usual for usual in (1, 255, 65535) if values.max() < 2 * usual), max(peak, 65535))
    return (values / peak).clip(0, 1)


def _to_full_range(samples: np.ndarray, peak: int, notes: list[str]) -> np.ndarray:
    """Samples from 0 to `peak` as uint8, or as uint16 if `peak` is above 255."""
    dtype = np.uint8 if peak < 256 else np.uint16
    factor, rest = divmod(np.iinfo(dtype).max, peak)
    if peak not in (1, 255, 65535):
        notes.append(f"Samples from 0 to {peak} were scaled to the full range.")
    if rest or samples.dtype.kind == "f":
        return np.rint(samples * np.float32(np.iinfo(dtype).max / peak)).astype(dtype)
    return np.multiply(samples, factor, dtype=dtype)


def _stretched(samples: np.ndarray, kind: str, notes: list[str]) -> np.ndarray:
    """Floats, or integers of no usual range, as uint16. Floats within 0 to 1 keep that range."""
    values = samples.astype(np.float64)
    finite = np.isfinite(samples)
    low, high = (values[finite].min(), values[finite].max()) if finite.any() else (0.0, 1.0)
    if kind == "f" and 0 <= low <= high <= 1:
        low, high = 0.0, 1.0
    kind_name = "Float" if kind == "f" else "Integer"
    notes.append(f"{kind_name} samples from {low:g} to {high:g} were scaled to the full range.")
    if not finite.all():
        notes.append("Samples that are not finite were set to black, or to white for +infinity.")
    values = np.nan_to_num(values, copy=False, nan=low, posinf=high, neginf=low)
    # In halves, as the difference of two large floats could overflow.
    half_range = (high / 2 - low / 2) or 1
    return np.rint((values / 2 - low / 2) / half_range * 65535).astype(np.uint16)


def _from_cmyk(inks: np.ndarray, profile: Any, notes: list[str]) -> np.ndarray:
    notes.append("CMYK colours were converted to RGB.")
    if inks.dtype == np.uint16:
        inks = (inks >> 8).astype(np.uint8)
        notes.append("16-bit samples were reduced to 8 bits.")
    image = Image.frombytes("CMYK", (inks.shape[1], inks.shape[0]), inks.tobytes())
    return np.asarray(to_srgb(image, profile if isinstance(profile, bytes) else None))


def _upright(samples: np.ndarray, orientation: Any) -> np.ndarray:
    """Apply an EXIF orientation, 1 to 8; any other value leaves the picture as it is."""
    if orientation not in range(2, 9):
        return samples
    turned = samples.swapaxes(0, 1) if orientation >= 5 else samples
    if orientation in (2, 3, 6, 7):
        turned = turned[:, ::-1]
    if orientation in (3, 4, 7, 8):
        turned = turned[::-1]
    # NumPy copies several times sooner by channel, and in strips that stay in the cache.
    copy = np.empty(turned.shape, turned.dtype)
    for start in range(0, turned.shape[1] if orientation >= 5 else len(turned), _STRIP):
        strip = np.s_[:, start : start + _STRIP] if orientation >= 5 else np.s_[start : start + _STRIP]
        for channel in range(turned.shape[2]):
            copy[strip][..., channel] = turned[strip][..., channel]
    return copy
