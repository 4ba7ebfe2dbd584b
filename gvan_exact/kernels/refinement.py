"""Enclosures of A⁻¹·B by iterative refinement, with LAPACK's inverse as the guess.

For any R and X̃, the error E = A⁻¹·B − X̃ satisfies E = R·(B − A·X̃) + (I − R·A)·E. If the rows of
|I − R·A| sum to less than 1/2, then A is regular, and that bounds E (Rump, Acta Numerica 19, 2010).
Nothing is assumed of LAPACK. guarantees.md has the derivation.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .blas import (
    LeftFactor,
    power_of_two_above,
    rounding_of_a_sum,
    upper_product,
    uses_blas,
)
from .word_matrices import INFLATION, WordMatrix

_FIRST_BITS = 100  # Where BLAS forms the residuals, these take half the time, and mostly do.
_SLOW = 2.0**-14  # If a step gains less than this, a preconditioner pays.
_BALANCED = 16  # Sizes within this factor of 1 are not worth a scaling.
_LEAST_GAIN = 8  # A column is given up once a step shrinks its bound by less than this.

# It gets some columns' numbers and their enclosures, and says which of them are still too wide.
Keep = Callable[[np.ndarray, WordMatrix], np.ndarray]


class Refinement:
    """A real square matrix, made ready for solving. Cost: O(n³), and O(n²) a column and step."""

    def __init__(self, matrix: WordMatrix, may_precondition: bool) -> None:
        """With a preconditioner, condition numbers up to 10^28 are in reach; without, 10^13."""
        self.column_factors = _balancing(matrix, axis=0)
        matrix = _scaled(matrix, self.column_factors)
        self.row_factors = _balancing(matrix, axis=1)
        matrix = _scaled(matrix, self.row_factors)
        self._guess_inverse(matrix)
        self.preconditioner: LeftFactor | None = None
        if may_precondition and _SLOW < self.contraction.max() < np.inf:
            # Even a wrong inverse takes a factor of about 2^53 off the condition number.
            self.preconditioner = LeftFactor(WordMatrix.of(self.guess))
            self._guess_inverse(matrix := self.preconditioner.times(matrix))
        self.roughly, self.fully = LeftFactor(matrix, _FIRST_BITS), LeftFactor(matrix)

    def _guess_inverse(self, matrix: WordMatrix) -> None:
        """`contraction` bounds the sum of each row of |I − R·A|, for every A in the balls."""
        n = matrix.shape[0]
        try:  # LAPACK makes A·R near I. With the transposes it is R·A, which is needed here.
            self.guess = np.linalg.inv(matrix.head.T).T
        except np.linalg.LinAlgError:
            self.guess = np.full((n, n), np.nan)
        self.guess_sizes = np.abs(self.guess)
        unseen = upper_product(self.guess_sizes, _uncertainty(matrix).sum(axis=1))
        defect = self.guess @ matrix.head
        defect.flat[:: n + 1] -= 1
        self.contraction = (np.abs(defect, out=defect).sum(axis=1) + unseen)[:, None] * INFLATION

    @property
    def is_proved_regular(self) -> bool:
        return bool(self.contraction.max() < 1 / 2)

    def solve(self, sides: WordMatrix, keep: Keep, wants_all_bits: bool = False) -> None:
        """Hand ever narrower enclosures of the columns to `keep`, for as long as it wants them."""
        if not self.is_proved_regular:
            return
        sides = _scaled(sides, self.row_factors)
        factors = _balancing(sides, axis=0)
        sides = _scaled(sides, factors)
        if self.preconditioner is not None:
            sides = self.preconditioner.times(sides)
        columns, before = np.arange(sides.shape[1]), np.full(sides.shape[1], np.inf)
        is_rough = not wants_all_bits and uses_blas(*self.fully.matrix.shape, len(columns))
        solution = WordMatrix.of(self.roughly.shortened(self.guess @ sides.head))
        while len(columns):
            residual = sides - (self.roughly if is_rough else self.fully).times(solution)
            step, error = self._correction(residual)
            solution += step
            enclosure = solution.copy()
            enclosure.widen(error)
            is_open = keep(columns, _scaled(enclosure, self.column_factors.T / factors[:, columns]))
            # The next bound is about what the residual's radius gives, or this step's gain again.
            bound = error.max(axis=0)
            least = 0 if is_rough else upper_product(self.guess_sizes.max(axis=0), residual.doubt())
            will_shrink = _LEAST_GAIN * np.maximum(least, bound / before * bound) < bound
            left, is_rough = np.flatnonzero(is_open & will_shrink), False
            columns, before = columns[left], bound[left]
            sides, solution = sides.columns(left), solution.columns(left)

    def _correction(self, residual: WordMatrix) -> tuple[np.ndarray, np.ndarray]:
        """Doubles D, and a bound on |A⁻¹·residual − D|."""
        step = self.guess @ residual.head
        error = upper_product(self.guess_sizes, _uncertainty(residual))  # Of D as R·residual.
        largest = 2 * (np.abs(step) + error).max(axis=0, keepdims=True)
        return step, error + self.contraction * largest


def _uncertainty(matrix: WordMatrix) -> np.ndarray:
    """|R| times this bounds the error of fl(R·head) as R·matrix."""
    return np.asarray(rounding_of_a_sum(matrix.shape[0]) * np.abs(matrix.head) + matrix.doubt())


def _balancing(matrix: WordMatrix, axis: int) -> np.ndarray:
    """Powers of two that bring the largest entries along the axis near 1."""
    scales = power_of_two_above(np.abs(matrix.head).max(axis=axis, keepdims=True))
    is_balanced = scales.min() >= 1 / _BALANCED and scales.max() <= _BALANCED
    return np.ones_like(scales) if is_balanced else 1 / scales


def _scaled(matrix: WordMatrix, factors: np.ndarray) -> WordMatrix:
    return matrix if (factors == 1).all() else matrix * factors
