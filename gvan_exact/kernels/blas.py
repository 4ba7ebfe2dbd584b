"""Products of matrices by BLAS, each with a proved bound. docs/guarantees.md derives them.

All that is assumed of BLAS is that an entry of a product of doubles is its sum of products, taken
in any order, in IEEE 754 arithmetic with any rounding, fused or not, with or without subnormals.
"""

from __future__ import annotations

import math

import numpy as np

from .word_matrices import INFLATION, WordMatrix, plain_product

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
    """It is 1 for 0, and NaN where it or its reciprocal would be near the end of the range."""
    exponents = np.frexp(sizes)[1]
    is_in_range = np.isfinite(sizes) & (np.abs(exponents) < 1000)
    return np.where(is_in_range, np.ldexp(1.0, exponents), np.nan)


def product(left: WordMatrix, right: WordMatrix, bits: int = FULL_BITS) -> WordMatrix:
    """left·right. An entry is known to about `bits` bits of the largest in its row and column."""
    if not uses_blas(*left.shape, right.shape[1]):
        return plain_product(left, right)
    if left.is_real and right.is_real:
        return sliced_product(left, right, bits)
    columns = right.shape[1]
    parts = sliced_product(as_real(left), WordMatrix.blocks([[right.real], [right.imag]]), bits)
    return as_complex(parts.reshape(2, left.shape[0] * columns)).reshape(-1, columns)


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


def sliced_product(left: WordMatrix, right: WordMatrix, bits: int) -> WordMatrix:
    """The product of real matrices from exact products of their digits (Ozaki, Ogita, Oishi and
    Rump, Numerical Algorithms 59, 2012).

    The rows of the one and the columns of the other are scaled to below 1, and written with L
    digits in the base β. Level l is Σ A_s·B_t over s + t = l. Its partial sums are integers of at
    most L·k·(1.5·β)² ≤ 2^53 for k terms, so BLAS rounds nothing. The levels from L on, and the
    further digits, add less than 4·L·k/β^L. Cost: L·(L + 1)/2 products of doubles.
    """
    inner, count = left.shape[1], bits // 26 + 1
    while count * (width := int(53 - math.log2(count * inner * _DIGIT**2)) // 2) < bits:
        count += 1
    base = 2.0**width
    left_sizes, row_scales, left_digits = _digits(left, 1, base, count)
    if _are_transposes(left, right):
        right_sizes, column_scales = left_sizes.T, row_scales.T
        right_digits = left_digits.swapaxes(1, 2)
    else:
        right_sizes, column_scales, right_digits = _digits(right, 0, base, count)
    total = WordMatrix.of(0.0)
    for level in reversed(range(count)):
        exact = left_digits[0] @ right_digits[level]
        for s in range(1, level + 1):
            exact += left_digits[s] @ right_digits[level - s]
        total = total.times_plus(1 / base, exact)
    # The unit of the first level is 1/β².
    total = total.widened(np.array(4 * count * inner * base ** (2 - count)))
    total = total * (row_scales / base) * (column_scales / base)
    if left.radius is not None:
        reach = right_sizes if right.radius is None else right_sizes + right.radius
        total = total.widened(upper_product(left.radius, reach))
    if right.radius is not None:
        total = total.widened(upper_product(left_sizes, right.radius))
    return total


def _are_transposes(left: WordMatrix, right: WordMatrix) -> bool:
    """Whether the two are views of the same memory, as in a Gram matrix."""
    return left.planes.__array_interface__ == right.T.planes.__array_interface__


def _digits(
    matrix: WordMatrix, axis: int, base: float, count: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Bounds on the midpoints, scales along the axis, and the integer matrices A_s with

        |midpoint/scale − Σ A_s/β^(s+1)| ≤ 1.5/β^count.

    Each word gives its own digits, by steps that round nothing.
    """
    sizes = np.abs(matrix.midpoint_words).sum(axis=0)
    scales = power_of_two_above(sizes.max(axis=axis, keepdims=True) * INFLATION)
    digits, digit = np.zeros((count, *matrix.shape)), np.empty(matrix.shape)
    for word in matrix.midpoint_words:
        rest = np.divide(word, scales, order="C")
        largest, unit = max(rest.max(), -rest.min()), 1.0
        for place in digits:
            unit *= base
            if not largest * unit < 0.5:  # Until then, each of its digits is 0.
                rest *= unit
                place += np.rint(rest, out=digit)
                rest -= digit
                largest, unit = 0.5, 1.0
    return sizes, scales, digits
