"""Small random 1D codes."""

import numpy as np

import codec
from tests.reference import random_code


def random_1d_codes(bits, count, fits=lambda code: True):
    random = np.random.default_rng(bits)
    while count:
        try:
            code = codec.Code1D(random_code(random, bits).generator[0])
        except ValueError:
            continue
        if fits(code):
            count -= 1
            yield code
