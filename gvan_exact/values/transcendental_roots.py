"""Roots of a polynomial with transcendental coefficients, which `CRootOf` cannot hold."""

from __future__ import annotations

from functools import lru_cache

import sympy
from flint import acb
from mpmath import libmp

from .complex_roots import SimpleRoots
from .precision import working_precision
from .scalars import from_sympy


class PolynomialRoot(sympy.Function):
    """PolynomialRoot(k, c_0, c_1, …) is root k of Σ c_j·x^j, in the order of `SimpleRoots`."""

    def enclosure(self) -> acb:
        return _roots(self.args[1:]).complex_balls()[int(self.args[0])]

    def _eval_conjugate(self) -> sympy.Expr | None:
        rank, *coefficients = self.args
        if not all(c.is_real for c in coefficients):
            return None
        return self.func(_roots(self.args[1:]).partner(int(rank)), *coefficients)

    def _eval_evalf(self, prec: int) -> sympy.Expr:
        with working_precision(prec + 16):
            ball = self.enclosure()
        real, imag = (
            sympy.Float(libmp.from_man_exp(*map(int, part.mid().man_exp())), precision=prec)
            for part in (ball.real, ball.imag)
        )
        return real + imag * sympy.I


@lru_cache(maxsize=16)
def _roots(coefficients: tuple[sympy.Expr, ...]) -> SimpleRoots:
    return SimpleRoots(list(map(from_sympy, coefficients)))
