"""The square system: its matrix, inverse, solutions, determinant and interpolant."""

from __future__ import annotations

import math
from dataclasses import replace
from random import Random

from .. import inputs
from .. import rationals as r
from ..case import Case, Entry, job
from ..rationals import Vector
from ..scales import Scale, combination
from ..systems import System


@job
def matrix(draw: Random) -> Case:
    v = System(draw, has_terms=True)
    return v.case("matrix", (v.x,), lambda: v.scaled(v.matrix()))


@job
def inverse(draw: Random) -> Case:
    v = System(draw)
    return v.case("inverse", (v.x,), lambda: v.scaled(r.inverse(v.matrix()), inverted=True))


@job
def solve(draw: Random) -> Case:
    v = System(draw)
    columns = [inputs.data(draw, v.repeated) for _ in range(draw.choice([1, 1, 2]))]

    def truth() -> list[Entry]:
        scales = [scale**-1 for scale in v.scales()]
        return [
            combination(
                (z * y, scales[j if v.layout == "paper" else i])
                for j, (z, y) in enumerate(zip(row, column))
            )
            for i, row in enumerate(r.inverse(v.matrix()))
            for column in columns
        ]

    rhs = columns[0] if len(columns) == 1 else list(map(list, zip(*columns)))
    return v.case("solve", (v.x, rhs), truth)


@job
def det(draw: Random) -> Case:
    v = System(draw)
    scale = math.prod(v.scales(), start=Scale())
    return v.case("det", (v.x,), lambda: [combination([(r.determinant(v.matrix()), scale)])])


@job
def interpolate(draw: Random) -> Case:
    v = System(draw, has_layout=False)
    y, at = inputs.data(draw, v.repeated), [inputs.point(draw, v.x) for _ in range(3)]
    order = draw.choice([0, 0, 0, 1, 2, len(y)])

    def truth() -> Vector:
        coefficients = r.apply(r.inverse(v.matrix()), r.vector(y))
        return [r.dot(v.basis.values(z, order), coefficients) for z in at]

    case = v.case("interpolate", (v.x, y, at), truth)
    return replace(case, options=case.options | {"order": order})
