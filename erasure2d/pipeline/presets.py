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
LARGE_FIELD = 521  # as large as the paper demands for both constructions
FIELDS = (1, 2, 4, 8, 16, LARGE_FIELD)
CONSTRUCTIONS_FIELDS = FIELDS[2:]  # the smallest fields have too few numbers


@functools.lru_cache(maxsize=32)
def named_code(name: str, field: codec.FieldLike) -> codec.Code:
    """Build the code with one of NAMES, over GF(2^N) for a number N, or over a field with a modulus of its own."""
    if name == MDP:
        code = codec.mdp_code()
        if (wanted := codec.as_field(field)) != code.gf:
            raise ValueError(f"the MDP code exists in GF(2^8) only, not in {wanted.full_name}")
        return code
    if name in CONSTRUCTIONS:
        is_the_papers = codec.as_field(field) == codec.as_field(LARGE_FIELD)
        return CONSTRUCTIONS[name](field=None if is_the_papers else field)  # type: ignore[operator]
    preset = RATES[name]
    return codec.systematic_code(preset.n, preset.k, preset.mu1, preset.mu2, field)


def needs_thumbnail(code: codec.Code) -> bool:
    """Large fields have no compiled kernels, so the page and the command send a thumbnail through them."""
    return code.bits > MAX_COMPILED_BITS


def fit_to_field(picture: Picture, code: codec.Code) -> Picture:
    small = thumbnail(picture) if needs_thumbnail(code) else picture
    if small.shape == picture.shape:
        return picture
    return Picture(small, (*small.notes, f"GF(2^{code.bits}) is too slow for more."), small.icc_profile)
