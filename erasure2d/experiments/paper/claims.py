"""Each claim of the paper that can be computed, beside the result."""

from collections.abc import Iterator

from . import constructions, decoding, performance
from .claim import Claim


def all_claims() -> Iterator[Claim]:
    for part in (decoding, constructions, performance):
        yield from part.claims()
