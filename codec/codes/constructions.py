"""Constructions 1 and 2 of the paper (Section 4), with gamma = x.

`field` is N or a galois field; the promised properties are then checked, as small fields need not
have them. With `field=None` the field is as large as the paper demands.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from codec.algebra import matrices
from codec.algebra.fields import Field, FieldLike, as_field
from codec.algebra.minors import has_zero_minor
from codec.algebra.polymatrix import column_degrees, toeplitz

from .arguments import check_parameters, with_python_integers
from .code import Code
from .code1d import Code1D
from .line_codes import DIRECTIONS, find_line_code

# N with 2^N - 1 prime, so that x, like every element but 0 and 1, is primitive.
_MERSENNE_BITS = (521, 607, 1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941)
_INTERIOR_DRAWS = 50  # tries for the P of Construction 1
_MAX_LOG = 40  # with entries past gamma^(2^this), the bound of Construction 2 is not worked out


class ConstructionError(ValueError):
    """A construction lacks a promised property in the chosen field, or no field is large enough.

    This ValueError comes from `construction_1`, `construction_2` and `construction_2_bound`. Its message gives the
    cause. Where a property fails, a larger `field` often helps.
    """


@with_python_integers
def construction_1_bound(n: int, k: int, delta: int) -> int:
    """How large a field GF(2^N) the paper asks for in Construction 1.

    Parameters
    ----------
    n, k, delta : int
        As for `construction_1`.

    Returns
    -------
    int
        The least N for which the paper's theorem makes the code complete MDP. Far smaller fields often do.

    Raises
    ------
    ValueError
        Unless n > k >= 1, delta is from 0 to 64 and n-k divides it; or if the code would be too large.
    """
    nu = _parity_check_degree(n, k, delta)
    return (delta // k + nu + 1) * 2 ** ((nu + 2) * n - k - 1) + 1


@with_python_integers
def construction_1(n: int = 2, k: int = 1, delta: int = 2, field: FieldLike = 8, *, check: bool = True) -> Code:
    """A code whose first row code and first column code are the (n, k, delta) complete MDP code.

    The paper gives that code's parity check H only. With g a minimal basis of its kernel, we take
    G = g(z1) + g(z2) - g(0) + z1 z2 P(z1, z2), and draw P until the last row code and the last
    column code, which reverse passes use, are MDP too.

    Parameters
    ----------
    n, k : int, default 2 and 1
        The symbols in a cell of the codeword, and in a cell of the message.
    delta : int, default 2
        The degree of the 1D code: a multiple of n-k, up to 64.
    field : int, str, galois field class or None, default 8
        The N of GF(2^N), or the field itself. None takes a field as large as the paper asks for.
        A name such as "GF(16)" gives the size, while the number 16 means GF(2^16).
    check : bool, default True
        Whether to test the promised properties. Without it, the first P is taken.

    Returns
    -------
    Code
        Its memory in both directions is the degree of g.

    Raises
    ------
    ConstructionError
        If a property fails in this field, or `field` is None and the paper asks for N above 9,941.
    SearchTooLargeError
        If the tests would take too long. `check=False` leaves them out.
    ValueError
        Unless n > k >= 1 and `delta` is as above; or if the code would be too large.
    """
    nu = _parity_check_degree(n, k, delta)
    bound = construction_1_bound(n, k, delta)
    found = _choose_field(field, bound)
    i, row, column = np.indices((nu + 1, n - k, n))
    checks = _gamma_powers(found, i * n + row + column)
    name = f"Construction 1 for ({n},{k},{delta})"
    try:
        axis = Code1D.from_parity_check(checks, found)
    except ValueError as error:
        raise ConstructionError(f"{name} fails in {found}: {error}") from None
    if check and field is not None and not (axis.degree == delta and axis.is_complete_mdp()):
        raise ConstructionError(f"{name} is not complete MDP in {found}; the paper asks for N >= {bound:,}")

    g = checks[:, 0, ::-1, None] if n == 2 else axis.coefficients  # for n = 2, swap H's entries
    degrees = column_degrees(g)
    memory = len(g) - 1
    within = np.arange(memory + 1)[:, None, None] <= degrees
    outgrows = ~(within & within[:, None])  # no column may outgrow its own degree, in z1 or in z2
    for draw in range(_INTERIOR_DRAWS):
        generator = np.where(outgrows, 0, found.draw_nonzero((memory + 1, *g.shape), f"interior {draw}"))
        generator[0] = g
        generator[:, 0] = g
        code = Code(generator, found)
        last_codes = (find_line_code(code, direction, (memory,)) for direction in DIRECTIONS)
        # With unequal column degrees the last blocks cannot have full rank, whatever P is.
        if not check or degrees.min() < memory or all(last and last.is_mdp() for last in last_codes):
            return code
    raise ConstructionError(f"{name}: no interior with MDP last lines was found in {found}; use a larger field")


@with_python_integers
def construction_2_bound(n: int, k: int, mu1: int, mu2: int) -> int:
    """How large a field GF(2^N) the paper asks for in Construction 2.

    N must exceed every exponent of gamma in a term of a minor of the sliding matrices G_L^c. The
    largest is the heaviest matching of rows to columns, with the entries' exponents as weights.

    Parameters
    ----------
    n, k, mu1, mu2 : int
        As for `construction_2`.

    Returns
    -------
    int
        The least N for which the paper's proposition proves property (1).

    Raises
    ------
    ConstructionError
        If that N is above 2^41.
    ValueError
        Unless n > 2k, k >= 1 and each memory is from 0 to 64; or if the code would be too large.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    logs = _construction_2_logs(n, k, mu1, mu2)
    if logs.max() > _MAX_LOG:
        raise ConstructionError(f"Construction 2 for n={n}, k={k}, mu=({mu1},{mu2}) needs N above 2^{logs.max()}")
    heaviest = 0
    for blocks in _column_stacks(n, k, mu2):
        width = len(blocks) * k
        window = mu1 + mu1 * width // (n - width) + 1  # L + 1
        weights = toeplitz(np.concatenate([2 ** logs[:, block] for block in blocks], axis=-1), window, window)
        heaviest = max(heaviest, int(weights[linear_sum_assignment(weights, maximize=True)].sum()))
    return heaviest + 1


@with_python_integers
def construction_2(
    n: int = 3, k: int = 1, mu1: int = 1, mu2: int = 1, field: FieldLike = 8, *, check: bool = True
) -> Code:
    """The code with G_ij[r][t] = gamma^(2^(i n + j k + r + t)), where gamma is the field's element x.

    The paper promises three properties: (1) every run of column blocks with fewer than n columns generates an MDP
    code, (2) the coefficients side by side have no zero full-size minor, and (3) G_(mu1,mu2) has full rank.

    Parameters
    ----------
    n, k : int, default 3 and 1
        The symbols in a cell of the codeword, and in a cell of the message. It needs n > 2k.
    mu1, mu2 : int, default 1
        The memory: how many rows down, and how many columns across, a message cell reaches.
    field : int, str, galois field class or None, default 8
        The N of GF(2^N), or the field itself. None takes a field so large that the paper proves property (1).
        A name such as "GF(16)" gives the size, while the number 16 means GF(2^16).
    check : bool, default True
        Whether to test the properties.

    Returns
    -------
    Code
        With that generator. It is not systematic.

    Raises
    ------
    ConstructionError
        If a property fails, or `field` is None and the paper asks for N above 9,941. Property (2) fails in every
        field when mu1 >= 1 and (mu2+1) k > n.
    SearchTooLargeError
        If the tests would take too long. `check=False` leaves them out.
    ValueError
        Unless n > 2k, k >= 1 and each memory is from 0 to 64; or if the code would be too large.
    """
    logs = _construction_2_logs(n, k, mu1, mu2)
    name = f"Construction 2 for n={n}, k={k}, mu=({mu1},{mu2})"
    if check and mu1 >= 1 and (mu2 + 1) * k > n:
        raise ConstructionError(
            f"{name} lacks property (2) in every field: with (mu2+1) k > n, two of its columns coincide"
        )
    found = as_field(field) if field is not None else _choose_field(None, construction_2_bound(n, k, mu1, mu2))
    generator = _gamma_powers(found, logs)

    def lacking(number: int, cause: str) -> ConstructionError:
        return ConstructionError(f"{name} lacks property ({number}) in {found}: {cause}; use a larger field")

    if check and matrices.rank(found, generator[-1, -1]) < k:
        raise lacking(3, "its last coefficient is singular")
    code = Code(generator, found)
    if not check:
        return code
    if field is not None:  # in a field as large as the paper asks, property (1) is proven
        for blocks in _column_stacks(n, k, mu2):
            stacked = find_line_code(code, "column", blocks)
            if stacked is None or stacked.degree != len(blocks) * k * mu1 or not stacked.is_mdp():
                raise lacking(1, f"the column blocks {blocks} are not MDP")
    side_by_side = generator.transpose(2, 1, 0, 3).reshape(n, -1)
    matrix = side_by_side if side_by_side.shape[1] >= n else side_by_side.T
    if has_zero_minor(found, matrix, lowest=[0] * len(matrix), highest=[matrix.shape[1]] * len(matrix)):
        raise lacking(2, "a full-size minor of its coefficients is zero")
    return code


def _parity_check_degree(n: int, k: int, delta: int) -> int:
    check_parameters(n, k, 0, delta)
    if delta % (n - k):
        raise ValueError(f"Construction 1 needs n-k to divide delta, got n-k={n - k} and delta={delta}")
    return delta // (n - k)


def _construction_2_logs(n: int, k: int, mu1: int, mu2: int) -> np.ndarray:
    """(mu1+1, mu2+1, n, k): the e of each entry gamma^(2^e)."""
    check_parameters(n, k, mu1, mu2)
    if n <= 2 * k:
        raise ValueError(f"Construction 2 needs n > 2k, got n={n} and k={k}")
    i, j, row, column = np.indices((mu1 + 1, mu2 + 1, n, k))
    return i * n + j * k + row + column


def _column_stacks(n: int, k: int, mu2: int) -> Iterator[tuple[int, ...]]:
    """Every run of column blocks that has fewer than n columns."""
    for first, last in itertools.combinations_with_replacement(range(mu2 + 1), 2):
        if (last - first + 1) * k < n:
            yield tuple(range(first, last + 1))


def _choose_field(field: FieldLike, bound: int) -> Field:
    if field is not None:
        return as_field(field)
    for bits in _MERSENNE_BITS:
        if bits >= bound:
            return as_field(bits)
    raise ConstructionError(f"the paper asks for N >= {bound:,}, and our largest field has N = {_MERSENNE_BITS[-1]:,}")


def _gamma_powers(field: Field, logs: np.ndarray) -> np.ndarray:
    """x^(2^logs), elementwise."""
    squares = field.zeros(int(logs.max()) + 1)
    squares[0] = 0b10 if field.bits > 1 else 1  # x, which in GF(2) is 1
    for e in range(1, len(squares)):
        squares[e] = field.multiply(squares[e - 1], squares[e - 1])
    return squares[logs]
