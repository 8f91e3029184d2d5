"""From samples as stored to a picture's: their range and their orientation."""

from typing import Any

import numpy as np

FIRST_FRAME = "The file holds several frames or pages; only the first is used."
BEYOND_PALETTE = "Some pixels name a colour that the palette lacks; they are black."
_STRIP_COLUMNS = 256


def scaled(samples: np.ndarray, notes: list[str], kind: str) -> np.ndarray:
    """Floats, or integers of no usual range, as uint16. Floats within 0 to 1 keep that range; others are stretched.

    `kind` is that of the dtype in the file.
    """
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


def to_full_range(samples: np.ndarray, peak: int) -> np.ndarray:
    """Integers from 0 to `peak` as uint8, or as uint16 if `peak` is above 255."""
    dtype = np.uint8 if peak < 256 else np.uint16
    full = np.iinfo(dtype).max
    if peak == full:
        return samples.astype(dtype, copy=False)
    return np.rint(samples * np.float32(full / peak)).astype(dtype)


def reduced_note(depth: int) -> str:
    return f"{depth}-bit samples were reduced to 8 bits."


def upright(pixels: np.ndarray, orientation: Any) -> np.ndarray:
    """Apply an EXIF orientation, 1 to 8; any other value leaves the picture as it is."""
    if orientation not in range(2, 9):
        return pixels
    if orientation in (5, 6, 7, 8) and pixels.shape[2:] == (3,):
        return _copied_in_strips(_turned(pixels, orientation))
    # NumPy copies a pixel that is one item several times sooner than one of three.
    whole_pixel = np.dtype((np.void, pixels[0, 0].nbytes))
    items = _turned(np.ascontiguousarray(pixels).reshape(len(pixels), -1).view(whole_pixel), orientation)
    return np.ascontiguousarray(items).view(pixels.dtype).reshape(*items.shape, *pixels.shape[2:])


def _turned(pixels: np.ndarray, orientation: int) -> np.ndarray:
    """A view."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return pixels


def _copied_in_strips(turned: np.ndarray) -> np.ndarray:
    """Each column comes from another row of the file. A strip needs so few of those that they stay in the cache."""
    copy = np.empty(turned.shape, turned.dtype)
    for left in range(0, turned.shape[1], _STRIP_COLUMNS):
        for channel in range(turned.shape[2]):
            strip = np.s_[:, left : left + _STRIP_COLUMNS, channel]
            copy[strip] = turned[strip]
    return copy
