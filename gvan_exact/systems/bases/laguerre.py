"""Laguerre's polynomials."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...kernels.generic import Kernels
from ...values.numbers import Numbers
from ...values.scalars import to_sympy
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named, shown
from .jacobi import read_exponent

if TYPE_CHECKING:
    import sympy


@named
@documented_basis
def laguerre(alpha: object = 0, *, interval: object = None, orthonormal: bool = False) -> Basis:
    """Laguerre's L_j^(α), as SciPy scales them. For α = 0, L_j(0) = 1.

    Parameters
    ----------
    alpha : number or symbol
        Real, and above −1.
    interval : pair of numbers, optional
        (a, b) is mapped onto [0, 1], as NumPy's `domain` is.
    orthonormal : bool
        Divide each function by its norm under the weight x^α·exp(−x), before any mapping.

    Raises
    ------
    InputError
        If alpha is −1 or less, or the interval is not two different numbers.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.laguerre()))
    [1, 1 - x, x**2/2 - 2*x + 1]
    """
    return Laguerre(read_exponent("alpha", alpha), interval, orthonormal)


class Laguerre(ThreeTerm):
    spans_polynomials = True
    pearson = (0, 1)
    turns: tuple[int, ...] = (0,)
    own_interval = (0, 1)
    alpha: Numbers | None = None  # Unless it is an exact 0.

    def __init__(self, alpha: Numbers, interval: object, orthonormal: bool) -> None:
        self.alpha = alpha if alpha.origin or alpha.values[0] != 0 else None
        super().__init__(f"laguerre({shown(alpha) if self.alpha else ''})", interval, orthonormal)
        if alpha.is_symbolic:
            self.turns = ()

    def parameters(self, count: int) -> Numbers | None:
        return self.alpha

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        """(j + 1)·L_{j+1} = (2j + 1 + α − t)·L_j − (j + α)·L_{j−1}."""
        j, one = kernels.integers(range(steps)), kernels.filled(1, steps)
        shifted = j + parameters if self.alpha else j
        return Recurrence(-one / (j + one), (j + shifted + one) / (j + one), shifted / (j + one))

    def squared_norm(self, j: int) -> sympy.Expr:
        from sympy import factorial, gamma

        return gamma(j + 1 + (to_sympy(self.alpha.values[0]) if self.alpha else 0)) / factorial(j)
