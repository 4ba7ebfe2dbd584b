"""Irrational truths, each known by how it compares with a fraction. A check needs no more."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .rationals import Matrix, identity, product, total

Compare = Callable[[Fraction], int]  # The sign of the truth minus the argument.

# A bracket is this narrow, far below the 60 digits that a case may ask for.
_BRACKET = Fraction(1, 2**260)
_SUM_BITS = 2000  # Of the bracket of a sum, relative to its largest term.


class Parts(NamedTuple):
    """A complex number that is not rational."""

    real: Compare
    imag: Compare


def sign(value: Fraction) -> int:
    return (value > 0) - (value < 0)


def rational(value: Fraction) -> Compare:
    return lambda point: sign(value - point)


def square_root(square: Compare) -> Compare:
    return lambda point: 1 if point < 0 else square(point * point)


def between(low: Fraction, high: Fraction) -> Compare:
    return lambda point: (low > point) - (high < point)


def long_sum(terms: Sequence[Fraction]) -> Compare:
    """Their common denominator is dear, so it is formed only if a bracket does not decide."""
    unit = Fraction(2) ** (max(map(_exponent, terms)) - _SUM_BITS)
    low = sum(term // unit for term in terms)
    roughly = between(low * unit, (low + len(terms)) * unit)
    exact = functools.cache(lambda: sum(terms, Fraction(0)))
    return lambda point: roughly(point) or sign(exact() - point)


def _exponent(value: Fraction) -> int:
    return value.numerator.bit_length() - value.denominator.bit_length()


def eigenvalues(matrix: Matrix) -> list[Compare]:
    """Real ones, largest first."""
    return roots(_characteristic_polynomial(matrix))


def roots(polynomial: list[Fraction]) -> list[Compare]:
    """All real, and largest first, as the powers are: by counting those above a point."""

    def kth(k: int) -> Compare:
        def compare(point: Fraction) -> int:
            above, equal = _count_roots(polynomial, point)
            return 1 if k < above else 0 if k < above + equal else -1

        return compare

    return [kth(k) for k in range(len(polynomial) - 1)]


def bracket(positive: Compare) -> tuple[Fraction, Fraction]:
    """By bisection: first of the exponent, then of the value."""
    least, most = -1, 1
    while positive(Fraction(2) ** least) < 0 or positive(Fraction(2) ** most) > 0:
        least, most = 2 * least, 2 * most
    while most - least > 1:
        middle = (least + most) // 2
        least, most = (middle, most) if positive(Fraction(2) ** middle) > 0 else (least, middle)
    low, high = Fraction(2) ** least, Fraction(2) ** most
    while high - low > low * _BRACKET:
        half = (low + high) / 2
        low, high = (half, high) if positive(half) > 0 else (low, half)
    return low, high


def _characteristic_polynomial(hermitian: Matrix) -> list[Fraction]:
    """By Faddeev and LeVerrier, from the leading coefficient down."""
    coefficients, work = [Fraction(1)], identity(len(hermitian))
    for k in range(1, len(hermitian) + 1):
        work = product(hermitian, work)
        coefficients.append(-total(row[i] for i, row in enumerate(work)).real / k)
        for i, row in enumerate(work):
            row[i] += coefficients[-1]
    return coefficients


def _count_roots(polynomial: list[Fraction], point: Fraction) -> tuple[int, int]:
    """Those above the point, and at it. Descartes' rule is exact when all the roots are real."""
    shifted = list(polynomial)
    for stop in range(len(shifted), 1, -1):
        for k in range(1, stop):
            shifted[k] += point * shifted[k - 1]
    signs = [sign(c) for c in shifted if c]
    last = max(k for k, c in enumerate(shifted) if c)
    return sum(a != b for a, b in pairwise(signs)), len(shifted) - 1 - last
