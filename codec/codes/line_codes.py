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
    """The code with generator [G_s for s in blocks], along a "row" or a "column".

    >>> from codec import construction_1
    >>> line_code(construction_1(), "row")
    <Code1D (2,1,2) over GF(2^8)>
    """
    chosen, memory = tuple(blocks), len(oriented(code.coefficients, direction)) - 1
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
    stacked = np.concatenate(list(oriented(code.coefficients, direction)[list(blocks)]), axis=-1)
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
    stacked = np.concatenate(list(oriented(code.coefficients, direction)[list(blocks)]), axis=-1)
    copies = code.gf.zeros(len(stacked), width, width)
    copies[0] = code.gf.identity(width)
    return Code1D(
        np.concatenate([copies, np.delete(stacked, code.systematic_components or (), axis=1)], axis=1), code.gf
    )


def e_beta(code: Code, direction: str) -> int:
    """The largest e for which [G_e ... G_0] generates a code; -1 if G_0 does not."""
    e, memory = -1, len(oriented(code.coefficients, direction)) - 1
    while e < memory and find_line_code(code, direction, tuple(range(e + 1, -1, -1))):
        e += 1
    return e


@functools.lru_cache(maxsize=1024)
def inverse_filter(code: Code1D) -> tuple[Taps, int]:
    """Taps that solve G u = w cell by cell, and how many cells of w they look ahead.

    They read w as line 0 and the earlier cells of u as line 1. The look-ahead is 0 unless G(0)
    lacks full rank.
    """
    field, generator = code.gf, code.coefficients
    memory, ahead = len(generator) - 1, 0
    while True:
        first_cell = field.identity((ahead + 1) * code.k)[:, : code.k]
        reader = matrices.solve(field, toeplitz(generator, ahead + 1, ahead + 1).T, first_cell)
        if reader is not None:
            break
        ahead += 1
    past = matrices.matmul(field, reader.T, toeplitz(generator, ahead + 1, memory, shift=memory))
    taps = field.zeros(2, ahead + memory + 1, code.n, code.n)  # [line, delay + ahead, output, input]
    taps[0, : ahead + 1, : code.k] = reader.reshape(ahead + 1, code.n, code.k).swapaxes(1, 2)[::-1]
    taps[1, ahead + 1 :, : code.k, : code.k] = past.reshape(code.k, memory, code.k).swapaxes(0, 1)[::-1]
    listed = list_taps(taps)
    return listed._replace(across=listed.across - ahead), ahead
