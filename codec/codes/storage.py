"""Codes as JSON. docs/formats.md describes the file."""

import json
import re
from typing import Any

import numpy as np

from codec.algebra.fields import field_with_modulus

from .code import Code

FORMAT = "erasure2d-code"
VERSION = 1
MAX_FILE_BYTES = 300_000_000  # any code's file is smaller: 65,536 entries, of Python's 4,300 digits at most


def code_to_json(code: Code) -> str:
    """Save a code as text.

    Parameters
    ----------
    code : Code
        The code to save.

    Returns
    -------
    str
        One line of JSON with the field and the generator, which `code_from_json` reads.
    """
    header = {"format": FORMAT, "version": VERSION, "field_bits": code.bits, "field_poly": code.gf.modulus}
    return json.dumps({**header, "generator": code.coefficients.tolist()}) + "\n"


def code_from_json(text: str | bytes | bytearray | memoryview) -> Code:
    """Read a saved code.

    Parameters
    ----------
    text : str, bytes, bytearray or memoryview
        The content of the file, not its name: JSON as `code_to_json` writes it.

    Returns
    -------
    Code
        Equal to the code that was saved.

    Raises
    ------
    ValueError
        If the text is malformed, too large or of a newer version, or holds no valid field and generator. The message
        gives the cause.

    Examples
    --------
    >>> code_from_json('{"field_bits": 8, "field_poly": 285, "generator": [[[[1], [2]]]]}')
    <Code n=2 k=1 mu1=0 mu2=0 over GF(2^8)>
    """
    if len(text) > MAX_FILE_BYTES:
        raise ValueError(f"the code file has {len(text):,} bytes, and the limit is {MAX_FILE_BYTES:,}")
    try:  # Some editors begin a file with a byte order mark. In bytes, json reads that and the encoding itself.
        content = text.removeprefix("\ufeff") if isinstance(text, str) else bytes(text)
        data = json.loads(content, parse_float=_whole_if_exact)
    except UnicodeDecodeError:
        raise ValueError("this is not a code file: it holds binary data, and a saved code is JSON text") from None
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the code file is not valid JSON: {error}") from None
    if not isinstance(data, dict) or data.get("format", FORMAT) != FORMAT:
        raise ValueError(f'the file is not a code: expected a JSON object with "format": "{FORMAT}"')
    _check_version(data.get("version", VERSION))
    bits = _integer(data, "field_bits")
    modulus = _integer(data, "field_poly")
    if bits < 1:
        raise ValueError('"field_bits" must be 1 or more')
    if modulus >> bits != 1:
        raise ValueError(f'"field_poly" must have degree {bits}, as "field_bits" says')
    generator = np.array(data.get("generator"), dtype=object)
    if generator.ndim != 4 or not all(type(entry) is int for entry in generator.flat):
        raise ValueError('"generator" must be integers in evenly nested lists: [mu1+1][mu2+1][n][k]')
    return Code(generator, field_with_modulus(modulus))


def _whole_if_exact(text: str) -> int | float:
    """Some programs write 8 as 8.0. From 2^53 on they may have rounded it."""
    number = float(text)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _check_version(value: Any) -> None:
    version = int(value) if isinstance(value, str) and re.fullmatch(r"[0-9]{1,9}", value) else value
    if type(version) is not int or version < 1:
        raise ValueError(f'"version" must be a whole number such as {VERSION}, got {json.dumps(value):.40}')
    if version > VERSION:
        raise ValueError(f"the code file is of version {version}; a newer erasure2d may read it")


def _integer(data: dict[str, Any], key: str) -> int:
    if type(data.get(key)) is not int:
        raise ValueError(f'the code file needs an integer "{key}"')
    return data[key]
