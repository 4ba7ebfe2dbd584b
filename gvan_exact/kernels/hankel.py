"""From the moments m_k = Σ w_i·x_i^k to the polynomial whose roots are the x_i."""

from __future__ import annotations

import numpy as np

from ..fields.field import is_zero
from ..support.progress import track
from ..values.numbers import object_array
from .generic import Element, Kernels


def power_moments(modified: np.ndarray, a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
    """The m_k, from the sums Σ w_i·p_k(x_i) for p_{k+1} = (a_k·x + b_k)·p_k − c_k·p_{k−1}.

    The recurrence, solved for x·p_k, takes the sums of x^j·p_k to those of x^(j+1)·p_k (derived
    here). Cost: O(L²) for L moments.
    """
    row, found = modified, [modified[0]]
    while (count := len(row) - 1) > 0:
        row, earlier = row[1:] - b[:count] * row[:-1], row[:-2]
        row[1:] += c[1:count] * earlier
        row = row / a[:count]
        found.append(row[0])
    return object_array(found)


def chebyshev_algorithm(moments: np.ndarray) -> tuple[list[Element], list[Element]] | None:
    """On balls: the α_k and β_k of the monic orthogonal p_{k+1} = (x − α_k)·p_k − β_k·p_{k−1}.

    β_0 is m_0. Row k has the sums of x^l·p_k for l ≥ k. Its first is the ratio of two leading
    minors of the Hankel matrix, and the result is `None` unless each is proved nonzero (Gautschi,
    2004, Orthogonal Polynomials, section 2.1.7). Cost: O(L²).
    """
    levels, couplings, before, row = [], [], None, moments
    while len(row):
        if row[0].contains(0) or not row[0].is_finite():
            return None
        couplings.append(row[0] if before is None else row[0] / before[0])
        if len(row) == 1:
            break
        levels.append(row[1] / row[0] - (0 if before is None else before[1] / before[0]))
        following = row[2:] - row[1:-1] * levels[-1]
        if before is not None:
            following -= before[2 : len(row)] * couplings[-1]
        before, row = row, following
    return levels, couplings


def shortest_recurrence(kernels: Kernels, moments: np.ndarray) -> np.ndarray:
    """In an exact field: a monic P of least degree with Σ_j P_j·m_{k+j} = 0 for every k in range.

    It is the only one if its degree is at most L/2. This is the algorithm of Berlekamp and Massey
    (Massey, 1969, IEEE Trans. Information Theory 15), which zero minors do not stop. Cost: O(L²).
    """
    current = previous = kernels.integers([1])  # From the highest degree down.
    reciprocal, shift = kernels.one, 0
    for k in track(range(len(moments)), len(moments), "finding the number of nodes"):
        shift += 1
        defect = np.matmul(current, moments[k::-1][: len(current)])
        if is_zero(defect):
            continue
        mended = np.concatenate(
            [current, kernels.zeros(max(0, shift + len(previous) - len(current)))]
        )
        mended[shift : shift + len(previous)] -= previous * (defect * reciprocal)
        if 2 * (len(current) - 1) <= k:
            previous, reciprocal, shift = current, kernels.one / defect, 0
        current = mended
    return current[::-1]
