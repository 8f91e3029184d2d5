"""The codes that the page and the command offer by name."""

import functools
from typing import NamedTuple

import codec
from codec import MAX_COMPILED_BITS
from erasure2d.pictures.picture import Picture, thumbnail


class Preset(NamedTuple):
    n: int  # packets that a cell sends
    k: int  # tiles that it takes
    mu1: int  # memory: the rows of cells that a tile reaches down
    mu2: int  # and the columns that it reaches across

    @property
    def overhead(self) -> float:
        return self.n / self.k - 1


# Of the memories tried, these outlast the longest bursts for their tail.
# A lost column needs mu2 >= k, which 7/8 forgoes.
RATES = {
    "7/8": Preset(8, 7, 4, 2),
    "3/4": Preset(4, 3, 6, 3),
    "2/3": Preset(3, 2, 6, 2),
    "1/2": Preset(2, 1, 4, 4),
    "1/3": Preset(3, 1, 4, 4),
}
CONSTRUCTIONS = {"construction1": codec.construction_1, "construction2": codec.construction_2}
MDP = "mdp"  # it exists in GF(2^8) alone
NAMES = (*RATES, MDP, *CONSTRUCTIONS)
# The random loss that each repairs on a 512 x 512 picture, by a decoder's `quickest`: benchmarks/presets.py
TOLERATED_LOSS = {
    "7/8": {"exact": 0.13, "paper": 0.04},
    "3/4": {"exact": 0.27, "paper": 0.15},
    "2/3": {"exact": 0.33, "paper": 0.16},
    "1/2": {"exact": 0.50, "paper": 0.21},
    "1/3": {"exact": 0.67, "paper": 0.50},
    MDP: {"exact": 0.53, "paper": 0.35},
    "construction1": {"exact": 0.49, "paper": 0.23},
    "construction2": {"exact": 0.37, "paper": 0.37},
}
LARGE_FIELD = 521  # as large as the paper demands for both constructions
FIELDS = (4, 8, 16, LARGE_FIELD)


@functools.lru_cache(maxsize=32)
def named_code(name: str, bits: int) -> codec.Code:
    """One of NAMES, over GF(2^bits)."""
    if name == MDP:
        if bits != 8:
            raise ValueError(f"the code {MDP} exists in GF(2^8) only, not in GF(2^{bits})")
        return codec.mdp_code()
    if name in CONSTRUCTIONS:
        return CONSTRUCTIONS[name](field=None if bits == LARGE_FIELD else bits)  # type: ignore[operator]
    preset = RATES[name]
    return codec.systematic_code(preset.n, preset.k, preset.mu1, preset.mu2, bits)


def needs_thumbnail(code: codec.Code) -> bool:
    """Large fields have no compiled kernels, so the page and the command send a thumbnail through them."""
    return code.bits > MAX_COMPILED_BITS


def fit_to_field(picture: Picture, code: codec.Code) -> Picture:
    small = thumbnail(picture) if needs_thumbnail(code) else picture
    if small.shape == picture.shape:
        return picture
    return Picture(small, (*small.notes, f"GF(2^{code.bits}) is too slow for more."), small.icc_profile)
