"""A function in the place of the values: t·exp(t), as a sympy `Lambda` or on balls.

Each answer is a sum of rational weights times values of exp, which come from mpmath.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from random import Random

import mpmath
import sympy

from .. import inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job
from ..promises import entries
from ..rationals import Matrix
from ..systems import System

_BITS = 12_000  # Of the values. Five subnormal nodes cancel about 4,300.
_LARGEST_NODE = 500
_T = sympy.Symbol("t")


def _real_system(draw: Random, **flags: bool) -> System:
    while True:
        v = System(draw, 5, has_layout=False, has_scales=False, **flags)
        given = entries([v.x, *v.basis.arguments, *v.basis.options.values()])
        if not any(isinstance(z, complex) for z in given) and all(
            abs(r.Q.of(x).real) < _LARGEST_NODE for x in v.x
        ):
            return v


def _case(
    draw: Random, v: System, name: str, weights: Callable[[], Matrix], *others: object
) -> Case:
    def truth() -> list[Entry]:
        places = [(r.Q.of(x).real, k) for x, count in zip(v.x, v.counts) for k in range(count)]
        values = [(x + order) * _exp(x) for x, order in places]
        found: list[Entry] = []
        for row in weights():
            terms = [w.real * y for w, y in zip(row, values, strict=True)]
            total, error = (
                sum(terms, Fraction(0)),
                sum(map(abs, terms)) / Fraction(2) ** (_BITS - 20),
            )
            found.append(reals.between(total - error, total + error))
        return found

    on_balls = v.size == len(v.x) and draw.random() < 0.5
    try:
        weights()
    except ZeroDivisionError:  # A singular case is also asked for exactly, which a callable is not.
        on_balls = False
    function = (lambda t: t * t.exp()) if on_balls else sympy.Lambda(_T, _T * sympy.exp(_T))
    return v.case(name, (v.x, function, *others), truth, in_finite_field=False)


def _exp(x: Fraction) -> Fraction:
    with mpmath.workprec(_BITS):
        mantissa, exponent = mpmath.exp(mpmath.mpf(x.numerator) / x.denominator).man_exp
    return int(mantissa) * Fraction(2) ** int(exponent)


@job
def solve_a_function(draw: Random) -> Case:
    v = _real_system(draw)
    return _case(draw, v, "solve", lambda: r.inverse(v.matrix()))


@job
def interpolate_a_function(draw: Random) -> Case:
    v = _real_system(draw)
    at = [z for z in (inputs.point(draw, v.x) for _ in range(3)) if not isinstance(z, complex)]
    at.append(draw.random())

    def weights() -> Matrix:
        return r.product([v.basis.values(z) for z in at], r.inverse(v.matrix()))

    return _case(draw, v, "interpolate", weights, at)


@job
def fit_a_function(draw: Random) -> Case:
    v = _real_system(draw, has_multiplicities=False, has_basis=False)
    terms = draw.randint(1, v.size)

    def weights() -> Matrix:
        return r.least_squares([row[:terms] for row in v.rows()], r.vector([1] * v.size))

    return _case(draw, v, "fit", weights, terms - 1)
