"""Whether what arrived agrees with what was restored from it."""

import numpy as np

from codec.codes.code import Code
from codec.codes.code1d import Code1D
from codec.codes.encoder import Encoder


class NotACodewordError(ValueError):
    """The received symbols belong to no codeword. `decode` and `algorithm_1` raise it, unless `check` is False.

    It is a ValueError, and its message names the first place that contradicts what was restored. The cause may lie
    elsewhere: a wrong symbol also spoils those that are restored from it.
    """


def check_agreement(
    code: Code, word: np.ndarray, erased: np.ndarray, message: np.ndarray, known: np.ndarray, zero_tail: bool
) -> None:
    """Encode the message again, and compare it with the word wherever both are certain.

    Parameters
    ----------
    word, erased : numpy.ndarray
        Checked symbols (rows, columns, n, lanes), and their mask (rows, columns, n).
    message, known : numpy.ndarray
        (R, C, k, lanes) and (R, C, k), as in `Decoded`.
    zero_tail : bool
        Whether the codeword must be zero past the word's grid.
    """
    rows, columns, _ = erased.shape
    difference = code.encode(message)  # (R+mu1, C+mu2, n, lanes), which may reach past the grid
    difference[:rows, :columns] ^= word.astype(difference.dtype, copy=False)
    is_given = np.full(difference.shape[:3], zero_tail)
    is_given[:rows, :columns] = ~erased
    contradicts = (difference != 0).any(axis=-1) & is_given & ~_reached_by(code.coefficients, ~known)
    if not contradicts.any():
        return
    row, column, component = np.argwhere(contradicts)[0].tolist()
    subject = "the received symbol" if row < rows and column < columns else "the zero past the grid"
    raise NotACodewordError(
        f"{subject} at row {row}, column {column}, component {component} contradicts the restored message "
        f"(places that do: {np.count_nonzero(contradicts):,}). The word may hold an error, come from another code, "
        "or be a window cut out of a codeword: help(codec.decode) says how to decode a window"
    )


def check_parities(code: Code1D, word: np.ndarray, erased: np.ndarray, terminated: bool) -> None:
    """Work out each parity check of a repaired 1D word (cells, n, lanes) that holds no erasure. All must give zero."""
    checks = code.checks[None]  # H v is a convolution like G u, on a grid of one row
    syndromes = Encoder(code.gf, checks).encode(code.gf.symbols(word[None], "word"))
    fails = ((syndromes != 0).any(axis=-1) & ~_reached_by(checks, erased[None]))[0]
    if not terminated:
        fails = fails[: len(word)]
    if fails.any():
        raise NotACodewordError(
            f"the parity check that ends at cell {np.argwhere(fails)[0, 0]} fails "
            f"(checks that do: {np.count_nonzero(fails):,}). The word may hold an error, come from another code, "
            "or be a part of a codeword: help(codec.algorithm_1) says how to decode a part"
        )


def _reached_by(matrix: np.ndarray, symbols: np.ndarray) -> np.ndarray:
    """bool (R+mu1, C+mu2, n): the sums of `matrix` (mu1+1, mu2+1, n, k) that hold any of `symbols`, bool (R, C, k)."""
    rows, columns, _ = symbols.shape
    height, width, n, _ = matrix.shape
    reached = np.zeros((rows + height - 1, columns + width - 1, n), bool)
    if symbols.any():
        for down, across, component, source in np.argwhere(matrix).tolist():
            reached[down : down + rows, across : across + columns, component] |= symbols[:, :, source]
    return reached
