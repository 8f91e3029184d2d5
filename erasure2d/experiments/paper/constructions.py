"""Sections 2 and 4: MDP codes, and the two constructions."""

from collections.abc import Iterator

import numpy as np

import codec

from .claim import Claim


def claims() -> Iterator[Claim]:
    yield _mdp_criteria()
    yield from _construction_1()
    yield _printed_matrix()
    yield from _construction_2()


def _reaches_its_bound(code: codec.Code1D) -> bool:
    return code.column_distance(code.L) == (code.n - code.k) * (code.L + 1) + 1


def _is_mdp(code: codec.Code1D) -> bool:
    return code.is_mdp() and _reaches_its_bound(code)


def _mdp_criteria() -> Claim:
    random = np.random.default_rng(0)
    shapes = [(2, 2, 1), (3, 2, 1), (2, 3, 1), (2, 4, 2)]  # (memory + 1, n, k)
    codes = [codec.Code1D(random.integers(1, 16, shape), 4) for _ in range(10) for shape in shapes]
    verdicts = [(_reaches_its_bound(code), code.is_mdp("generator"), code.is_mdp("parity_check")) for code in codes]
    yes = verdicts.count((True, True, True))
    no = verdicts.count((False, False, False))
    return Claim(
        "MDP criteria",
        "d_L reaches its bound just if no nontrivial full-size minor of G_L^c is zero, and just if none of H_L^c is.",
        f"Of {len(codes)} random codes over GF(2^4), all three say yes for {yes} and no for {no}.",
        holds=yes > 0 and no > 0 and yes + no == len(codes),
    )


def _printed_matrix() -> Claim:
    field = codec.construction_1(3, 2, 1, None).gf
    # Each entry of G_0 and G_1 is a sum of powers of gamma. These are their exponents.
    exponents: list[list[list[tuple[int, ...]]]] = [
        [[(3, 13), (12, 5)], [(12, 2), (11, 1)], [(), (0, 3)]],
        [[(17, 20), ()], [(), ()], [(8, 5), ()]],
    ]
    printed = np.zeros((2, 3, 2), object)
    for block, row, column in np.ndindex(printed.shape):
        printed[block, row, column] = sum(1 << e for e in exponents[block][row][column])
    checks = np.array([1 << 2**e for e in range(6)], object).reshape(2, 3, 1)  # H_i = gamma^(2^(3i + column))

    def nonzero_coefficients(generator: np.ndarray) -> int:
        """Count the nonzero coefficients of H(z) G(z). There are none if G generates the code of H."""
        product = np.zeros((3, 2), object)
        for i, j in np.ndindex(2, 2):
            product[i + j] ^= np.bitwise_xor.reduce(field.multiply(checks[i], generator[j]))
        return int(np.count_nonzero(product))

    ours = codec.line_code(codec.construction_1(3, 2, 1, None), "row").coefficients
    return Claim(
        "Section 4.2, the (3,2,1) matrix",
        "The printed matrix generates the complete MDP code of Construction 1.",
        f"In {field}, H times it has {nonzero_coefficients(printed)} nonzero coefficients of 6; H times our own "
        f"generator has {nonzero_coefficients(ours)}. Only characteristic 2 is built.",
        nonzero_coefficients(printed) == 0,
    )


def _construction_1() -> Iterator[Claim]:
    axis = codec.line_code(codec.construction_1(field=None), "row")
    is_complete = axis.is_complete_mdp()
    verdict = "complete MDP" if is_complete else "not complete MDP"
    bound = codec.construction_1_bound(2, 1, 2)
    printed_bound = 5 * 2**6 + 1
    yield Claim(
        "Construction 1, (2,1,2)",
        f"The code is complete MDP for N >= {bound}.",
        f"{axis!r} is {verdict}; its column distances are {_distances(axis)}.",
        holds=is_complete and _is_mdp(axis) and bound == printed_bound and axis.gf.bits >= bound,
    )


def _construction_2() -> Iterator[Claim]:
    code = codec.construction_2(field=None)
    stacks = [codec.line_code(code, "column", blocks) for blocks in ((0,), (1,), (0, 1))]
    bound = codec.construction_2_bound(3, 1, 1, 1)
    yield Claim(
        "Construction 2, n=3, k=1, mu=1: property (1)",
        f"Every run of column blocks generates an MDP code, for N >= {bound}.",
        f"In GF(2^{code.bits}), G_0, G_1 and [G_0 G_1] have column distances {', '.join(map(_distances, stacks))}.",
        holds=all(map(_is_mdp, stacks)) and code.bits >= bound,
    )

    first_row = codec.line_code(code, "row", (0,))
    both_rows = codec.line_code(code, "row", (0, 1))
    yield Claim(
        "Remark after Construction 2",
        "The first row code is MDP too.",
        f"Its column distances are {_distances(first_row)}; those of [G_0 G_1] along rows are {_distances(both_rows)}.",
        _is_mdp(first_row),
    )

    wide = codec.construction_2(3, 1, 1, 3, check=False).coefficients
    coincide = np.array_equal(wide[1, 0], wide[0, 3])  # two equal columns would make a minor zero
    yield Claim(
        "Construction 2, n=3, k=1, mu=(1,3): property (2)",
        "The coefficients side by side have no zero full-size minor.",
        "G_10 equals G_03." if coincide else "G_10 differs from G_03.",
        holds=not coincide,
    )

    message = np.zeros((6, 6, 1, 1), np.uint8)
    message[:3, :3] = 1
    message_degree = _degree(message)
    word_degree = _degree(code.encode(message))
    yield Claim(
        "Construction 2: property (3)",
        "The message's degree is the codeword's plus mu.",
        f"With mu = {code.mu1}, a message of degree {message_degree} gives a codeword of degree {word_degree}.",
        message_degree == word_degree + code.mu1,
    )


def _degree(grid: np.ndarray) -> int:
    """The degree in z1, which is the last row that is not all zero."""
    return int(np.nonzero(grid)[0].max())


def _distances(code: codec.Code1D) -> str:
    return str([code.column_distance(j) for j in range(code.L + 1)])
