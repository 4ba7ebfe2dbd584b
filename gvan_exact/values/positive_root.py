"""A `CRootOf` that Arb evaluates. sympy would take hours to isolate roots from 1e-13 to 1e33."""

from __future__ import annotations

import sympy
from flint import fmpq, fmpz_poly
from mpmath import libmp

from .enclosure import enclose
from .precision import refine
from .scalars import square_root, to_sympy

_SHORT_POLYNOMIAL = 48  # Bits in a coefficient, up to which sympy finds the roots in 0.3 s.


class PositiveRoot(sympy.CRootOf):
    """A real and positive root of an irreducible polynomial."""

    __slots__ = ()
    is_positive = True

    def _eval_evalf(self, prec: int, **_: object) -> sympy.Float:
        def attempt(bits: int) -> sympy.Float | None:
            ball = enclose(self).real
            if ball.rel_accuracy_bits() < prec + 8:
                return None
            raw = libmp.from_man_exp(*map(int, ball.mid().man_exp()), prec, "n")
            return sympy.Float(raw, precision=prec)

        return refine(attempt, prec + 32)


def positive_root(factor: fmpz_poly, k: int) -> sympy.Expr:
    """The k-th least real root of an irreducible polynomial. It must not be negative."""
    degree, coefficients = factor.degree(), factor.coeffs()
    mean = fmpq(-coefficients[-2], degree * coefficients[-1])
    if degree == 1:
        return to_sympy(mean)
    if degree == 2:
        offset = square_root(to_sympy(mean * mean - fmpq(coefficients[0], coefficients[2])))
        return to_sympy(mean) + offset if k else to_sympy(mean) - offset
    polynomial = sympy.PurePoly(list(map(int, reversed(coefficients))), sympy.Symbol("x"))
    make = sympy.rootof if factor.height_bits() <= _SHORT_POLYNOMIAL else PositiveRoot._new
    return make(polynomial, k)
