"""Chebyshev's polynomials of both kinds."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...kernels.generic import Kernels
from ...values import classical
from ...values.numbers import Numbers
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named

if TYPE_CHECKING:
    import sympy


@named
@documented_basis
def chebyshev(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """Chebyshev's T_j, with T_j(cos θ) = cos(jθ).

    Parameters
    ----------
    orthonormal : bool
        Divide each function by its norm under the weight 1/√(1 − x²), before any mapping.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.chebyshev()))
    [1, x, 2*x**2 - 1]
    """
    return Chebyshev("chebyshev()", interval, orthonormal)


class Chebyshev(ThreeTerm):
    spans_polynomials = True
    pearson = (1, 0, -1)
    turns = (0, 2)
    inverse_routine = "chebyshev_inverse"

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        a = kernels.integers(2 if j else 1 for j in range(steps))
        return Recurrence(a, kernels.zeros(steps), kernels.filled(1, steps))

    def known_zeros(self, nodes: Numbers, count: int) -> np.ndarray | None:
        """cos(jθ) is 0 at odd multiples of π/2. On Chebyshev's zeros and extrema the T_j are
        orthogonal under a weighted sum, so V⁻¹ is Vᵀ between two diagonal matrices."""
        if type(nodes) is not classical.Chebyshev and type(nodes) is not classical.GaussLobatto:
            return None
        p, q = np.array(nodes.angles()).T[..., None]
        return np.asarray(2 * p * np.arange(count) % (2 * q) == q)

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.pi / 2 if j else sympy.pi


@named
@documented_basis
def chebyshev_u(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """Chebyshev's U_j, of the second kind.

    Parameters
    ----------
    orthonormal : bool
        Divide each function by its norm under the weight √(1 − x²), before any mapping.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.chebyshev_u()))
    [1, 2*x, (2*x - 1)*(2*x + 1)]
    """
    return ChebyshevU("chebyshev_u()", interval, orthonormal)


class ChebyshevU(ThreeTerm):
    spans_polynomials = True
    pearson = (1, 0, -1)
    turns = (0, 2)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        return Recurrence(kernels.filled(2, steps), kernels.zeros(steps), kernels.filled(1, steps))

    def known_zeros(self, nodes: Numbers, count: int) -> np.ndarray | None:
        """U_j is sin((j + 1)θ) / sin θ, and they are orthogonal in the same way on U_N's zeros."""
        if type(nodes) is not classical.ChebyshevU:
            return None
        p, q = np.array(nodes.angles()).T[..., None]
        return np.asarray(p * np.arange(1, count + 1) % q == 0)

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.pi / 2
