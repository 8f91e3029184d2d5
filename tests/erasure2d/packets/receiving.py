"""Feeding receivers."""

import numpy as np

from erasure2d import Receiver


def fed(packets, code=None):
    receiver = Receiver(code)
    assert all(map(receiver.feed, packets))
    return receiver


def surviving(packets, loss, seed):
    return [packets[index] for index in np.flatnonzero(np.random.default_rng(seed).random(len(packets)) >= loss)]
