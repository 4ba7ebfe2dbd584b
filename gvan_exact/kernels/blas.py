"""Products of matrices by BLAS, each with a proved bound. guarantees.md derives them.

All that is assumed of BLAS is that an entry of a product of doubles is its sum of products, taken
in any order, in IEEE 754 arithmetic with any rounding, fused or not, with or without subnormals.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..support.caching import cached_property
from .word_matrices import INFLATION, WordMatrix, plain_product, sum_of_sizes

FULL_BITS = 150  # About all that three words hold.
# It is added to each factor of a bound. Then no term of the bound underflows, and the bound covers
# whatever underflows in the product that it is about.
FLOOR = 2.0**-400
_DIGIT = 1.5  # The digits of three words add up to at most this many times the base.


def upper_product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """An upper bound on left·right. No entry is negative, and each may lack a few roundings."""
    return np.asarray((left + FLOOR) @ (right + FLOOR) * INFLATION)


def rounding_of_a_sum(terms: int) -> float:
    """The γ with |fl(x·y) − x·y| ≤ γ·|x|·|y| for vectors of this length (Higham, section 3.1)."""
    return terms * 2.0**-52 * INFLATION


def power_of_two_above(sizes: np.ndarray) -> np.ndarray:
    """It is 1 for 0, and NaN past 2^±480, so that a product of two such powers is exact."""
    exponents = np.frexp(sizes)[1]
    is_in_range = np.isfinite(sizes) & (np.abs(exponents) < 480)
    return np.where(is_in_range, np.ldexp(1.0, exponents), np.nan)


def product(left: WordMatrix, right: WordMatrix) -> WordMatrix:
    """left·right. An entry is known to about 150 bits of the largest in its row and column."""
    if left.is_real and right.is_real:
        return LeftFactor(left).times(right)
    if not uses_blas(*left.shape, right.shape[1]):
        return plain_product(left, right)
    return as_complex(product(as_real(left), WordMatrix.blocks([[right.real], [right.imag]])))


def uses_blas(rows: int, inner: int, columns: int) -> bool:
    """To slice an entry costs about as much as eight products of balls."""
    return inner * (rows * columns - 8 * (rows + columns)) > 50_000


def as_real(matrix: WordMatrix) -> WordMatrix:
    """The real matrix that acts on a real part above an imaginary part as this one does."""
    return WordMatrix.blocks([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])


def as_complex(parts: WordMatrix) -> WordMatrix:
    """From a real part above an imaginary part."""
    half = parts.shape[0] // 2
    return parts.rows(slice(half, None)).times_plus(1j, parts.rows(slice(half)))


class Digits(NamedTuple):
    """|midpoint/scale − Σ places[s]/β^(s+1)| ≤ 1.5/β^L, for L matrices of integers."""

    places: np.ndarray
    scales: np.ndarray  # Powers of two: one for each row, or for each column.
    sizes: np.ndarray  # Of the midpoints.


class LeftFactor:
    """A real matrix that multiplies others, by exact products of their digits (Ozaki, Ogita, Oishi
    and Rump, Numerical Algorithms 59, 2012).

    Its rows and the other's columns are scaled to below 1, and written with L digits in the base β.
    Level l is Σ A_s·B_t over s + t = l. With k terms, its partial sums are integers of at most
    L·k·(1.5·β)² ≤ 2^53, so BLAS rounds nothing. The levels from L on, and the further digits, add
    less than 4·L·k/β^L. Cost: L·(L + 1)/2 products of doubles.
    """

    def __init__(self, matrix: WordMatrix, bits: int = FULL_BITS) -> None:
        self.matrix, inner, count = matrix, matrix.shape[1], 1
        while count * (width := int(53 - math.log2(count * inner * _DIGIT**2)) // 2) < bits:
            count += 1
        self.count, self.base = count, 2.0**width

    def times(self, right: WordMatrix) -> WordMatrix:
        if uses_blas(*self.matrix.shape, right.shape[1]):
            return self.by_digits(right)
        return plain_product(self.matrix, right)

    def shortened(self, guess: np.ndarray) -> np.ndarray:
        """Doubles near the guess that have only three digits, and so need fewer products."""
        unit = power_of_two_above(np.abs(guess).max(axis=0) * INFLATION) / self.base**3
        return np.asarray(np.rint(guess / unit) * unit)

    def by_digits(self, right: WordMatrix) -> WordMatrix:
        left, count, base, a = self.matrix, self.count, self.base, self._row_digits
        if left.planes.__array_interface__ == right.T.planes.__array_interface__:  # A Gram matrix.
            b = Digits(*(array.swapaxes(-1, -2) for array in a))
        else:
            b = self._digits(right, axis=0)
        total, used = WordMatrix.of(0.0), [t for t in range(1, count) if b.places[t].any()]
        for level in reversed(range(count)):
            exact = a.places[level] @ b.places[0]
            for t in filter(level.__ge__, used):
                exact += a.places[level - t] @ b.places[t]
            total = total.times_plus(1 / base, exact)
        # So far the unit is 1/β².
        total.widen(4 * count * left.shape[1] * base ** (2 - count))
        total = total * (a.scales * b.scales / base**2)
        if left.radius is not None:
            reach = b.sizes if right.radius is None else b.sizes + right.radius
            total.widen(upper_product(left.radius, reach))
        if right.radius is not None:
            total.widen(upper_product(a.sizes, right.radius))
        return total

    @cached_property
    def _row_digits(self) -> Digits:
        return self._digits(self.matrix, axis=1)

    def _digits(self, matrix: WordMatrix, axis: int) -> Digits:
        """Each word gives its own digits, by steps that round nothing."""
        sizes = sum_of_sizes(matrix.midpoint_words)
        scales = power_of_two_above(sizes.max(axis=axis, keepdims=True) * INFLATION)
        places, (rest, digit) = np.zeros((self.count, *sizes.shape)), np.empty((2, *sizes.shape))
        for word in matrix.midpoint_words:
            np.multiply(word, 1 / scales, out=rest)
            largest, unit = np.abs(rest, out=digit).max(), 1.0
            for place in places:
                unit *= self.base
                if not largest * unit < 0.5:  # Until then, each of its digits is 0.
                    rest *= unit
                    place += np.rint(rest, out=digit)
                    rest -= digit
                    largest, unit = 0.5, 1.0
        return Digits(places, scales, sizes)
