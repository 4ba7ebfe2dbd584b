"""Enclosures of A⁻¹·B by iterative refinement, with LAPACK's inverse as the guess.

For any R and X̃, the error E = A⁻¹·B − X̃ satisfies E = R·(B − A·X̃) + (I − R·A)·E. If the rows of
|I − R·A| sum to less than 1/2, then A is regular, and that bounds E (Rump, Acta Numerica 19, 2010).
Nothing is assumed of LAPACK. docs/guarantees.md has the derivation.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .blas import (
    FULL_BITS,
    power_of_two_above,
    product,
    rounding_of_a_sum,
    upper_product,
    uses_blas,
)
from .word_matrices import INFLATION, WordMatrix

_FIRST_BITS = 100  # Where BLAS forms the residuals, these take half the time, and mostly do.
_SLOW = 2.0**-14  # If a step gains less than this, a preconditioner pays.
_LEAST_GAIN = 8  # A column is given up once a step shrinks its bound by less than this.

# It gets some columns' numbers and their enclosures, and says which of them are still too wide.
Keep = Callable[[np.ndarray, WordMatrix], np.ndarray]


class Refinement:
    """A real square matrix, made ready for solving. Cost: O(n³), and O(n²) a column and step."""

    def __init__(self, matrix: WordMatrix, may_precondition: bool) -> None:
        """With a preconditioner, condition numbers up to 10^28 are in reach; without, 10^12."""
        sizes = np.abs(matrix.head)
        self.column_factors = 1 / power_of_two_above(sizes.max(axis=0, keepdims=True))
        sizes *= self.column_factors
        self.row_factors = 1 / power_of_two_above(sizes.max(axis=1, keepdims=True))
        self.preconditioner: WordMatrix | None = None
        self._guess_inverse(matrix * self.column_factors * self.row_factors)
        if may_precondition and _SLOW < self.contraction.max() < np.inf:
            # Even a wrong inverse takes a factor of about 2^53 off the condition number.
            self.preconditioner = WordMatrix.of(self.guess)
            self._guess_inverse(product(self.preconditioner, self.matrix))

    def _guess_inverse(self, matrix: WordMatrix) -> None:
        """`contraction` bounds the sum of each row of |I − R·A|, for every A in the balls."""
        self.matrix, n = matrix, matrix.shape[0]
        try:
            self.guess = np.linalg.inv(matrix.head)
        except np.linalg.LinAlgError:
            self.guess = np.full((n, n), np.nan)
        self.guess_sizes, ones = np.abs(self.guess), np.ones((n, 1))
        computed = upper_product(np.abs(np.eye(n) - self.guess @ matrix.head), ones)
        unseen = upper_product(self.guess_sizes, upper_product(_uncertainty(matrix), ones))
        self.contraction = (computed + unseen) * INFLATION

    @property
    def is_proved_regular(self) -> bool:
        return bool(self.contraction.max() < 1 / 2)

    def solve(self, sides: WordMatrix, keep: Keep, wants_all_bits: bool = False) -> None:
        """Hand ever narrower enclosures of the columns to `keep`, for as long as it wants them."""
        if not self.is_proved_regular:
            return
        sizes = np.abs(sides.head) * self.row_factors
        scales = power_of_two_above(sizes.max(axis=0, keepdims=True))
        sides = sides * self.row_factors * (1 / scales)
        if self.preconditioner is not None:
            sides = product(self.preconditioner, sides)

        def keep_unscaled(columns: np.ndarray, found: WordMatrix) -> np.ndarray:
            return keep(columns, found * self.column_factors.T * scales[:, columns])

        columns = np.arange(sides.shape[1])
        if not wants_all_bits and uses_blas(*self.matrix.shape, len(columns)):
            columns = self._refine(sides, columns, _FIRST_BITS, keep_unscaled)
            sides = sides.columns(columns)
        if len(columns):
            self._refine(sides, columns, FULL_BITS, keep_unscaled)

    def _refine(
        self, residual: WordMatrix, columns: np.ndarray, bits: int, keep: Keep
    ) -> np.ndarray:
        """Returns the columns for which residuals of this many bits were not enough."""
        step = self.guess @ residual.head
        solution, given_up, before = WordMatrix.of(step), [], np.inf
        while True:
            residual = residual + product(self.matrix, WordMatrix.of(-step), bits)
            step, error = self.correction(residual)
            solution = solution + step
            is_open = keep(columns, (solution * 1.0).widened(error))
            bound = error.max(axis=0)
            # The next bound is at least what the residual's radius alone gives.
            least = upper_product(self.guess_sizes.max(axis=0), residual.radius)
            goes_on = is_open & (_LEAST_GAIN * np.maximum(least, bound**2 / before) < bound)
            given_up.append(columns[is_open & ~goes_on])
            if not len(left := np.flatnonzero(goes_on)):
                return np.concatenate(given_up)
            columns, step, before = columns[left], step[:, left], bound[left]
            residual, solution = residual.columns(left), solution.columns(left)

    def correction(self, residual: WordMatrix) -> tuple[np.ndarray, np.ndarray]:
        """Doubles D, and a bound on |A⁻¹·residual − D|."""
        step = self.guess @ residual.head
        error = upper_product(self.guess_sizes, _uncertainty(residual))  # Of D as R·residual.
        largest = 2 * (np.abs(step) + error).max(axis=0, keepdims=True)
        return step, (error + self.contraction * largest) * INFLATION


def _uncertainty(matrix: WordMatrix) -> np.ndarray:
    """|R| times this bounds the error of fl(R·head) as R·matrix."""
    return np.asarray(rounding_of_a_sum(matrix.shape[0]) * np.abs(matrix.head) + matrix.doubt())
