"""Hermite's polynomials, as physicists and as probabilists scale them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...kernels.generic import Kernels
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named

if TYPE_CHECKING:
    import sympy


@named
@documented_basis
def hermite(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """The physicists' Hermite polynomials H_j.

    Parameters
    ----------
    orthonormal : bool
        Divide each function by its norm under the weight exp(−x²), before any mapping.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.hermite()))
    [1, 2*x, 4*x**2 - 2]
    """
    return Hermite("hermite()", interval, orthonormal)


class Hermite(ThreeTerm):
    spans_polynomials = True
    pearson = (1,)
    turns = (0, 2)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        c = kernels.integers(range(0, 2 * steps, 2))
        return Recurrence(kernels.filled(2, steps), kernels.zeros(steps), c)

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.sqrt(sympy.pi) * 2**j * sympy.factorial(j)


@named
@documented_basis
def hermite_e(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """The probabilists' Hermite polynomials He_j.

    Parameters
    ----------
    orthonormal : bool
        Divide each function by its norm under the weight exp(−x²/2), before any mapping.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.hermite_e()))
    [1, x, (x - 1)*(x + 1)]
    """
    return HermiteE("hermite_e()", interval, orthonormal)


class HermiteE(ThreeTerm):
    spans_polynomials = True
    pearson = (1,)
    turns = (0, 2)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        c = kernels.integers(range(steps))
        return Recurrence(kernels.filled(1, steps), kernels.zeros(steps), c)

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.sqrt(2 * sympy.pi) * sympy.factorial(j)
