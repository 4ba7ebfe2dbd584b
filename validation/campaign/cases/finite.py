"""Calls in GF(p^k), where a small characteristic makes some integers zero."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from random import Random

from .. import bases
from .. import rationals as r
from ..case import Case, job
from ..extensions import EXTENSIONS
from ..rationals import Matrix, Vector
from .rectangular import by_minors


@job
def in_an_extension(draw: Random) -> Case:
    field = draw.choice(EXTENSIONS)

    def labels(count: int) -> list[int]:
        return [draw.choice([0, 1, *[draw.randrange(field.order)] * 4]) for _ in range(count)]

    def elements(given: list[int]) -> Vector:
        return list(map(field.element, given))

    x = list(dict.fromkeys(labels(draw.randint(1, 7))))
    counts = [1] * len(x)
    if draw.random() < 0.3:
        counts = [draw.randint(1, 3) for _ in x[:3]]
        x = x[:3]
    n = sum(counts)
    # The leading coefficient of T_j is 0 in characteristic 2.
    kinds = [bases.monomial, bases.monomial, bases.hermite_e, bases.powers]
    basis = draw.choice(kinds + [bases.chebyshev] * (field.prime > 2))(draw, n)
    y, at, order = labels(n), labels(2), draw.randint(0, n - 1)

    def values(point: int, order: int = 0) -> Vector:
        return list(map(field.image, basis.values(field.element(point), order)))

    def v() -> Matrix:
        return [values(z, k) for z, count in zip(x, counts) for k in range(count)]

    def weights(order: int) -> Matrix:
        return r.product([values(z, order) for z in at], r.inverse(v()))

    def sigma(degree: int) -> r.Q:
        subsets = itertools.combinations(elements(x), degree)
        return r.total(math.prod(subset, start=r.ONE) for subset in subsets)

    system = {"basis": basis.for_the_library(), "multiplicities": counts}
    paper = system | {"layout": "paper"}
    calls: list[tuple[str, tuple[object, ...], dict[str, object], Callable[[], Vector]]] = [
        ("matrix", (x,), system, lambda: r.flat(v())),
        ("inverse", (x,), system, lambda: r.flat(r.inverse(v()))),
        ("det", (x,), system, lambda: [r.determinant(v())]),
        ("solve", (x, y), system, lambda: r.apply(r.inverse(v()), elements(y))),
        ("solve", (x, y), paper, lambda: r.apply(r.inverse(r.transpose(v())), elements(y))),
        ("interpolate", (x, y, at), system, lambda: r.apply(weights(0), elements(y))),
        ("derivative_weights", (x, order, at), system, lambda: r.flat(weights(order))),
        ("lu", (x,), system, lambda: [z for factor in by_minors(v()) for z in r.flat(factor)]),
        ("esp", (x,), {}, lambda: list(map(sigma, range(len(x) + 1)))),
    ]
    function, arguments, options, truth = draw.choice(calls)
    return Case(function, arguments, truth, options, extension=field)
