"""Checks on the codes, received words and masks that callers pass in."""

from typing import Any

import numpy as np

from codec.algebra.fields import Field
from codec.codes.code import Code

WORD_AXES = ("R+mu1", "C+mu2")  # of a 2D codeword, as error messages name them


def check_is_code(code: Any) -> None:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a codec.Code, got {type(code).__name__}")


def read_mask(erased: Any, axes: tuple[str, ...], n: int) -> np.ndarray:
    """A checked boolean array (*axes, n). Where it is itself masked, the symbol counts as erased."""
    mask = _as_booleans(np.ascontiguousarray(np.ma.filled(erased, True)), "erased", TypeError)
    if mask.ndim != len(axes) + 1 or mask.shape[-1] != n or mask.size == 0:
        raise ValueError(f"erased must have shape ({', '.join(axes)}, n={n}), got {mask.shape}")
    return mask


def read_zeros(zeros: Any, shape: tuple[int, ...]) -> np.ndarray:
    """A checked boolean array of the message's shape. Where it is itself masked, nothing is claimed."""
    mask = _as_booleans(np.asarray(np.ma.filled(zeros, False)), "zeros", ValueError)
    if mask.shape != shape:
        raise ValueError(f"zeros must be a boolean array of the message's shape {shape}, got {mask.shape}")
    return mask


def _as_booleans(mask: np.ndarray, name: str, error: type[Exception]) -> np.ndarray:
    """From booleans, or from 0 and 1. Anything else raises `error`."""
    if mask.dtype == bool:
        return mask
    if mask.dtype.kind not in "iuf":
        raise error(f"{name} must hold booleans, or 0 and 1; got dtype {mask.dtype}")
    others = mask[(mask != 0) & (mask != 1)]
    if others.size:
        raise error(f"{name} must hold booleans, or 0 and 1; got {others[0]}")
    return mask == 1


def read_word(field: Field, word: Any, erased: Any, axes: tuple[str, ...], n: int) -> tuple[np.ndarray, np.ndarray]:
    """Checked symbols (*axes, n, lanes) and their mask. Erased places may hold anything.

    If `word` is a masked array, each symbol with a masked lane is erased too.
    """
    mask = read_mask(erased, axes, n)
    shape = np.shape(word)
    if shape[:-1] != mask.shape or shape[-1] == 0:
        raise ValueError(f"word must have the shape of erased, {mask.shape}, and then lanes; got {shape}")
    if np.ma.isMaskedArray(word):
        mask = mask | np.ma.getmaskarray(word).any(axis=-1)
    return field.symbols(without_mask(word), "word", unread=mask), mask


def without_mask(word: Any) -> Any:
    """The NumPy or galois array under a masked array. Anything else stays as it is."""
    return word.data if np.ma.isMaskedArray(word) else word
