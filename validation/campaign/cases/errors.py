"""Error terms of rules, and Lebesgue constants."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from random import Random

from .. import bases, inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job
from ..rationals import Q, Vector
from ..systems import System

_BISECTIONS = 150  # A peak is flat, so its height is then known to twice as many bits.


def _error_term(system: System, draw: Random, exact: Callable[[int], Q]) -> Vector:
    """From the weights by elimination, and one power after another."""
    moments = [[exact(k) for k in range(system.size)]]
    (weights,) = r.product(moments, r.inverse(system.rows()))
    places = [(x, order) for x, count in zip(system.x, system.counts) for order in range(count)]
    for k in range(3 * system.size + 3):
        power = bases.monomial(draw, k + 1)
        if defect := r.dot(weights, [power.values(*place)[k] for place in places]) - exact(k):
            return [defect / math.factorial(k)]
    return [r.ZERO]


@job
def derivative_error(draw: Random) -> Case:
    system = System(draw, 5, has_layout=False, has_basis=False)
    order, at = draw.randint(0, min(system.size - 1, 3)), inputs.point(draw, system.x)

    def truth() -> Vector:
        return _error_term(system, draw, lambda k: bases.monomial(draw, k + 1).values(at, order)[k])

    return system.case("derivative_error", (system.x, order, at), truth, in_finite_field=False)


@job
def quadrature_error(draw: Random) -> Case:
    system = System(draw, 5, has_layout=False, has_basis=False)
    ends = [inputs.point(draw, system.x) for _ in range(2)]
    a, b = r.vector(ends)

    def truth() -> Vector:
        return _error_term(system, draw, lambda k: (b ** (k + 1) - a ** (k + 1)) / (k + 1))

    return system.case("quadrature_error", (system.x, *ends), truth, in_finite_field=False)


def _peak(x: list[Fraction], left: Fraction, right: Fraction) -> tuple[Fraction, Fraction]:
    """Bounds on the Lebesgue function between two points with no node between them.

    There it is a polynomial. Its slope's sign leads a bisection, and Taylor's formula bounds it.
    """
    cardinals = r.transpose(r.inverse([r.powers(node, len(x)) for node in r.vector(x)]))
    middle = r.powers(Q((left + right) / 2), len(x))
    signs = [reals.sign(r.dot(cardinal, middle).real) for cardinal in cardinals]
    p = [sum(s * c.real for s, c in zip(signs, column)) for column in zip(*cardinals)]

    def taylor(t: Fraction, order: int) -> Fraction:
        return sum(
            (c * math.comb(j, order) * t ** (j - order) for j, c in enumerate(p[order:], order)),
            Fraction(0),
        )

    if taylor(left, 1) <= 0 or taylor(right, 1) >= 0:
        return (max(taylor(left, 0), taylor(right, 0)),) * 2
    for _ in range(_BISECTIONS):
        half = (left + right) / 2
        left, right = (half, right) if taylor(half, 1) >= 0 else (left, half)
    terms = [abs(taylor(left, order)) * (right - left) ** order for order in range(len(x))]
    return terms[0], sum(terms, Fraction(0))


@job
def lebesgue_constant(draw: Random) -> Case:
    nodes = inputs.nodes(draw, 5)
    ends = [inputs.point(draw, nodes) for _ in range(draw.choice([0, 2]))]
    x, limits = ([z.real for z in r.vector(given)] for given in (nodes, ends or nodes))
    is_long = max(z.numerator.bit_length() + z.denominator.bit_length() for z in x) > 400
    if is_long or any(isinstance(z, complex) for z in nodes):
        return lebesgue_constant(draw)

    def truth() -> list[Entry]:
        a, b = min(limits), max(limits)
        edges = sorted([a, b, *(node for node in x if a < node < b)])
        low, high = map(max, zip(*(_peak(x, *piece) for piece in pairwise(edges))))
        return [Q(low) if low == high else reals.between(low, high)]

    return Case("lebesgue_constant", (nodes, *ends), truth, in_finite_field=False)
