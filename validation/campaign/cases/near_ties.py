"""Data that bring one entry of a linear answer close to a tie, or to zero, by cancellation.

The machine words keep no inexact result within about 2^−97 of a tie. So an error bound that lacks a
term of 2^−106 shows only where the terms of a sum are far larger than the sum.
"""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random

from .. import bases, inputs
from .. import rationals as r
from ..case import Case, job
from ..rationals import Matrix, Plain, Vector


def _aimed(draw: Random, row: Vector) -> list[Plain]:
    """Values y with Σ row·y near a tie: a few large ones, then some that take back what is over."""
    places = draw.sample(range(len(row)), len(row))
    y = [math.ldexp(draw.uniform(-1, 1), draw.choice([0, 20, 50])) for _ in row]
    aiming = [k for k in places[1 : draw.randint(2, 5)] if row[k].real]
    rest = inputs.tie(draw) - sum(row[k].real * Fraction(y[k]) for k in places if k not in aiming)
    for k in aiming:
        y[k] = inputs.shortened(draw, rest / row[k].real)
        rest -= row[k].real * Fraction(y[k])
    return list(y)


@job
def near_ties(draw: Random) -> Case:
    x = inputs.many_nodes(draw, draw.randint(3, 6))
    n, at = len(x), inputs.point(draw, x)
    count = draw.randint(1, min(n, 3))
    v = list(map(bases.monomial(draw, n).values, x))
    linear: Matrix
    function, after, options = "solve", list[object](), dict[str, object]()
    if (kind := draw.randrange(4)) == 0:
        linear = r.inverse(v)
    elif kind == 1:
        linear, options = r.inverse(r.transpose(v)), {"layout": "paper"}
    elif kind == 2:
        linear = r.product([r.powers(r.Q.of(at), n)], r.inverse(v))
        function, after = "interpolate", [at]
    else:
        linear = r.least_squares([row[:count] for row in v], [r.ONE] * n)
        function, after = "fit", [count - 1]
    y = _aimed(draw, draw.choice(linear))
    return Case(function, (x, y, *after), lambda: r.apply(linear, r.vector(y)), options)
