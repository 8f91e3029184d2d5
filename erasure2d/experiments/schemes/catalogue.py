"""The schemes by their keys, which stand in links and in CSV files: add, but never change."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import codec
from erasure2d.pipeline.layout import Layout

from .ours import ExactDecoder, PapersAlgorithm, on_other_code
from .reed_solomon import ChosenBlocks, ReedSolomon
from .rows import RowCode
from .scheme import Scheme
from .uncoded import Guessing, NoCode
from .windows import DenseWindow, SparseWindow, longest_window
from .xor_parity import XorParity


class Lengths(NamedTuple):
    """The length of the scheme "blocks", in packets, and that of the two windows, in tiles."""

    block: int = 1024
    window: int = 256


_USUAL_WIDTH = 64  # tiles in a row of a 512 x 512 picture, which the default lengths suit
_SHORTEST = Lengths(block=128, window=25)


def suited_lengths(layout: Layout) -> Lengths:
    """Scale the rivals' lengths with the picture's width, as our code reaches whole rows back."""
    _, width = layout.tiles
    usual = Lengths()
    block = max(usual.block * width // _USUAL_WIDTH, _SHORTEST.block)
    window = min(usual.window * width // _USUAL_WIDTH, longest_window(layout))
    return Lengths(block, max(window, _SHORTEST.window))


_MAKERS: dict[str, Callable[[Layout, Lengths], Scheme]] = {
    "none": lambda layout, _: NoCode(layout),
    "inpaint": lambda layout, _: Guessing(layout),
    "rows": lambda layout, _: RowCode(layout),
    "reed-solomon": lambda layout, _: ReedSolomon(layout, 64),
    "paper": lambda layout, _: PapersAlgorithm(layout),
    "exact": lambda layout, _: ExactDecoder(layout),
    "blocks": lambda layout, lengths: ChosenBlocks(layout, lengths.block),
    "window": lambda layout, lengths: DenseWindow(layout, lengths.window),
    "xor": lambda layout, _: XorParity(layout),
    "mdp": lambda layout, _: on_other_code(PapersAlgorithm, layout, codec.mdp_code(), "MDP"),
    "sparse": lambda layout, lengths: SparseWindow(layout, lengths.window),
    "exact-default": lambda layout, _: on_other_code(ExactDecoder, layout, codec.default_code(), "Default"),
    "paper-default": lambda layout, _: on_other_code(PapersAlgorithm, layout, codec.default_code(), "Default"),
}
SCHEMES = tuple(key for key in _MAKERS if not key.endswith("-default"))  # those that can be chosen


def with_default_code(keys: Iterable[str]) -> tuple[str, ...]:
    """Put the default code beside one's own, under each decoder that is among the keys."""
    return tuple(each for key in keys for each in (key, f"{key}-default") if each in _MAKERS)


def make_schemes(keys: Iterable[str], layout: Layout, lengths: Lengths) -> dict[str, Scheme]:
    return {key: _MAKERS[key](layout, lengths) for key in keys}


def distinct(schemes: dict[str, Scheme]) -> dict[str, Scheme]:
    """Drop the first of any two schemes that have become the same through their lengths."""
    keys = {scheme.title: key for key, scheme in schemes.items()}
    return {key: schemes[key] for key in keys.values()}
