"""A code of the kind that the paper's algorithm assumes: its outer rows and columns are MDP codes."""

import functools

import numpy as np

from .code import Code

# G[i, j] over GF(2^8). Of 3,000 random lines, 44 were MDP; the first and the last were drawn until they
# were, and serve as row and as column. The interior is random.
_GENERATOR = (
    ((73, 24), (154, 107), (180, 216), (10, 52), (82, 210)),
    ((154, 107), (137, 123), (88, 143), (84, 168), (190, 63)),
    ((180, 216), (181, 233), (81, 205), (194, 198), (72, 106)),
    ((10, 52), (189, 37), (90, 10), (208, 138), (75, 15)),
    ((82, 210), (190, 63), (72, 106), (75, 15), (113, 111)),
)


@functools.cache
def mdp_code() -> Code:
    """A code of the kind that the paper assumes: its first and last row and column codes are MDP.

    Returns
    -------
    Code
        Always the same: n=2, k=1 and memory 4 in both directions, over GF(2^8). It is not systematic.

    Examples
    --------
    >>> from codec import line_code
    >>> line_code(mdp_code(), "row").column_distance(8)
    10
    """
    return Code(np.array(_GENERATOR)[..., None], field=8)
