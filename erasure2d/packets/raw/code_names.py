"""How a packet's header names a code: a family, N, and 34 bits of parameters."""

import contextlib
import functools

import codec
from erasure2d.packets.bit_fields import pack_bits, unpack_bits
from erasure2d.pipeline.presets import LARGE_FIELD, named_code

GIVEN, SYSTEMATIC, PRESET, BINARY = 0, 1, 2, 3  # the families
_PARAMETER_BITS = 34
_SYSTEMATIC_WIDTHS = (8, 8, 7, 7, 4)  # the bits of n, k, mu1, mu2 and the seed
_LARGEST_N = 2**8 - 1
_SEEDS = range(2**4)
# A header names a preset by its index here, so add but never change. Each has its n, k, mu1 and mu2.
_PRESETS = (("construction1", (2, 1, 2, 2)), ("construction2", (3, 1, 1, 1)), ("mdp", (2, 1, 4, 4)))


def name_of(code: codec.Code) -> tuple[int, int]:
    """Return the family and the parameters that name a code. A code that has no name goes by its fingerprint."""
    size = (code.n, code.k, code.mu1, code.mu2)
    if code.systematic_components == tuple(range(code.k)) and code.n <= _LARGEST_N:
        families = (SYSTEMATIC, BINARY)
        names = [(family, pack_bits((*size, seed), _SYSTEMATIC_WIDTHS)) for family in families for seed in _SEEDS]
    else:
        names = [(PRESET, number) for number, (_, its_size) in enumerate(_PRESETS) if its_size == size]
    for family, parameters in names:
        with contextlib.suppress(ValueError):  # the code may not exist in this field
            if _build(family, code.bits, parameters) == code:
                return family, parameters
    return GIVEN, _fingerprint(code)


def code_named(family: int, bits: int, parameters: int, given: codec.Code | None) -> codec.Code:
    """Build the code that a header names. If it names none, `given` must be the sender's, or ValueError is raised."""
    if family != GIVEN:
        return _build(family, bits, parameters)
    if given is None:
        raise ValueError("these packets were made with a code that their header cannot name: give the sender's code")
    if (given.bits, _fingerprint(given)) != (bits, parameters):
        raise ValueError("these packets were made with another code than the one given: the fingerprints differ")
    return given


@functools.lru_cache(maxsize=16)
def _build(family: int, bits: int, parameters: int) -> codec.Code:
    n, k, mu1, mu2, seed = unpack_bits(parameters, _SYSTEMATIC_WIDTHS)
    if family == SYSTEMATIC:
        return codec.code_without_zero_taps(n, k, mu1, mu2, bits, seed)
    if family == BINARY and bits == 1:
        return codec.systematic_code(n, k, mu1, mu2, bits, seed=seed)
    if family == PRESET and parameters < len(_PRESETS) and bits <= LARGE_FIELD:  # a larger field is slow to check
        name, _ = _PRESETS[parameters]
        return named_code(name, bits)
    raise ValueError("these packets name a code that this release does not know; a newer erasure2d may read them")


def _fingerprint(code: codec.Code) -> int:
    """The first bits of the code's digest, as many as the parameters have."""
    return int.from_bytes(code.digest) >> (8 * len(code.digest) - _PARAMETER_BITS)
