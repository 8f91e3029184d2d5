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
    """A checked boolean array (*axes, n)."""
    mask = np.ascontiguousarray(erased)
    if mask.dtype != bool:
        raise TypeError(f"erased must be a boolean array, got dtype {mask.dtype}")
    if mask.ndim != len(axes) + 1 or mask.shape[-1] != n or mask.size == 0:
        raise ValueError(f"erased must have shape ({', '.join(axes)}, n={n}), got {mask.shape}")
    return mask


def read_zeros(zeros: Any, shape: tuple[int, ...]) -> np.ndarray:
    """A checked boolean array of the message's shape."""
    mask = np.asarray(zeros)
    if mask.dtype != bool or mask.shape != shape:
        raise ValueError(f"zeros must be a boolean array of the message's shape {shape}, got {mask.dtype} {mask.shape}")
    return mask


def read_word(field: Field, word: Any, erased: Any, axes: tuple[str, ...], n: int) -> tuple[np.ndarray, np.ndarray]:
    """Checked symbols (*axes, n, lanes) and their mask. Erased places may hold anything."""
    mask = read_mask(erased, axes, n)
    shape = np.shape(word)
    if shape[:-1] != mask.shape or shape[-1] == 0:
        raise ValueError(f"word must have the shape of erased, {mask.shape}, and then lanes; got {shape}")
    return field.symbols(word, "word", unread=mask), mask
