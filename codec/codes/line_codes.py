"""The 1D codes inside a 2D code (Section 3).

Along rows, G = sum of G_s^(2)(z2) z1^s, and row i of the codeword is the sum of G_s^(2) u_(i-s).
Once the known message rows are subtracted, it is a word of the code that the other G_s generate.
Columns are the same with z1 and z2 exchanged.
"""

import functools
from collections.abc import Iterable

import numpy as np

from codec.algebra import matrices
from codec.algebra.polymatrix import column_reduce, toeplitz

from .arguments import check_choice
from .code import Code
from .code1d import Code1D
from .encoder import Taps, list_taps

DIRECTIONS = ("row", "column")


def oriented(array: np.ndarray, direction: str) -> np.ndarray:
    """A view of a grid or generator whose first axis counts the lines of that direction."""
    check_choice("direction", direction, DIRECTIONS)
    return array if direction == "row" else array.swapaxes(0, 1)


def line_code(code: Code, direction: str, blocks: Iterable[int] = (0,)) -> Code1D:
    """A 1D code inside a 2D code: the one with generator [G_s for s in blocks].

    Row i of a codeword is the sum over s of G_s times message row i - s, where the block G_s is
    `code.generator[s]`. For columns, G_s is `code.generator[:, s]`.

    Parameters
    ----------
    code : Code
        The 2D code.
    direction : {"row", "column"}
        The lines that the 1D code runs along.
    blocks : iterable of int, default (0,)
        The s of each block, from 0 to `code.mu1` for rows and to `code.mu2` for columns. The default gives the code
        of the first row or column.

    Returns
    -------
    Code1D
        With the same n, and k message symbols for each block.

    Raises
    ------
    ValueError
        If `direction` is neither of these, `blocks` is empty or out of range, or the blocks generate no code: side by
        side they need full rank and fewer than n columns.

    Examples
    --------
    >>> from codec import construction_1
    >>> line_code(construction_1(), "row")
    <Code1D (2,1,2) over GF(2^8)>
    """
    chosen = tuple(blocks)
    memory = len(oriented(code.coefficients, direction)) - 1
    if not chosen or not all(0 <= block <= memory for block in chosen):
        raise ValueError(f"blocks must be one or more of 0 to {memory}, got {chosen}")
    found = find_line_code(code, direction, chosen)
    if found is None:
        raise ValueError(f"the {direction} blocks {chosen} generate no code: they need full rank, below n={code.n}")
    return found


@functools.lru_cache(maxsize=1024)
def find_line_code(code: Code, direction: str, blocks: tuple[int, ...]) -> Code1D | None:
    """Like `line_code`, but None where the blocks generate no code."""
    if not 0 < len(blocks) * code.k < code.n:
        return None
    stacked = _side_by_side(code, direction, blocks)
    if column_reduce(code.gf, stacked).shape[2] < stacked.shape[2]:
        return None
    return Code1D(stacked, code.gf)


@functools.lru_cache(maxsize=1024)
def line_code_with_message(code: Code, direction: str, blocks: tuple[int, ...]) -> Code1D | None:
    """For a systematic code: the code whose cell is the message lines of `blocks`, and then the line's parity.

    Those message lines travel as they are, in other lines of the codeword. Without them, the far
    end's line codes (0, P) would repair nothing.
    """
    width = len(blocks) * code.k
    if not 0 < width < code.n:
        return None
    stacked = _side_by_side(code, direction, blocks)
    copies = code.gf.zeros(len(stacked), width, width)
    copies[0] = code.gf.identity(width)
    parity = np.delete(stacked, code.systematic_components or (), axis=1)
    return Code1D(np.concatenate([copies, parity], axis=1), code.gf)


def _side_by_side(code: Code, direction: str, blocks: tuple[int, ...]) -> np.ndarray:
    """The generator [G_s for s in blocks], of shape (length, n, blocks x k)."""
    generator = oriented(code.coefficients, direction)
    return np.concatenate([generator[block] for block in blocks], axis=-1)


def e_beta(code: Code, direction: str) -> int:
    """The paper's e_beta: decoding one line of the codeword can give up to e_beta + 1 lines of the message.

    Parameters
    ----------
    code : Code
        The 2D code.
    direction : {"row", "column"}
        The lines that are decoded.

    Returns
    -------
    int
        The largest e, up to the memory, for which the blocks [G_e ... G_0] generate a code (see `line_code`).
        It is -1 if G_0 does not.

    Raises
    ------
    ValueError
        If `direction` is neither of these.
    """
    memory = len(oriented(code.coefficients, direction)) - 1
    for e in range(memory + 1):
        blocks = tuple(range(e, -1, -1))
        if find_line_code(code, direction, blocks) is None:
            return e - 1
    return memory


@functools.lru_cache(maxsize=1024)
def inverse_filter(code: Code1D) -> tuple[Taps, int]:
    """Taps that solve G u = w cell by cell, and how many cells of w they look ahead.

    They read w as line 0 and the earlier cells of u as line 1. The look-ahead is 0 unless G(0)
    lacks full rank.
    """
    field = code.gf
    generator = code.coefficients
    memory = len(generator) - 1
    # Find the fewest cells of w from which a matrix, `reader`, gives the first cell of u.
    ahead = 0
    while True:
        first_cell = field.identity((ahead + 1) * code.k)[:, : code.k]
        reader = matrices.solve(field, toeplitz(generator, ahead + 1, ahead + 1).T, first_cell)
        if reader is not None:
            break
        ahead += 1
    # The earlier cells of u went into those cells of w too, and must be taken out.
    past = matrices.matmul(field, reader.T, toeplitz(generator, ahead + 1, memory, shift=memory))
    taps = field.zeros(2, ahead + memory + 1, code.n, code.n)  # [line, delay + ahead, output, input]
    taps[0, : ahead + 1, : code.k] = reader.reshape(ahead + 1, code.n, code.k).swapaxes(1, 2)[::-1]
    taps[1, ahead + 1 :, : code.k, : code.k] = past.reshape(code.k, memory, code.k).swapaxes(0, 1)[::-1]
    listed = list_taps(taps)
    return listed._replace(across=listed.across - ahead), ahead
