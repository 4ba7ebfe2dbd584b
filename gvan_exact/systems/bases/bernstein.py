"""Bernstein's polynomials."""

from __future__ import annotations

import math

import numpy as np

from ...kernels.generic import Kernels
from ..basis import Basis, documented_basis, named


@named
@documented_basis
def bernstein(*, interval: object = None) -> Basis:
    """Bernstein's C(n, j)·x^j·(1 − x)^(n−j) on [0, 1], where there are n + 1 functions.

    Parameters
    ----------
    interval : pair of numbers, optional
        (a, b) is mapped onto [0, 1], as NumPy's `domain` is.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["1/2"], terms=3, basis="bernstein"))
    [1/4, 1/2, 1/4]
    """
    return Bernstein("bernstein()", interval)


class Bernstein(Basis):
    own_interval = (0, 1)
    spans_polynomials = True
    turns = (0,)

    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        rising, falling = kernels.powers(t, count), kernels.powers(-t + kernels.one, count)[:, ::-1]
        return rising * falling * kernels.integers(math.comb(count - 1, j) for j in range(count))
