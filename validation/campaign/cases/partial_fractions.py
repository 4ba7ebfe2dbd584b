"""Partial fractions."""

from __future__ import annotations

from random import Random

from .. import inputs
from .. import rationals as r
from ..case import Case, job
from ..rationals import ONE, ZERO, Vector
from ..systems import System


def from_roots(roots: Vector) -> Vector:
    polynomial = [ONE]
    for root in roots:
        polynomial = [a - b * root for a, b in zip([ZERO, *polynomial], [*polynomial, ZERO])]
    return polynomial


@job
def partial_fractions(draw: Random) -> Case:
    v = System(draw, 5, has_layout=False, has_basis=False)
    excess = draw.choice([0, 0, 1, 3])  # The length of the polynomial part.
    numerator = inputs.data(draw, v.repeated) + [draw.choice([-2, 1, 3]) for _ in range(excess)]

    def truth() -> Vector:
        """Multiply out by the denominator, and compare coefficients."""
        columns = []
        for pole, count in zip(v.x, v.counts):
            for power in range(1, count + 1):
                others = [x for x in v.repeated if x != pole] + [pole] * (count - power)
                columns.append(from_roots(r.vector(others)) + [ZERO] * (power - 1 + excess))
        denominator = from_roots(r.vector(v.repeated))
        columns += [[ZERO] * k + denominator + [ZERO] * (excess - 1 - k) for k in range(excess)]
        return r.apply(r.inverse(r.transpose(columns)), r.vector(numerator))

    exact = r.vector(v.repeated)
    if draw.random() < 0.3 and not any(z.imag for z in exact):
        # The same poles, as the roots of three times their polynomial.
        v.x, v.counts = map(list, zip(*sorted(zip(v.x, v.counts))))
        options: dict[str, object] = {"denominator": [3 * c.real for c in from_roots(exact)]}
        return Case(
            "partial_fractions", (numerator,), lambda: [z / 3 for z in truth()], options, False
        )
    return Case("partial_fractions", (numerator, v.x), truth, v.options)
