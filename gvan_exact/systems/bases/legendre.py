"""Legendre's polynomials."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ...kernels.generic import Kernels
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named

if TYPE_CHECKING:
    import sympy


@named
@documented_basis
def legendre(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """Legendre's P_j, with P_j(1) = 1.

    Parameters
    ----------
    orthonormal : bool
        Divide each function by its norm under the weight 1, before any mapping.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.legendre()))
    [1, x, 3*x**2/2 - 1/2]
    """
    return Legendre("legendre()", interval, orthonormal)


class Legendre(ThreeTerm):
    spans_polynomials = True
    pearson = (1, 0, -1)
    turns = (0, 2)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        """(j + 1)·P_{j+1} = (2j + 1)·t·P_j − j·P_{j−1}."""
        j, one = kernels.integers(range(steps)), kernels.one
        return Recurrence((j + j + one) / (j + one), kernels.zeros(steps), j / (j + one))

    def values(
        self, kernels: Kernels, t: np.ndarray, count: int, parameters: np.ndarray
    ) -> np.ndarray:
        try:
            return super().values(kernels, t, count, parameters)
        except ZeroDivisionError:  # Some j + 1 is 0 in this field. The sum below needs only 1/2.
            u = (t - kernels.one) / kernels.integers([2])
            return np.stack([kernels.evaluate(_about_one(kernels, j), u) for j in range(count)], 1)

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.Rational(2, 2 * j + 1)


def _about_one(kernels: Kernels, j: int) -> np.ndarray:
    """P_j = Σ C(j, k)·C(j + k, k)·u^k, with u = (t − 1)/2."""
    return kernels.integers(math.comb(j, k) * math.comb(j + k, k) for k in range(j + 1))
