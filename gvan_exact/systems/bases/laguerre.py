"""Laguerre's polynomials."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...kernels.generic import Kernels
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, named

if TYPE_CHECKING:
    import sympy


@named
@documented_basis
def laguerre(*, interval: object = None, orthonormal: bool = False) -> Basis:
    """Laguerre's L_j, with L_j(0) = 1.

    Parameters
    ----------
    interval : pair of numbers, optional
        (a, b) is mapped onto [0, 1], as NumPy's `domain` is.
    orthonormal : bool
        Divide each function by its norm under the weight exp(−x), before any mapping.

    Returns
    -------
    Basis

    Raises
    ------
    InputError

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix(["x"], terms=3, basis=gv.bases.laguerre()))
    [1, 1 - x, x**2/2 - 2*x + 1]
    """
    return Laguerre("laguerre()", interval, orthonormal)


class Laguerre(ThreeTerm):
    spans_polynomials = True
    turns = (0,)
    own_interval = (0, 1)

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        """(j + 1)·L_{j+1} = (2j + 1 − t)·L_j − j·L_{j−1}."""
        j, one = kernels.integers(range(steps)), kernels.filled(1, steps)
        return Recurrence(-one / (j + one), (j + j + one) / (j + one), j / (j + one))

    def squared_norm(self, j: int) -> sympy.Expr:
        import sympy

        return sympy.S.One
