"""Singular values, the pseudo-inverse, least squares and the triangular factors."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from random import Random

from .. import inputs, reals
from .. import rationals as r
from ..case import Case, Entry, job
from ..rationals import ZERO, Matrix
from ..rectangles import pseudo_inverse, rectangle, relative_spectrum
from ..scales import Scale, combination


@job
def singular_values(draw: Random) -> Case:
    v = rectangle(draw, 4)
    low, high = (v.basis.scales()[0] ** 2).bracket()

    def scaled(square: reals.Compare, point: Fraction) -> int:
        sides = {square(point / end) for end in {low, high}}
        return sides.pop() if len(sides) == 1 else 0

    def truth() -> list[Entry]:
        return [reals.square_root(partial(scaled, square)) for square in relative_spectrum(v)]

    return v.case("singular_values", (v.x,), truth, in_finite_field=False)


@job
def pinv(draw: Random) -> Case:
    v = rectangle(draw, 4)
    return v.case(
        "pinv", (v.x,), lambda: [combination([z]) for row in pseudo_inverse(v) for z in row]
    )


@job
def lstsq(draw: Random) -> Case:
    v = rectangle(draw, 4)
    at = (v.repeated * v.terms)[: v.terms] if v.layout == "paper" else v.repeated
    columns = [inputs.data(draw, at) for _ in range(draw.choice([1, 1, 2]) if len(at) > 1 else 1)]

    def truth() -> list[Entry]:
        return [
            combination((z * y, scale) for (z, scale), y in zip(row, column))
            for row in pseudo_inverse(v)
            for column in columns
        ]

    rhs = columns[0] if len(columns) == 1 else list(map(list, zip(*columns)))
    return v.case("lstsq", (v.x, rhs), truth)


def by_minors(matrix: Matrix) -> tuple[Matrix, Matrix]:
    """Each entry of L and of U is a ratio of two minors."""

    def minor(k: int, i: int, j: int) -> r.Q:
        return r.determinant([[matrix[a][b] for b in (*range(k), j)] for a in (*range(k), i)])

    height, width = len(matrix), len(matrix[0])
    steps = range(min(height, width))
    pivots = [r.ONE, *(minor(k, k, k) for k in steps)]
    lower = [
        [minor(k, i, k) / pivots[k + 1] if i > k else r.Q.of(int(i == k)) for k in steps]
        for i in range(height)
    ]
    return lower, [
        [minor(k, k, j) / pivots[k] if j >= k else ZERO for j in range(width)] for k in steps
    ]


@job
def lu(draw: Random) -> Case:
    v = rectangle(draw, 5, may_repeat=False)
    is_inverted = v.size == v.terms and draw.random() < 0.5
    plain = [Scale()] * v.size
    left, right = (v.scales(), plain) if v.layout == "paper" else (plain, v.scales())

    def truth() -> list[Entry]:
        lower, upper = by_minors(v.matrix())
        if is_inverted:
            lower, upper = r.inverse(lower), r.inverse(upper)

        def of_upper(i: int, j: int) -> Scale:
            return (right[i] * left[j]) ** -1 if is_inverted else left[i] * right[j]

        return [
            combination([(z, scale(i, j))])
            for factor, scale in ((lower, lambda i, j: left[i] * left[j] ** -1), (upper, of_upper))
            for i, row in enumerate(factor)
            for j, z in enumerate(row)
        ]

    return v.case("lu", (v.x, is_inverted), truth)
