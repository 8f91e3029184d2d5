"""Whether what arrived agrees with the message that was restored from it."""

import numpy as np

from codec.codes.code import Code


class NotACodewordError(ValueError):
    """The received symbols belong to no codeword. `decode` raises it if it is given `check=True`.

    It is a ValueError, and its message names the first place that contradicts the restored message. The cause may lie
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
    contradicts = (difference != 0).any(axis=-1) & is_given & ~_reached_by(code, ~known)
    if not contradicts.any():
        return
    row, column, component = np.argwhere(contradicts)[0].tolist()
    subject = "the received symbol" if row < rows and column < columns else "the zero past the grid"
    raise NotACodewordError(
        f"{subject} at row {row}, column {column}, component {component} contradicts the restored message "
        f"(places that do: {np.count_nonzero(contradicts):,}). The word may hold an error, come from another code, "
        "or be a window cut out of a codeword: help(codec.decode) says how to decode a window"
    )


def _reached_by(code: Code, symbols: np.ndarray) -> np.ndarray:
    """bool (R+mu1, C+mu2, n): the places of a codeword that depend on any of `symbols`, bool (R, C, k)."""
    rows, columns, _ = symbols.shape
    reached = np.zeros((rows + code.mu1, columns + code.mu2, code.n), bool)
    if symbols.any():
        for down, across, component, source in np.argwhere(code.coefficients).tolist():
            reached[down : down + rows, across : across + columns, component] |= symbols[:, :, source]
    return reached
