"""Independent answers, in plain galois algebra."""

import json
from pathlib import Path

import galois
import numpy as np

import codec

DATA = Path(__file__).parent / "data"
PICTURES = DATA / "pictures"
CASES = {case["name"]: case for case in json.loads((DATA / "cases.json").read_text())["cases"]}


def case_code(name):
    return codec.code_from_json(json.dumps(CASES[name]))


def convolve(generator, message):
    """v_ij = sum of G_ab u_(i-a, j-b), for message (R, C, k, lanes)."""
    rows, columns, k, lanes = message.shape
    word = type(generator).Zeros(
        (rows + len(generator) - 1, columns + generator.shape[1] - 1, generator.shape[2], lanes)
    )
    for a, b, c, t in np.ndindex(*generator.shape[:3], k):
        word[a : a + rows, b : b + columns, c] += generator[a, b, c, t] * message[:, :, t]
    return word


def all_equations(generator, message_shape):
    """One row for each place of the codeword, and one column for each message symbol."""
    count = int(np.prod(message_shape))
    return convolve(generator, type(generator).Identity(count).reshape(*message_shape, count)).reshape(-1, count)


def _lone_columns(reduced):
    entries = np.asarray(reduced) != 0
    return entries[entries.sum(axis=1) == 1].any(axis=0)


def determined(generator, erased, message_shape):
    """bool message_shape: the symbols whose unit vector lies in the row space of the received equations."""
    grid = (message_shape[0] + len(generator) - 1, message_shape[1] + generator.shape[1] - 1, generator.shape[2], -1)
    equations = all_equations(generator, message_shape).reshape(grid)[: erased.shape[0], : erased.shape[1]][~erased]
    return _lone_columns(equations.row_reduce() if len(equations) else equations).reshape(message_shape)


def random_code(random, bits):
    """Systematic or not, dense or sparse, of any small size."""
    mode = "jit-calculate" if 16 < bits <= 20 else None  # galois would spend seconds on tables for these
    field = galois.GF(2**bits, compile=mode)
    while True:
        n = int(random.integers(2, 6))
        k = int(random.integers(1, n))
        generator = field.Random((*random.integers(1, 4, 2).tolist(), n, k), seed=random)
        generator[random.random(generator.shape) < random.choice([0, 0, 0.3, 0.7])] = 0
        if random.random() < 0.4:
            components = random.permutation(n)[:k]
            generator[:, :, components] = 0
            generator[0, 0, components] = field.Identity(k)
        try:
            return codec.Code(generator)
        except ValueError:  # not of full rank
            continue


def first_determined(generator, order, message_shape, zeros=None):
    """int message_shape: how many of the flat places `order` it takes to determine each symbol; -1 if all do not.

    The symbols where `zeros` is True are no unknowns.
    """
    equations = all_equations(generator, message_shape)
    if zeros is not None:
        equations[:, zeros.ravel()] = 0
    counts, reduced = np.full(equations.shape[1], -1), equations[:0]
    for count, place in enumerate(order, 1):
        if counts.min() < 0:
            reduced = np.vstack([reduced[np.asarray(reduced).any(axis=1)], equations[place]]).row_reduce()
            counts[_lone_columns(reduced) & (counts < 0)] = count
    return counts.reshape(message_shape)


def binary_poly(number):
    """The polynomial over GF(2) whose coefficients are the number's bits."""
    return galois.Poly([int(bit) for bit in f"{number:b}"])
