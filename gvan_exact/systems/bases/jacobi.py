"""Jacobi's polynomials."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from ...fields.equality import sign
from ...kernels.generic import Kernels
from ...parsing.objects import read_scalar
from ...support.errors import InputError, brief
from ...values.affine_family import affine
from ...values.numbers import Numbers
from ...values.scalars import to_sympy
from ..basis import Basis, Recurrence, ThreeTerm, documented_basis, joined, shown

if TYPE_CHECKING:
    import sympy


@documented_basis
def jacobi(
    alpha: object, beta: object, *, interval: object = None, orthonormal: bool = False
) -> Basis:
    """Jacobi's P_j^(α, β), as SciPy scales them.

    Parameters
    ----------
    alpha, beta : number or symbol
        Real, and above −1.
    orthonormal : bool
        Divide each function by its norm under the weight (1 − x)^α·(1 + x)^β, before any mapping.

    Raises
    ------
    InputError
        If a parameter is −1 or less, or the interval is not two different numbers.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> list(gv.matrix([1], terms=3, basis=gv.bases.jacobi("a", 0)))
    [1, a + 1, (a + 1)*(a + 2)/2]
    """
    exponents = joined(read_exponent("alpha", alpha), read_exponent("beta", beta))
    return Jacobi(exponents, interval, orthonormal)


def read_exponent(name: str, given: object) -> Numbers:
    """An exponent of a weight function, which must be integrable."""
    number, one = read_scalar(name, given), fmpq(1)
    above = affine(number.values[0], one, one)
    if not (number.is_symbolic or (number.is_real and sign(above) > 0)):
        raise InputError(f"{name} must be real and above -1, not {brief(given)}")
    return number


class Jacobi(ThreeTerm):
    spans_polynomials = True
    pearson = (1, 0, -1)

    def __init__(self, exponents: Numbers, interval: object, orthonormal: bool) -> None:
        super().__init__(f"jacobi({shown(exponents)})", interval, orthonormal)
        self.exponents = exponents
        if not exponents.is_symbolic:
            self.turns = (0, 2) if exponents.values[0] == exponents.values[1] else (0,)

    def parameters(self, count: int) -> Numbers:
        return self.exponents

    def recurrence(self, kernels: Kernels, steps: int, parameters: np.ndarray) -> Recurrence:
        """With s = 2j + α + β and d = 2(j + 1)(j + α + β + 1)·s:

        d·P_{j+1} = (s + 1)·((s + 2)·s·t + α² − β²)·P_j − 2(j + α)(j + β)(s + 2)·P_{j−1}.

        For j = 0 that may be 0/0, so P_1 is given apart.
        """
        alpha, beta = parameters[:1], parameters[1:]
        j, one, two = kernels.integers(range(1, steps)), kernels.one, kernels.integers([2])
        s = j + j + alpha + beta
        d = two * (j + one) * (j + alpha + beta + one) * s
        a = [(alpha + beta + two) / two, (s + one) * (s + two) * s / d]
        b = [(alpha - beta) / two, (s + one) * (alpha - beta) * (alpha + beta) / d]
        c = [kernels.zeros(1), two * (j + alpha) * (j + beta) * (s + two) / d]
        return Recurrence(*(np.concatenate(pieces)[:steps] for pieces in (a, b, c)))

    def squared_norm(self, j: int) -> sympy.Expr:
        from sympy import factorial, gamma

        alpha, beta = map(to_sympy, self.exponents.values)
        above = 2 ** (alpha + beta + 1) * gamma(j + alpha + 1) * gamma(j + beta + 1)
        if j == 0:
            return above / gamma(alpha + beta + 2)
        return above / ((2 * j + alpha + beta + 1) * gamma(j + alpha + beta + 1) * factorial(j))
