"""A generator in LaTeX, for the page and for notebooks. Taps are written as `code_to_text` writes them."""

import numpy as np

from codec.algebra.fields import MAX_COMPILED_BITS

_MOST_TERMS = 400
_MOST_DIGITS = 12  # of a tap; a longer one is shown by its two ends


def generator_formulas(coefficients: np.ndarray, bits: int) -> str | None:
    """The matrix G and then each entry, as inline formulas, since those wrap. None if it has too many terms to read.

    `coefficients` is (mu1+1, mu2+1, n, k), or (mu+1, n, k) for a 1D code.
    """
    if np.count_nonzero(coefficients) > _MOST_TERMS:
        return None
    variables = ("z",) if coefficients.ndim == 3 else ("z_1", "z_2")
    n, k = coefficients.shape[-2:]
    names = [[_entry_name(row, column, k) for column in range(k)] for row in range(n)]
    matrix = r" \\ ".join(" & ".join(row) for row in names)
    field = r"\text{ over }GF(2)" if bits == 1 else r"\text{ over }GF(2^{" + str(bits) + "})"
    formulas = [f"G({', '.join(variables)}) = " + r"\begin{pmatrix}" + matrix + r"\end{pmatrix}" + field]
    for row, column in np.ndindex(n, k):
        entry = coefficients[..., row, column]
        terms = [_term(int(entry[tuple(powers)]), variables, powers, bits) for powers in np.argwhere(entry != 0)]
        formulas.append(f"{names[row][column]} = {' + '.join(terms) or 0}")
    return "\n\n".join(f"${formula}$" for formula in formulas)


def _entry_name(row: int, column: int, k: int) -> str:
    """g_{2,1}, or g_{2} if G has one column."""
    index = f"{row + 1},{column + 1}" if k > 1 else f"{row + 1}"
    return "g_{" + index + "}"


def _term(tap: int, variables: tuple[str, ...], powers: np.ndarray, bits: int) -> str:
    """The tap times each variable to its power, without the factors that are 1."""
    factors = []
    if tap != 1 or not powers.any():
        factors.append(str(tap) if bits <= MAX_COMPILED_BITS else _hexadecimal(tap))
    for variable, power in zip(variables, powers, strict=True):
        if power == 1:
            factors.append(variable)
        elif power > 1:
            factors.append(variable + "^{" + str(power) + "}")
    return r"\,".join(factors)


def _hexadecimal(tap: int) -> str:
    digits = hex(tap)
    if len(digits) <= _MOST_DIGITS:
        return r"\mathtt{" + digits + "}"
    return r"\mathtt{" + digits[:6] + r"}\ldots\mathtt{" + digits[-4:] + "}"
