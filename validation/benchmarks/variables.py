"""Several variables, against the dense routines that users call today."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import flint
import numpy as np
from numpy.polynomial import legendre, polynomial
from sympy.polys.matrices import DomainMatrix

import gvan_exact as gv

from .harness import Row, seconds


def _columns(degree: int) -> list[int]:
    """Where `polyvander2d` has the functions of `total_degree`."""
    return [(n - j) * (degree + 1) + j for n in range(degree + 1) for j in range(n + 1)]


def _rounded_inverse() -> Iterator[Row]:
    points, work = np.random.default_rng(0).uniform(-1, 1, (231, 2)), "inverse, 231 random points"
    basis = gv.bases.total_degree(20, 2, of="legendre")
    ours, remark = seconds(lambda: gv.inverse(points, basis=basis)), "Legendre, degree 20"
    balls = gv.matrix(points, basis=basis, to="arb", digits=58)
    with flint.ctx.workprec(192):
        yield Row(work, "`arb_mat.inv` at 192 bits", ours, seconds(balls.inv), 1, remark=remark)
    lapack = seconds(
        lambda: np.linalg.inv(
            legendre.legvander2d(points[:, 0], points[:, 1], [20, 20])[:, _columns(20)]
        )
    )
    yield Row(work, "`legvander2d` and `inv`", ours, lapack, remark=remark)


def _exact_inverse() -> Iterator[Row]:
    points = [(Fraction(i, 10), Fraction(j, 10)) for i in range(11) for j in range(11 - i)]
    basis, work = gv.bases.total_degree(10, 2), "exact inverse, equispaced triangle of degree 10"
    ours, matrix = seconds(lambda: gv.inverse(points, basis=basis)), gv.matrix(points, basis=basis)
    rationals = flint.fmpq_mat([[flint.fmpq(z.p, z.q) for z in row] for row in matrix.tolist()])
    sympys = DomainMatrix.from_Matrix(matrix).to_field()
    yield Row(work, "`DomainMatrix.inv`, which calls FLINT", ours, seconds(sympys.inv), 5)
    yield Row(work, "`DomainMatrix.inv_den`, sympy's own", ours, seconds(sympys.inv_den))
    yield Row(work, "`fmpq_mat.inv`", ours, seconds(rationals.inv))


def _stencils() -> Row:
    random, basis = np.random.default_rng(0), gv.bases.total_degree(2, 2)
    centres = random.uniform(0, 1, (10_000, 2))
    points = centres[:, None] + random.uniform(-0.01, 0.01, (10_000, 12, 2))

    def numpy() -> np.ndarray:
        x, y = np.moveaxis(points - centres[:, None], -1, 0)
        inverses = np.linalg.pinv(polynomial.polyvander2d(x, y, [2, 2])[..., _columns(2)])
        return 2 * (inverses[:, 3] + inverses[:, 5])

    laplacian = {(2, 0): 1, (0, 2): 1}
    ours = seconds(lambda: gv.derivative_weights(points, laplacian, centres, basis=basis, axis=1))
    work = "10,000 Laplacian stencils on 12 points, degree 2"
    return Row(work, "stacked `np.linalg.pinv`", ours, seconds(numpy), 1 / 3)


def _surface() -> Row:
    random, basis = np.random.default_rng(0), gv.bases.total_degree(5, 2)
    x, y = (points := random.uniform(0, 4000, (10**5, 2))).T
    z = np.sin(x / 900) * np.cos(y / 1300) + random.normal(0, 0.01, len(x))
    ours = seconds(lambda: gv.fit(points, z, basis=basis))
    numpy = seconds(
        lambda: np.linalg.lstsq(polynomial.polyvander2d(x, y, [5, 5])[:, _columns(5)], z)
    )
    return Row(
        "surface fit, degree 5, 10⁵ points", "`polyvander2d` and `lstsq`", ours, numpy, 1 / 3
    )


def rows() -> Iterator[Row]:
    yield from _rounded_inverse()
    yield from _exact_inverse()
    yield _stencils()
    yield _surface()
