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


def determined(generator, erased, message_shape):
    """bool message_shape: the symbols whose unit vector lies in the row space of the received equations."""
    count = int(np.prod(message_shape))
    units = type(generator).Identity(count).reshape(*message_shape, count)
    equations = convolve(generator, units)[: erased.shape[0], : erased.shape[1]][~erased]
    known = np.zeros(count, bool)
    if len(equations):
        reduced = np.asarray(equations.row_reduce()) != 0
        known[reduced[reduced.sum(axis=1) == 1].argmax(axis=1)] = True
    return known.reshape(message_shape)


def random_code(random, bits):
    """Systematic or not, dense or sparse, of any small size."""
    field = galois.GF(2**bits)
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
