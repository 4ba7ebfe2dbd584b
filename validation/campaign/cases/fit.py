"""Fits and their statistics."""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random
from typing import Any

from .. import bases, inputs
from .. import rationals as r
from ..case import Case, Entry, job
from ..promises import entries
from ..rationals import Matrix, Q, Vector
from ..scales import Scale, combination


class _Points:
    """Columns of values, with gaps and weights, and enough points left for `freedom`."""

    def __init__(self, draw: Random, freedom: int) -> None:
        x = inputs.nodes(draw, 6)
        count = draw.randint(1, min(len(x), 4))
        needed = max(len(x), count + freedom)
        self.x = (x * 4)[: needed + draw.randint(0, 2)]
        self.columns = [inputs.data(draw, self.x) for _ in range(draw.choice([1, 1, 2]))]
        self.options: dict[str, object] = {"layout": draw.choice(["increasing", "decreasing"])}
        self._draw_basis(draw, count)
        self.weights: list[list[Any]] = [[1.0] * len(self.x) for _ in self.columns]
        if draw.random() < 0.5:
            self._draw_weights(draw, needed)
        elif draw.random() < 0.3:
            self.options["sigma"] = sigma = [draw.choice([1.0, 0.1, 3.0]) for _ in self.x]
            self.weights = [[Fraction(s) ** -2 for s in sigma]] * len(self.columns)
        given = [list(column) for column in self.columns]
        if draw.random() < 0.3:
            self.options["missing"] = "drop"
            self.weights = [list(column) for column in self.weights]
            for column, weights in zip(given, self.weights):
                for k in range(needed, len(self.x)):
                    if draw.random() < 0.5:
                        column[k], weights[k] = math.nan, 0.0
        self.values = given[0] if len(given) == 1 else list(map(list, zip(*given)))

    def _draw_basis(self, draw: Random, count: int) -> None:
        chosen: list[int] = list(range(count))
        self.degree: int | list[int] = count - 1
        self.basis = bases.monomial(draw, count)
        if draw.random() < 0.3:
            chosen = self.degree = draw.sample(range(count + 2), count)
            self.basis = bases.monomial(draw, max(chosen) + 1)
        if draw.random() < 0.5:
            other = bases.any_basis(draw, max(chosen) + 1)
            if other.name != "powers" or isinstance(self.degree, int):
                self.basis, self.options["basis"] = other, other.for_the_library()
        self.chosen = chosen[:: -1 if self.options["layout"] == "decreasing" else 1]
        self.scales = [self.basis.scales()[j] for j in self.chosen]

    def _draw_weights(self, draw: Random, needed: int) -> None:
        def column() -> list[float]:
            pools = (
                [1.0, 3.0, draw.uniform(0.1, 9), *[0.0] * (k >= needed)] for k in range(len(self.x))
            )
            return list(map(draw.choice, pools))

        if len(self.columns) > 1 and draw.random() < 0.5:
            self.weights = [column() for _ in self.columns]
            self.options["weights"] = list(map(list, zip(*self.weights)))
        else:
            self.weights = [column()] * len(self.columns)
            self.options["weights"] = self.weights[0]

    def design(self) -> Matrix:
        return [[row[j] for j in self.chosen] for row in map(self.basis.values, self.x)]

    def unscaled(self, coefficients: Vector) -> list[Entry]:
        return [combination([(z, scale**-1)]) for z, scale in zip(coefficients, self.scales)]

    def coefficients(self) -> list[Vector]:
        """Of each column, without the scales."""
        pairs = zip(map(r.vector, self.columns), map(r.vector, self.weights))
        return [r.apply(r.least_squares(self.design(), w), y) for y, w in pairs]

    def has_real_constants(self) -> bool:
        constants = entries([*self.basis.arguments, *self.basis.options.values()])
        return not any(isinstance(value, complex | bool) for value in constants)

    def arguments(self) -> tuple[object, ...]:
        return self.x, self.values, self.degree


@job
def fit(draw: Random) -> Case:
    points = _Points(draw, 0)

    def truth() -> list[Entry]:
        columns = map(points.unscaled, points.coefficients())
        return [entry for row in zip(*columns) for entry in row]

    return Case("fit", points.arguments(), truth, points.options, points.has_real_constants())


@job
def fitted_curve(draw: Random) -> Case:
    points = _Points(draw, 0)
    at, order = [inputs.point(draw, points.x) for _ in range(2)], draw.choice([0, 0, 1, 3])

    def truth() -> list[Entry]:
        columns, rows = points.coefficients(), (points.basis.values(z, order) for z in at)
        return [r.dot([row[j] for j in points.chosen], a) for row in rows for a in columns]

    options = points.options | {"at": at, "order": order}
    return Case("fit", points.arguments(), truth, options, points.has_real_constants())


def _statistics(points: _Points, y: Vector, w: Vector) -> list[Entry]:
    """From the residuals themselves, where the library expands their sum of squares."""

    def squares(terms: Vector) -> Fraction:
        return sum((weight.real * z.norm() for weight, z in zip(w, terms)), Fraction(0))

    design, scales = points.design(), points.scales
    coefficients = r.apply(r.least_squares(design, w), y)
    residual = squares([a - b for a, b in zip(r.apply(design, coefficients), y)])
    gram = r.product(
        [[z * weight for z, weight in zip(row, w)] for row in r.adjoint(design)], design
    )
    variance = residual / (sum(map(bool, w)) - len(scales))
    covariance = [[z * variance for z in row] for row in r.inverse(gram)]
    functions = [points.basis.functions[j] for j in points.chosen]
    has_constant = {0} in ({e for e, c in f.items() if c} for f in functions) or (
        points.basis.name == "bernstein" and len(functions) == len(points.basis.functions)
    )
    mean = r.dot(w, y) / r.total(w) if has_constant else r.ZERO
    spread = squares([z - mean for z in y])
    errors = [
        combination([(r.ONE, Scale(covariance[j][j].real ** 2) * scale**-1)])
        for j, scale in enumerate(scales)
    ]
    return [
        *points.unscaled(coefficients),
        *errors,
        *(
            combination([(z, (first * second) ** -1)])
            for row, first in zip(covariance, scales)
            for z, second in zip(row, scales)
        ),
        Q(residual),
        *([Q(1 - residual / spread)] if spread else []),
    ]


@job
def regression(draw: Random) -> Case:
    points = _Points(draw, 1)

    def truth() -> list[Entry]:
        pairs = zip(map(r.vector, points.columns), map(r.vector, points.weights))
        return [entry for y, w in pairs for entry in _statistics(points, y, w)]

    return Case("regression", points.arguments(), truth, points.options, in_finite_field=False)
