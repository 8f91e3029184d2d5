"""1D convolutional codes: Section 2.1 of the paper, and the complete MDP codes of Section 4.1."""

from typing import Any

import numpy as np

from codec.algebra import polymatrix
from codec.algebra.fields import FieldLike
from codec.algebra.minors import MAX_WORK, SearchTooLargeError, has_light_word, has_zero_minor
from codec.algebra.polymatrix import column_degrees, column_reduce, right_kernel, toeplitz
from codec.kernels.tables import span

from .arguments import (
    check_choice,
    check_not_negative,
    check_not_transposed,
    check_parameters_1d,
    read_matrix,
    with_python_integers,
)
from .code import Code
from .formula import generator_formulas
from .text.expansion import read_generator

MAX_TRELLIS_BITS = 24  # a trellis may have 2 to this power edges
_WORK_PER_EDGE = 100  # what an edge costs over all rounds, in the units of the search's work


class Code1D:
    """An (n, k) 1D convolutional code.

    A message is a row of cells with k symbols each. Cell t of its codeword has n symbols, and is the sum of
    generator[i] times message cell t - i, for i from 0 to the memory mu.

    A catastrophic code, one that is not right prime, has no parity check of its own. Its parity check and column
    distances are those of the smallest noncatastrophic code that contains it.

    Parameters
    ----------
    generator : galois array or array_like of int
        G, of shape (mu+1, n, k). Entry [i] is the coefficient of z^i.
    field : int, str or galois field class, optional
        The N of GF(2^N), from 1 to 10,000, or the field itself. It is needed unless `generator` is a galois array.
        A name such as "GF(16)" gives the size, while the number 16 means GF(2^16).

    Attributes
    ----------
    n, k : int
        The symbols in a cell of the codeword, and in a cell of the message.
    degree : int
        The paper's delta: the highest degree of a k x k minor of G.
    L : int
        delta // k + delta // (n-k): the last j at which the column distance can reach its bound (n-k)(j+1) + 1.

    Raises
    ------
    ValueError
        If the generator has another number of axes, holds a value outside the field, or lacks full column rank;
        unless n > k >= 1; if mu is above 64 or there are over 65,536 coefficients; or if `field` is not such a GF(2^N).
    TypeError
        If the entries are not integers, or are plain integers that come without `field`.
    """

    def __init__(self, generator: Any, field: FieldLike = None) -> None:
        # `gf` is our own Field. `coefficients` and `checks` are G and H as plain integers.
        self.gf, coefficients = read_matrix(generator, field, "generator", "(mu+1, n, k)")
        self.coefficients = polymatrix.trim(coefficients)
        self.n: int = coefficients.shape[1]
        self.k: int = coefficients.shape[2]
        check_not_transposed(self.n, self.k)
        check_parameters_1d(self.n, self.k, len(self.coefficients) - 1)
        self._reduced = column_reduce(self.gf, self.coefficients)
        if self._reduced.shape[2] < self.k:
            raise ValueError(f"the generator does not have full column rank {self.k}")
        self.degree: int = int(column_degrees(self._reduced).sum())
        self.L: int = self.degree // self.k + self.degree // (self.n - self.k)
        self._lightest_column = int((self._reduced != 0).sum(axis=(0, 1)).min())  # no distance exceeds it
        self._checks: np.ndarray | None = None
        self._distances: dict[int, int] = {}

    @classmethod
    def from_parity_check(cls, parity_check: Any, field: FieldLike = None) -> "Code1D":
        """The code of all words v with H v = 0.

        Parameters
        ----------
        parity_check : galois array or array_like of int
            H, of shape (nu+1, n-k, n), where nu is its degree. Entry [i] is the coefficient of z^i.
        field : int, str or galois field class, optional
            As for `Code1D`.

        Returns
        -------
        Code1D
            With a minimal generator: right prime, and of the least column degrees.

        Raises
        ------
        ValueError
            If H lacks full row rank, or its shape, size or values are wrong, as for `Code1D`.
        TypeError
            If the entries are not integers, or are plain integers that come without `field`.
        """
        found, checks = read_matrix(parity_check, field, "parity_check", "(nu+1, n-k, n)")
        length, rows, n = checks.shape
        check_parameters_1d(n, n - rows, length - 1)
        if column_reduce(found, checks.mT).shape[2] < rows:
            raise ValueError(f"the parity check does not have full row rank {rows}")
        return cls(right_kernel(found, checks), found)

    @classmethod
    def from_text(cls, text: str, field: FieldLike) -> "Code1D":
        """A code from its generator, written as a textbook prints it. The text is never run.

        Parameters
        ----------
        text : str
            As for `code_from_text`, but in one variable, z, D or x. Taps may be a number: in komm's "0o117" or "0b111",
            bit t is that of D^t, and in MATLAB's "poly2trellis(7, [171 133])", the first of 7 bits is that of D^0.
        field : int, str or galois field class
            As for `Code1D`.

        Returns
        -------
        Code1D
            The matrix may be n x k or k x n: its longer side is n.

        Raises
        ------
        ValueError
            For a mistake, with its line and column; past the limits of `code_from_text`; and for whatever `Code1D`
            refuses.
        TypeError
            If `text` is not a str.

        Examples
        --------
        >>> Code1D.from_text("1 + D + D^2, 1 + D^2", "GF(2)").free_distance()
        5
        >>> Code1D.from_text("poly2trellis(7, [171 133])", "GF(2)").free_distance()
        10
        """
        return cls(read_generator(text, field, variables=1)[0], field)

    def __repr__(self) -> str:
        return f"<Code1D ({self.n},{self.k},{self.degree}) over {self.gf.full_name}>"

    def _repr_latex_(self) -> str | None:
        """For notebooks."""
        return generator_formulas(self.coefficients, self.gf.bits)

    @property
    def generator(self) -> Any:
        """A copy of G, as a galois array (mu+1, n, k). Entry [i] is the coefficient of z^i."""
        return self.gf.to_galois(self.coefficients)

    @property
    def parity_check(self) -> Any:
        """A left prime, row reduced H with H G = 0, as a galois array (nu+1, n-k, n), where nu is its degree."""
        return self.gf.to_galois(self.checks)

    def encode(self, message: Any) -> np.ndarray:
        """The codeword v = G u of a message u.

        Parameters
        ----------
        message : galois array or array_like of int
            (length, k, lanes), with values from 0 to 2^N - 1. All lanes are coded alike.

        Returns
        -------
        numpy.ndarray
            (length+mu, n, lanes). A galois message gives a galois array.

        Raises
        ------
        ValueError
            If `message` has another shape, is empty or masked, holds a value outside the field, or is over another
            field.
        TypeError
            If it does not hold integers.
        """
        if np.ndim(message) != 3:
            raise ValueError(f"message must have shape (length, k={self.k}, lanes), got {np.shape(message)}")
        return Code(self.coefficients[None], self.gf).encode(np.asanyarray(message)[None])[0]

    @with_python_integers
    def sliding_generator(self, j: int) -> Any:
        """G_j^c, which maps the first j+1 cells of a message to those of its codeword.

        Parameters
        ----------
        j : int
            The last cell of the window, from 0 up.

        Returns
        -------
        galois array
            ((j+1) n, (j+1) k). Its block (a, b) is G_(a-b).

        Raises
        ------
        ValueError
            If `j` is negative.
        """
        check_not_negative(j=j)
        return self.gf.to_galois(toeplitz(self.coefficients, j + 1, j + 1))

    @with_python_integers
    def sliding_parity_check(self, j: int) -> Any:
        """H_j^c, which maps the first j+1 cells of any codeword to zero.

        Parameters
        ----------
        j : int
            The last cell of the window, from 0 up.

        Returns
        -------
        galois array
            ((j+1)(n-k), (j+1) n). Its block (a, b) is H_(a-b).

        Raises
        ------
        ValueError
            If `j` is negative.
        """
        check_not_negative(j=j)
        return self.gf.to_galois(toeplitz(self.checks, j + 1, j + 1))

    @with_python_integers
    def partial_parity_check(self, j: int) -> Any:
        """The matrix of the paper's equation (1): H_j^c, widened to the nu cells before the window.

        Parameters
        ----------
        j : int
            The last cell of the window, from 0 up.

        Returns
        -------
        galois array
            ((j+1)(n-k), (nu+j+1) n), where nu is the degree of H. It maps any nu+j+1 cells of a codeword that follow
            each other to zero.

        Raises
        ------
        ValueError
            If `j` is negative.
        """
        check_not_negative(j=j)
        return self.gf.to_galois(self._partial_checks(j))

    def is_right_prime(self) -> bool:
        """Whether the code is noncatastrophic.

        Returns
        -------
        bool
            True if the k x k minors of G have no common factor.
        """
        # A common factor of G's minors would add to its degree, and not to that of H.
        return self.degree == column_degrees(self.checks.mT).sum()

    @with_python_integers
    def column_distance(self, j: int) -> int:
        """d_j^c: the least weight of the first j+1 cells of a codeword whose first cell is not zero.

        Parameters
        ----------
        j : int
            The last cell of the window, from 0 up.

        Returns
        -------
        int
            A count of nonzero symbols. With fewer erasures than this in the window, and none before it, its first
            cell can be restored.

        Raises
        ------
        ValueError
            If `j` is negative.
        SearchTooLargeError
            If the search would take too long.
        """
        check_not_negative(j=j)
        return self._column_distance(j, MAX_WORK)

    def free_distance(self) -> int:
        """The least weight of a nonzero codeword, by the trellis or by a search, whichever is cheaper.

        Returns
        -------
        int
            A count of nonzero symbols.

        Raises
        ------
        SearchTooLargeError
            If the trellis has more than 2^24 edges, and the search would take too long or the code is catastrophic.
        """
        if not self.is_right_prime():
            return self._trellis_distance()
        if self._edge_bits > MAX_TRELLIS_BITS or not self.gf.is_compiled:
            return self._search_distance(MAX_WORK)
        try:  # the search's cost shows only on the way, so it runs until a step would cost more than the trellis
            return self._search_distance(_WORK_PER_EDGE << self._edge_bits)
        except SearchTooLargeError:
            return self._trellis_distance()

    def is_mdp(self, matrix: str = "parity_check") -> bool:
        """Whether the code has a maximum distance profile (MDP): d_L^c reaches its bound (n-k)(L+1) + 1.

        Parameters
        ----------
        matrix : {"parity_check", "generator"}, default "parity_check"
            Whether to test the minors of H_L^c or of G_L^c. The answer is the same.

        Returns
        -------
        bool
            True if no full-size minor is zero, but for the trivial ones, which the matrix's zero blocks force.

        Raises
        ------
        ValueError
            If `matrix` is neither of these.
        SearchTooLargeError
            If there are too many minors, and the column distances that are within reach all meet their bounds.
        """
        check_choice("matrix", matrix, ("parity_check", "generator"))
        try:
            return self._has_no_zero_minor(matrix)
        except SearchTooLargeError:
            # If d_L^c reaches its bound, so do all before it. The first that falls short settles the question.
            r = self.n - self.k
            return all(self.column_distance(j) == r * (j + 1) + 1 for j in range(self.L + 1))

    def _has_no_zero_minor(self, matrix: str) -> bool:
        # A minor is trivial unless its t-th column lies from lowest[t] to highest[t].
        if matrix == "generator":
            prime = self.coefficients if self.is_right_prime() else right_kernel(self.gf, self.checks)
            lowest = [t // self.k * self.n + t % self.k for t in range((self.L + 1) * self.k)]
            sliding = toeplitz(prime, self.L + 1, self.L + 1).T
            return not has_zero_minor(self.gf, sliding, lowest, [sliding.shape[1]] * len(lowest))
        r = self.n - self.k  # parity checks for each cell
        highest = [(t // r + 1) * self.n - r + t % r for t in range((self.L + 1) * r)]
        checks = toeplitz(self.checks, self.L + 1, self.L + 1)
        return not has_zero_minor(self.gf, checks, [0] * len(highest), highest)

    def is_reverse_mdp(self) -> bool:
        """Whether the code decodes as well as possible from either end.

        Returns
        -------
        bool
            True if the code is MDP, and so is the code of its words read backwards.

        Raises
        ------
        SearchTooLargeError
            If there are too many minors.
        """
        return self.is_mdp() and Code1D(polymatrix.reverse_columns(self._reduced), self.gf).is_mdp()

    def is_complete_mdp(self) -> bool:
        """Whether the code is complete MDP, so that decoding can restart after a stretch with too many erasures.

        Returns
        -------
        bool
            True if no full-size minor of `partial_parity_check(L)` is zero, but for the trivial ones. False for a
            catastrophic code, and unless the code's degree is n-k times that of H.

        Raises
        ------
        SearchTooLargeError
            If there are too many minors.
        """
        r = self.n - self.k  # parity checks for each cell
        nu = len(self.checks) - 1
        if self.degree != nu * r or not self.is_right_prime():
            return False
        lowest = [t // r * self.n + t % r for t in range((self.L + 1) * r)]
        highest = [column + nu * self.n + self.k for column in lowest]
        try:
            return not has_zero_minor(self.gf, self._partial_checks(self.L), lowest, highest)
        except SearchTooLargeError:
            if self.is_mdp():  # as every complete MDP code is
                raise
            return False

    @property
    def checks(self) -> np.ndarray:
        if self._checks is None:  # on Python 3.11, a cached_property would make all other codes wait meanwhile
            self._checks = np.ascontiguousarray(right_kernel(self.gf, self._reduced.mT).mT)
        return self._checks

    def _partial_checks(self, j: int) -> np.ndarray:
        nu = len(self.checks) - 1
        return toeplitz(self.checks, j + 1, nu + j + 1, shift=nu)

    def _column_distance(self, j: int, most_work: int) -> int:
        weight = 1
        for last in range(j + 1):
            if last not in self._distances:
                checks = toeplitz(self.checks, last + 1, last + 1)
                bound = min(len(checks) + 1, self._lightest_column)
                while weight < bound and not has_light_word(self.gf, checks, self.n, weight, most_work):
                    weight += 1
                self._distances[last] = weight
            weight = self._distances[last]
        return weight

    def _search_distance(self, most_work: int) -> int:
        """Column distances bound the free distance from below, and whole codewords of j+1 cells from above."""
        j = 0
        while True:
            weight = self._column_distance(j, most_work)
            if weight >= self._lightest_column:
                return weight
            whole_word_checks = toeplitz(self.checks, j + len(self.checks), j + 1)
            if has_light_word(self.gf, whole_word_checks, self.n, weight, most_work):
                return weight
            j += 1

    @property
    def _edge_bits(self) -> int:
        """The trellis has 2 to this power edges."""
        return len(self._reduced) * self.k * self.gf.bits

    def _trellis_distance(self) -> int:
        """The lightest way out of the zero state and back. A state is the last mu inputs."""
        field = self.gf
        generator = self._reduced
        edge_bits = self._edge_bits
        if edge_bits > MAX_TRELLIS_BITS:
            raise SearchTooLargeError(
                f"this catastrophic code's trellis has 2^{edge_bits} edges, and the limit is 2^{MAX_TRELLIS_BITS}"
            )
        # An edge is numbered by the bits of its inputs, the newest lowest.
        inputs = 1 << (self.k * field.bits)  # the values of one message cell
        powers = 1 << np.arange(field.bits)
        weights = np.zeros(1 << edge_bits, np.int32)
        for component in range(self.n):
            weights += span(field.multiply(generator[:, component, :, None], powers).ravel()) != 0
        if len(generator) == 1:  # without memory, each edge is a whole codeword
            return int(weights[1:].min())
        far = np.int32(1 << 30)  # the distance of a state that is not reached yet
        distance = np.full(len(weights) // inputs, far)
        distance[1:inputs] = weights[1:inputs]
        while True:
            edges = (distance[:, None] + weights.reshape(-1, inputs)).reshape(inputs, -1)
            shorter = np.minimum(distance, edges.min(axis=0))
            if (shorter == distance).all():
                return int(distance[0])
            distance = shorter
