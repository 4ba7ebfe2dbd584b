"""Nodes with their weights: from moments, and for a basis's weight function."""

from __future__ import annotations

from fractions import Fraction
from random import Random

import sympy

from .. import bases, inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job
from ..extensions import EXTENSIONS
from ..rationals import Plain, Q

_ORTHOGONAL = [
    *(bases.chebyshev, bases.chebyshev_u, bases.legendre, bases.jacobi),
    *(bases.hermite, bases.hermite_e, bases.laguerre),
]
_INTERVALS: list[tuple[Plain, Plain]] = [(0, 1), (-2, 2), (0.1, 0.7), (Fraction(-1, 3), 5)]
_WIDTH, _SLACK = Fraction(1, 2**300), Fraction(1, 2**260)  # Of a node, and of its weight.


def _exactly(z: Q) -> object:
    return sympy.Rational(z.real) + sympy.Rational(z.imag) * sympy.I if z.imag else z.real


@job
def from_moments(draw: Random) -> Case:
    """The moments of planted nodes. The weights may cancel, which makes leading minors zero."""
    x = sorted(r.vector(inputs.nodes(draw, 3)), key=lambda z: (z.real, z.imag))
    w = [z or r.ONE for z in r.vector(inputs.data(draw, [0.5] * len(x)))]
    if len(x) > 1 and draw.random() < 0.3:
        w[-1] = -r.total(w[:-1]) or r.ONE
    count = 2 * len(x) + draw.choice([0, 0, 0, 1, 3])
    basis = draw.choice([bases.monomial] * 8 + [bases.recurrence, *_ORTHOGONAL])(draw, count)
    if draw.random() < 0.2:
        basis.map_interval(*draw.choice(_INTERVALS)[:: draw.choice([1, -1])])
    moments = r.apply(r.transpose([basis.values(z) for z in x]), w)
    if is_double := draw.random() < 0.1:  # The last node is moved onto the first, in the limit.
        moments = r.apply(r.transpose([basis.values(x[0], 1)]), w[:1])

    def truth() -> list[Q]:
        return [r.ONE / 0] if is_double else [*x, *w]

    arguments = (list(map(_exactly, moments)),)
    return Case("from_moments", arguments, truth, {"basis": basis.for_the_library()}, False)


@job
def from_syndromes(draw: Random) -> Case:
    field = draw.choice(EXTENSIONS)
    labels = sorted({draw.randrange(field.order) for _ in range(draw.randint(1, 4))})
    x = list(map(field.element, labels))
    w = [field.element(draw.randrange(1, field.order)) for _ in x]
    sums = (r.total(b * a**k for a, b in zip(x, w)) for k in range(2 * len(x) + draw.randint(0, 2)))
    moments = tuple(field.image(z).label for z in sums)
    return Case("from_moments", (moments,), lambda: [*x, *w], extension=field)


@job
def gauss(draw: Random) -> Case:
    """Nodes by bisection, and the weights 1 / Σ p_k(x)²/‖p_k‖² from the bases' explicit sums."""
    n = draw.randint(1, 4)
    basis = draw.choice(_ORTHOGONAL)(draw, n + 1)
    if draw.random() < 0.4:
        basis.map_interval(*draw.choice(_INTERVALS))

    def truth() -> list[Entry]:
        assert basis.squared_norm is not None
        total = basis.squared_norm(0) ** 2
        shares = [(total * basis.squared_norm(k) ** -2).bracket()[0] for k in range(n)]
        last = [basis.functions[n].get(k, r.ZERO).real for k in range(n, -1, -1)]
        offset, slope = basis.offset.real, basis.slope.real

        def moved(root: reals.Compare) -> reals.Compare:
            return lambda point: root(offset + slope * point)

        def weight(node: reals.Compare) -> reals.Compare:
            low, high = Fraction(-128), Fraction(128)
            while high - low > _WIDTH:
                middle = (low + high) / 2
                low, high = (middle, high) if node(middle) > 0 else (low, middle)
            size = r.total(p * p * share for p, share in zip(basis.values(high), shares)) * slope
            value = total.bracket()[0] / size.real
            return reals.between(value * (1 - _SLACK), value * (1 + _SLACK))

        nodes = list(map(moved, reals.roots(last)[::-1]))
        found, zero = [*nodes, *map(weight, nodes)], reals.rational(Fraction(0))
        # Only `Parts` ask for the closed form too, and sympy is slow to evaluate a `CRootOf`.
        return [reals.Parts(entry, zero) if n < 3 else entry for entry in found]

    return Case("gauss", (n, basis.for_the_library()), truth, in_finite_field=False)
