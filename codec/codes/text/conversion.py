"""Codes from and to text. docs/formats.md describes the form."""

import numpy as np

from codec.algebra.fields import MAX_COMPILED_BITS, FieldLike
from codec.codes.code import Code

from .expansion import read_generator


def code_from_text(text: str, field: FieldLike) -> Code:
    r"""A code from its generator, written as a paper prints it. The text is never run.

    Parameters
    ----------
    text : str
        Polynomials in z1 and z2. A comma parts entries, and a semicolon or a line's end parts rows. Brackets may stand
        around the whole and around each row. The matrix may be n x k or k x n: its longer side is n.
        Matrices from Sage, MATLAB, SymPy, LaTeX or a spreadsheet may be pasted as they are.
        A number, decimal or after 0x, is an element whose bit t stands for x^t. `a`, `\alpha`, `\gamma` and those
        Greek letters are galois's primitive element of the field. Minus is plus.
        SymPy's 2 means 1 + 1, so in a text that looks like SymPy's, an element above 1 must be hexadecimal.
    field : int, str or galois field class
        The N of GF(2^N), a name such as "GF(16)" or "GF(64) mod x^6 + x + 1", or the field itself.
        The number 16 means GF(2^16).

    Returns
    -------
    Code
        Its memory is the highest power of each variable. A term written with the factor 0 counts for that, and terms
        that cancel do not.

    Raises
    ------
    ValueError
        For a mistake, with its line and column, and for a text that could mean two codes. For over 2,000,000
        characters, brackets over 20 deep, a variable's power above 64, or products that would take over about a
        second. And for whatever `Code` refuses.
    TypeError
        If `text` is not a str.

    Examples
    --------
    >>> code_from_text("1 + z1 + a^3 z2; 1 + 6 z1 z2^2", "GF(16)")
    <Code n=2 k=1 mu1=1 mu2=2 over GF(2^4)>
    """
    return Code(read_generator(text, field, variables=2), field)


def code_to_text(code: Code) -> str:
    """A code's generator as one line of text, n x k, with a semicolon between rows.

    Parameters
    ----------
    code : Code
        The code to write.

    Returns
    -------
    str
        `code_from_text(text, code.field)` makes an equal code. The text does not name the field. Up to GF(2^16) that
        holds for every code. Above, numbers are hexadecimal, and a very large code may pass the limits of
        `code_from_text`: save that with `code_to_json`.

    Examples
    --------
    >>> code_to_text(code_from_text("(1 + z1)^2, a^3 z2", "GF(16)"))
    '1 + z1^2; 8 z2'
    """
    entries = [[_terms(code, row, column) for column in range(code.k)] for row in range(code.n)]
    if not (code.coefficients[-1].any() and code.coefficients[:, -1].any()):  # the memory is padded with zeros
        entries[0][0].append(_term(0, code.mu1, code.mu2, code.bits))
    return "; ".join(", ".join(" + ".join(terms) or "0" for terms in row) for row in entries)


def _terms(code: Code, row: int, column: int) -> list[str]:
    entry = code.coefficients[:, :, row, column]
    places = sorted(np.argwhere(entry != 0).tolist(), key=lambda powers: (sum(powers), powers[1]))
    return [_term(int(entry[down, across]), down, across, code.bits) for down, across in places]


def _term(tap: int, down: int, across: int, bits: int) -> str:
    """Such as "6 z1 z2^2", without the factors that are 1."""
    factors = []
    if tap != 1:
        factors.append(str(tap) if bits <= MAX_COMPILED_BITS else hex(tap))
    for variable, power in (("z1", down), ("z2", across)):
        if power:
            factors.append(variable if power == 1 else f"{variable}^{power}")
    return " ".join(factors) or "1"
