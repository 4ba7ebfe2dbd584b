"""Products of long real polynomials whose coefficients differ in size by thousands of bits.

Each coefficient Σ a_i·b_(k−i) then comes almost wholly from a narrow band of its terms. The other
terms are bounded, and not computed.
"""

from __future__ import annotations

import flint
import numpy as np
from flint import arb, arb_poly
from numpy.lib.stride_tricks import sliding_window_view

from ..support.progress import track

_STRIP = 256  # Coefficients of one factor that share a band of the other.
_SHORT = 1000  # Up to this length the band is nearly everything.
_EXACT_EXPONENTS = 2**50  # Sums of smaller integers are exact in doubles.


def long_product(factors: list[arb_poly]) -> arb_poly:
    """The product of all the factors, by a tree of `banded_product`."""
    levels = (len(factors) - 1).bit_length()
    for _ in track(range(levels), levels, "multiplying"):
        half = len(factors) // 2
        factors = [*map(banded_product, factors[:half], factors[half:]), *factors[2 * half :]]
    return factors[0]


def banded_product(left: arb_poly, right: arb_poly) -> arb_poly:
    """An enclosure of left·right (derived here).

    Let |a_i| < 2^e_i and |b_j| < 2^f_j, and let peak_k be the largest e_i + f_j with i + j = k. The
    terms of coefficient k that are left out sum to less than 2^(peak_k − precision), which is added
    to its radius. Cost: O(N²) on doubles to find the band, and one product in Arb for each strip of
    it.
    """
    if min(left.length(), right.length()) <= _SHORT:
        return left * right
    a, b = left.coeffs(), right.coeffs()
    a_sizes, b_sizes = _exponents(a), _exponents(b)
    if not (np.abs(np.concatenate([a_sizes, b_sizes])) < _EXACT_EXPONENTS).all():
        return left * right
    peaks = np.full(len(a) + len(b) - 1, -np.inf)
    for i, size in enumerate(a_sizes):
        np.maximum(peaks[i : i + len(b)], b_sizes + size, out=peaks[i : i + len(b)])
    # A coefficient leaves out fewer than 2^spare terms, each below 2^floor.
    spare = len(a).bit_length()
    floors = peaks - flint.ctx.prec - spare
    total = arb_poly([arb(0, (1, int(floor) + spare)) for floor in floors])
    windows = sliding_window_view(floors, len(b))  # [i, j] is the floor for a_i·b_j.
    for first in range(0, len(a), _STRIP):
        strip = slice(first, first + _STRIP)
        matters = np.flatnonzero((a_sizes[strip, None] + b_sizes > windows[strip]).any(axis=0))
        if len(matters):
            start, stop = int(matters[0]), int(matters[-1]) + 1
            total += (arb_poly(a[strip]) * arb_poly(b[start:stop])).left_shift(first + start)
    return total


def _exponents(coefficients: list[arb]) -> np.ndarray:
    """For each, an e with |coefficient| < 2^e; NaN if one is zero or not finite."""
    bounds = list(map(arb.abs_upper, coefficients))
    if any(map(arb.is_zero, bounds)) or not all(map(arb.is_finite, bounds)):
        return np.full(len(bounds), np.nan)
    exponents = np.array([int(e) + m.bit_length() for m, e in map(arb.man_exp, bounds)], object)
    return exponents.clip(-_EXACT_EXPONENTS, _EXACT_EXPONENTS).astype(float)
