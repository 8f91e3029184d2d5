"""Getting the kernels ready, before anyone has to wait for them."""

import functools

import numpy as np

from .codes.systematic import systematic_code
from .decoders.decode import decode
from .decoders.exact.earliest import message_times
from .decoders.paper.guarantees import guarantees


@functools.cache
def warm_up() -> None:
    """Run every kernel once, on a tiny problem. `must_compile` says whether this will be slow."""
    code = systematic_code(n=2, k=1, mu1=2, mu2=2)
    word = code.encode(np.ones((6, 6, 1, 64), np.uint8))
    erased = np.zeros(word.shape[:3], bool)
    erased[0, 0, 0] = True  # one symbol for the paper's algorithm
    erased[2:6, 2:] = True  # and more than can be restored, for the exact solver
    erased[5, 5, 1] = False
    decode(code, word, erased, check=False)
    code.encode(np.ones((1, 1, 1, 1), np.uint8))  # packets shorter than a vector have a routine of their own
    guarantees(code)
    message_times(code, erased.astype(int))
