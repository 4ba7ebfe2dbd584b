"""Up to a hundred nodes. Elimination would take hours there, so the truth is Lagrange's formula."""

from __future__ import annotations

import functools
import itertools
import math
from random import Random

from .. import bases, inputs, reals
from .. import rationals as r
from ..case import Case, Entry, large_job
from ..rationals import ONE, ZERO, Matrix, Plain, Q, Vector
from .partial_fractions import from_roots


class _Lagrange:
    """The cardinal polynomial of node i is quotients[i] / products[i]."""

    def __init__(self, draw: Random, n: int) -> None:
        self.x = inputs.many_nodes(draw, n)
        self.nodes = r.vector(self.x)

    @functools.cached_property
    def quotients(self) -> Matrix:
        """By synthetic division, from degree 0."""
        master = from_roots(self.nodes)

        def quotient(node: Q) -> Vector:
            return list(itertools.accumulate(master[:0:-1], lambda q, c: q * node + c))[::-1]

        return list(map(quotient, self.nodes))

    @functools.cached_property
    def products(self) -> Vector:
        return [math.prod((x - z for z in self.nodes if z != x), start=ONE) for x in self.nodes]

    def weights(self, moments: Vector) -> Vector:
        """Of the functional that takes these values at 1, t, t², …"""
        return [r.dot(q, moments) / product for q, product in zip(self.quotients, self.products)]


def _sum(terms: Vector, data: inputs.Numbers) -> Entry:
    products = [z * y for z, y in zip(terms, data, strict=True)]
    return reals.Parts(*map(reals.long_sum, zip(*((z.real, z.imag) for z in products))))


def _in_chebyshev_polynomials(monomial: Vector) -> Vector:
    """2^k·t^k is the sum of C(k, m)·T_|k − 2m|."""
    found = [ZERO] * len(monomial)
    for k, c in enumerate(monomial):
        for m in range(k // 2 + 1):
            found[k - 2 * m] += c * (math.comb(k, m) * (1 if 2 * m == k else 2)) / 2**k
    return found


@large_job
def large_inverse(draw: Random, n: int) -> Case:
    basis = draw.choice(["monomial", "monomial", "chebyshev"])
    v = _Lagrange(draw, n if basis == "monomial" else n // 2 + 1)

    def truth() -> Vector:
        rows = v.quotients if basis == "monomial" else map(_in_chebyshev_polynomials, v.quotients)
        return [c / product for row, product in zip(rows, v.products) for c in row]

    return Case("inverse", (v.x,), truth, {"layout": "paper", "basis": basis})


@large_job
def large_solve(draw: Random, n: int) -> Case:
    v, layout = _Lagrange(draw, n), draw.choice(["increasing", "paper"])
    y = inputs.data(draw, v.x)

    def truth() -> list[Entry]:
        if layout == "paper":
            return list(v.weights(r.vector(y)))
        return [_sum([c / p for c, p in zip(row, v.products)], y) for row in zip(*v.quotients)]

    return Case("solve", (v.x, y), truth, {"layout": layout})


@large_job
def large_interpolate(draw: Random, n: int) -> Case:
    v = _Lagrange(draw, n)
    y, at = inputs.data(draw, v.x), [inputs.point(draw, v.x) for _ in range(2)]

    def truth() -> list[Entry]:
        return [_sum(v.weights(r.powers(Q.of(z), len(v.x))), y) for z in at]

    return Case("interpolate", (v.x, y, at), truth)


@large_job
def large_weights(draw: Random, n: int) -> Case:
    v = _Lagrange(draw, n)
    a, b, n = inputs.point(draw, v.x), inputs.point(draw, v.x), len(v.x)
    if draw.random() < 0.5:
        order = min(n - 1, draw.choice([0, 1, 2, 4, n // 2]))
        moments = r.powers(Q.of(a), n, order)
        return Case("derivative_weights", (v.x, order, a), lambda: v.weights(moments))
    moments = [(Q.of(b) ** j - Q.of(a) ** j) / j for j in range(1, n + 1)]
    return Case("quadrature_weights", (v.x, a, b), lambda: v.weights(moments))


@large_job
def large_esp(draw: Random, n: int) -> Case:
    v, leaves_one_out = _Lagrange(draw, n), draw.random() < 0.5
    up_to = draw.choice([None, draw.randrange(len(v.x))])

    def truth() -> Vector:
        rows = v.quotients if leaves_one_out else [from_roots(v.nodes)]
        kept = (row[::-1][: None if up_to is None else up_to + 1] for row in rows)
        return [c * (-1) ** j for row in kept for j, c in enumerate(row)]

    return Case("esp", (v.x, up_to, leaves_one_out), truth)


@large_job
def large_det(draw: Random, n: int) -> Case:
    x = inputs.many_nodes(draw, n // 2 + 1)
    pairs = itertools.combinations(r.vector(x), 2)
    return Case("det", (x,), lambda: [_balanced_product([b - a for a, b in pairs])])


def _balanced_product(factors: Vector) -> Q:
    if len(factors) < 2:
        return math.prod(factors, start=ONE)
    return _balanced_product(factors[::2]) * _balanced_product(factors[1::2])


@large_job
def large_fit(draw: Random, n: int) -> Case:
    x = inputs.many_nodes(draw, n)
    y, count = inputs.data(draw, x), draw.randint(1, min(len(x), 6))
    basis = draw.choice([bases.monomial, bases.monomial, bases.legendre])(draw, count)
    weights: list[Plain] = [draw.choice([1.0, draw.uniform(0.1, 9)]) for _ in x]

    def truth() -> Vector:
        design = list(map(basis.values, x))
        weighted = [[z * w for z, w in zip(row, weights)] for row in r.adjoint(design)]
        return r.apply(r.inverse(r.product(weighted, design)), r.apply(weighted, r.vector(y)))

    options = {"weights": weights, "basis": basis.for_the_library()}
    return Case("fit", (x, y, count - 1), truth, options)
