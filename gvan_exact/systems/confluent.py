"""The cardinal polynomials of a system with repeated nodes or a node at infinity."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..kernels.generic import Element, Kernels, Rows
from .system import System


def cardinals(
    kernels: Kernels,
    system: System,
    x: np.ndarray,
    rows: Rows,
    master: np.ndarray,
    deflate: Callable[[np.ndarray, Element], np.ndarray],
) -> Iterator[np.ndarray]:
    """For each row of V, the polynomial that gives 1 in that row and 0 in the others.

    Let P = Π (t − x_i)^m_i, and let g_k be the Taylor coefficients at x_i of (t − x_i)^m_i / P. The
    row of derivative r at x_i then has Hermite's polynomial

        (1/r!)·Σ_{k < m_i − r} g_k·P / (t − x_i)^(m_i − r − k)

    (Spitzbart, 1960, Amer. Math. Monthly 67). The row of infinity reads the leading coefficient, so
    its polynomial is P itself. Cost: O(m_i·N) a row.
    """
    current = None
    for row in rows:
        if (place := system.rows[row]) is None:
            yield master
            continue
        i, order = place
        if i != current:
            series = kernels.reciprocal_series(x, system.multiplicities, i)
            current, quotients = i, [master]
            for _ in series:
                quotients.append(deflate(quotients[-1], x[i]))
        total = kernels.zeros(system.size)
        for k, quotient in enumerate(quotients[len(series) - order : 0 : -1]):
            total[: len(quotient)] += quotient * series[k]
        yield total / kernels.integers([math.factorial(order)])
