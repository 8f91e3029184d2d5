"""A statement of the paper, beside what we compute."""

from typing import NamedTuple


class Claim(NamedTuple):
    item: str
    says: str
    computed: str
    holds: bool
