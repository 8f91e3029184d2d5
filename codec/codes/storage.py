"""Codes as JSON. docs/formats.md describes the file."""

import json
from typing import Any

import numpy as np

from codec.algebra.fields import field_with_modulus

from .code import Code

FORMAT = "erasure2d-code"
VERSION = 1
MAX_FILE_BYTES = 1_000_000
MAX_FILE_BITS = 1279  # proving a larger polynomial irreducible takes too long


def code_to_json(code: Code) -> str:
    """The text of a file that `code_from_json` reads."""
    header = {"format": FORMAT, "version": VERSION, "field_bits": code.bits, "field_poly": code.gf.modulus}
    return json.dumps({**header, "generator": code.coefficients.tolist()}) + "\n"


def code_from_json(text: str | bytes) -> Code:
    """The code in a file's text. Raises ValueError, with the cause, for a malformed or oversized file.

    >>> code_from_json('{"field_bits": 8, "field_poly": 285, "generator": [[[[1], [2]]]]}')
    <Code n=2 k=1 mu1=0 mu2=0 over GF(2^8)>
    """
    if len(text) > MAX_FILE_BYTES:
        raise ValueError(f"the code file has {len(text):,} bytes, and the limit is {MAX_FILE_BYTES:,}")
    try:
        data = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the code file is not valid JSON: {error}") from None
    if not isinstance(data, dict) or data.get("format", FORMAT) != FORMAT:
        raise ValueError(f'the file is not a code: expected a JSON object with "format": "{FORMAT}"')
    if data.get("version", VERSION) != VERSION:
        raise ValueError(f"the code file is not of version {VERSION}; a newer erasure2d may read it")
    bits, modulus = _integer(data, "field_bits"), _integer(data, "field_poly")
    if not 1 <= bits <= MAX_FILE_BITS:
        raise ValueError(f'"field_bits" must be from 1 to {MAX_FILE_BITS:,}')
    if modulus >> bits != 1:
        raise ValueError(f'"field_poly" must have degree {bits}, as "field_bits" says')
    generator = np.array(data.get("generator"), dtype=object)
    if generator.ndim != 4 or not all(type(entry) is int for entry in generator.flat):
        raise ValueError('"generator" must be integers in evenly nested lists: [mu1+1][mu2+1][n][k]')
    return Code(generator, field_with_modulus(modulus))


def _integer(data: dict[str, Any], key: str) -> int:
    if type(data.get(key)) is not int:
        raise ValueError(f'the code file needs an integer "{key}"')
    return data[key]
