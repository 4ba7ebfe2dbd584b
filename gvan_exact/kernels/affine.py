"""Affine arithmetic (de Figueiredo and Stolfi, 2004, Numerical Algorithms 37) on Arb's balls.

Each uncertain input is its midpoint plus its radius times an unknown ε_k in [−1, 1]. A number that
depends on them is kept as centre + Σ slope_k·ε_k, so that x − x is 0, where balls would double the
radius. The centre and the slopes are balls: for each choice of the ε_k, the true value has that
form with some numbers in them. They take in all rounding, and the centre also the terms of second
order. A number that depends on no ε_k is a plain ball. An operation costs O(K) for K unknowns.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from flint import acb, arb

from ..support.progress import track
from ..values.numbers import Numbers, ball_of, object_array
from ..values.scalars import Scalar, from_sympy, unknowns_in, unknowns_of
from .balls import Ball, BallKernels
from .elimination import echelon
from .generic import Element, Kernels

Unknown = tuple[int, ...]  # The serial numbers of the ε_k whose product it is.

_NEW_UNKNOWNS = itertools.count(-1, -1)  # Those of the input count upwards.
# Products are kept apart for what belongs to one point of a fit: its node and its value.
_MOST_FACTORS, _MOST_PRODUCTS = 2, 128


class Affine:
    """centre + Σ slopes[k]·ε_k. `is_linear` says that the centre's radius is rounding alone."""

    __slots__ = ("centre", "is_linear", "slopes")

    def __init__(self, centre: Ball, slopes: dict[Unknown, Ball], is_linear: bool = True) -> None:
        self.centre, self.slopes, self.is_linear = centre, slopes, is_linear

    def swing(self) -> Ball:
        """A ball that holds Σ slopes[k]·ε_k."""
        unit = arb(0, 1)
        return sum((slope * unit for slope in self.slopes.values()), arb(0))

    def ball(self) -> Ball:
        return self.centre + self.swing()

    def is_zero(self) -> bool:
        return False

    def __add__(self, other: Element) -> Affine:
        if not isinstance(other, Affine):
            return Affine(self.centre + other, self.slopes, self.is_linear)
        fewer, more = sorted((self.slopes, other.slopes), key=len)
        slopes = more | {k: s + more[k] if k in more else s for k, s in fewer.items()}
        return Affine(self.centre + other.centre, slopes, self.is_linear and other.is_linear)

    def __mul__(self, other: Element) -> Affine:
        """(a + A)·(b + B) = (a + A)·b + a·B + A·B, where A and B are the sums over the ε_k."""
        if not isinstance(other, Affine):
            slopes = {k: slope * other for k, slope in self.slopes.items()}
            return Affine(self.centre * other, slopes, self.is_linear)
        first_order = self * other.centre + Affine(arb(0), other.slopes) * self.centre
        return first_order + self._second_order(other)

    def _second_order(self, other: Affine) -> Affine:
        """A·B. A product of some ε_k is in [−1, 1] too, and may count as one more unknown. That
        keeps the powers of one node in step, which a fit far from the origin needs."""
        is_short = len(self.slopes) * len(other.slopes) <= _MOST_PRODUCTS
        if not is_short or len(set().union(*self.slopes, *other.slopes)) > _MOST_FACTORS:
            return Affine(self.swing() * other.swing(), {}, False)
        slopes: dict[Unknown, Ball] = {}
        for (j, a), (k, b) in itertools.product(self.slopes.items(), other.slopes.items()):
            key = tuple(sorted(j + k))
            slopes[key] = slopes.get(key, 0) + a * b
        return Affine(arb(0), slopes, False)

    def __rtruediv__(self, other: Element) -> Element:
        """1/(a + A) = 1/a − A/a² + (A/a)²/(a + A). It is NaN if a + A may be 0."""
        inverse, swing = 1 / self.centre, self.swing()
        rest = swing * inverse * swing * inverse / (self.centre + swing)
        first_order = Affine(arb(0), self.slopes, False) * -(inverse * inverse) + inverse
        return _pinned(first_order + rest) * other

    def __truediv__(self, other: Element) -> Affine:
        return self * (1 / other)

    def __neg__(self) -> Affine:
        return self * -1

    def __sub__(self, other: Element) -> Affine:
        return self + -other

    def __rsub__(self, other: Element) -> Affine:
        return -self + other

    __radd__, __rmul__ = __add__, __mul__


def _pinned(z: Element) -> Element:
    """The same number with its radii as new unknowns, so that all its later uses agree on it."""
    if not isinstance(z, Affine) or z.is_linear or not z.ball().is_finite():
        return z
    slopes: dict[Unknown, Element] = {k: slope.mid() for k, slope in z.slopes.items()}
    rest = Affine(z.centre, {k: slope - slopes[k] for k, slope in z.slopes.items()}).ball()
    radii: list[Element] = (
        [rest.rad()] if isinstance(rest, arb) else [rest.real.rad(), acb(0, rest.imag.rad())]
    )
    return Affine(rest.mid(), slopes | {(next(_NEW_UNKNOWNS),): r for r in radii}, False)


class AffineKernels(Kernels):
    """The plain formulas, with the data brought in last. Work on certain nodes is then done once,
    and not for each unknown."""

    def __init__(self, bits: int, is_real: bool) -> None:
        self.balls = BallKernels(bits, is_real)
        super().__init__(self.balls.field)

    def load(self, numbers: Numbers) -> np.ndarray:
        if not unknowns_of(numbers):
            return self.balls.load(numbers)
        return object_array(map(self._form, numbers.values))

    def _form(self, value: Scalar) -> Element:
        is_uncertain = bool(unknowns_in(value))
        if is_uncertain and value.is_Atom:
            return Affine(arb(value.middle), {(value.serial,): arb(value.radius)})
        if is_uncertain and (value.is_Add or value.is_Mul):
            forms = (self._form(from_sympy(argument)) for argument in value.args)
            return sum(forms) if value.is_Add else math.prod(forms)
        ball = ball_of(value).real if self.balls.is_real else ball_of(value)
        return Affine(ball, {}, False) if is_uncertain else ball

    def _for(self, *arrays: np.ndarray) -> Kernels:
        """The faster kernels of plain balls, if these hold nothing else."""
        is_plain = not any(Affine in set(map(type, array.flat)) for array in arrays)
        return self.balls if is_plain else Kernels(self.field)

    def matmul(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        rows = track(left, len(left), "following the uncertain input")
        return np.stack([np.matmul(row, right) for row in rows])

    def interpolants(self, x: np.ndarray, columns: np.ndarray) -> Iterator[np.ndarray]:
        basis = track(self._for(x).lagrange(x, range(len(x))), len(x), "Lagrange's polynomials")
        return iter(self.matmul(np.stack(list(map(object_array, basis)), axis=1), columns).T)

    def interpolate(self, x: np.ndarray, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        return self.matmul(self._for(x, points).stencils(x, range(len(x)), points, 0).T, columns)

    def solve_linear(self, matrix: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """M⁻¹ = R·(L·M·R)⁻¹·L for any L and R that leave it invertible.

        They are chosen so that L·M·R is near I, with R triangular. For normal equations that is a
        change to nearly orthogonal polynomials, in which a small move of a node has a small effect.
        """
        balls, identity, times = self.balls, self.identity(len(matrix)), self.matmul
        if self._for(matrix) is balls:
            return times(balls.solve_linear(matrix, identity), columns)
        centres = np.frompyfunc(lambda z: balls.scalar(getattr(z, "centre", z)).mid(), 1, 1)(matrix)
        adjoint = centres.T if balls.is_real else np.conjugate(centres.T)
        right = balls.solve_linear(echelon(balls.matmul(adjoint, centres)).matrix, identity)
        left = balls.solve_linear(balls.matmul(centres, right), identity)
        near_identity = times(left, times(matrix, right))
        solution = super().solve_linear(near_identity, times(left, columns))
        return times(right, np.frompyfunc(_pinned, 1, 1)(solution))
