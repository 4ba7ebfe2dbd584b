"""A real family on another interval."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import flint
import numpy as np
from flint import acb, arb, fmpq, fmpq_poly

from .numbers import Numbers, ball_of
from .precision import ARITHMETIC_LOCK, working_precision
from .roots import RealFamily, monic
from .scalars import Scalar, from_sympy, to_sympy

if TYPE_CHECKING:
    import sympy


class AffineFamily(RealFamily):
    """offset + slope·t for each t of `base`. The slope is not zero; both may be any numbers."""

    def __init__(self, base: RealFamily, line: Numbers) -> None:
        super().__init__(base.n)
        self.base, (self.offset, self.slope) = base, line.values
        self.origin, self.complex_type = max(base.origin, line.origin), line.complex_type
        self.is_real, self.is_symbolic = line.is_real, line.is_symbolic
        self.is_symmetric = base.is_symmetric and self.offset == 0
        self.height = base.height + self.n * line.height

    def expressions(self) -> list[sympy.Expr]:
        return [to_sympy(affine(t, self.offset, self.slope)) for t in self.base.values]

    def _at_rationals(self) -> dict[int, Scalar]:
        found = self.base.rational_values().items()
        return {k: affine(t, self.offset, self.slope) for k, t in found}

    def rational_values(self) -> dict[int, fmpq]:
        return {k: x for k, x in self._at_rationals().items() if isinstance(x, fmpq)}

    def balls(self) -> list[arb] | list[acb]:
        """offset + slope·t for each ball t of the base, in O(n) operations."""
        # Next to an end that is 0, a node is about n² times smaller than the terms of its sum.
        with working_precision(flint.ctx.prec + 2 * self.n.bit_length()):
            offset, slope = Numbers([self.offset, self.slope]).balls()
            balls = [offset + slope * t for t in self.base.balls()]
        for k, x in self._at_rationals().items():  # A zero or a tie must be an exact ball.
            balls[k] = ball_of(x).real if self.is_real else ball_of(x)
        return balls

    def images(self, quarter_turns: int, mirrored: bool) -> Sequence[Hashable]:
        route = RealFamily if self.is_real else Numbers
        return route.images(self, quarter_turns, mirrored)

    def master_polynomial(self) -> fmpq_poly | None:
        is_rational = isinstance(self.offset, fmpq) and isinstance(self.slope, fmpq)
        if not is_rational or (master := self.base.master_polynomial()) is None:
            return None
        return monic(master(fmpq_poly([-self.offset, 1]) / self.slope))

    def zeros_of_derivative(self, order: int) -> np.ndarray:
        return self.base.zeros_of_derivative(order)

    def is_gaussian_on(self, a: Scalar, b: Scalar) -> bool:
        ends = tuple(affine(fmpq(t), self.offset, self.slope) for t in (-1, 1))
        return ends in ((a, b), (b, a)) and self.base.is_gaussian_on(fmpq(-1), fmpq(1))

    def base_and_map(self) -> tuple[RealFamily, Scalar, Scalar]:
        return self.base, self.offset, self.slope


def affine(t: Scalar, offset: Scalar, slope: Scalar) -> Scalar:
    if isinstance(t, fmpq) and isinstance(offset, fmpq) and isinstance(slope, fmpq):
        return offset + slope * t
    with ARITHMETIC_LOCK:
        return from_sympy(to_sympy(offset) + to_sympy(slope) * to_sympy(t))


def on_interval(base: RealFamily, ends: Numbers, own: tuple[int, int] = (-1, 1)) -> RealFamily:
    """`base` under the affine map that takes `own` to `ends`."""
    (a, b), (low, high) = ends.values, own
    if (a, b) == own and not ends.origin and not ends.complex_type:
        return base
    slope = affine(fmpq(1, high - low), fmpq(0), affine(fmpq(-1), b, a))
    line = [affine(fmpq(-low), a, slope), slope]
    if isinstance(base, AffineFamily):
        line = [affine(base.offset, *line), affine(base.slope, fmpq(0), slope)]
    return AffineFamily(
        base.base_and_map()[0], Numbers(line, max(ends.origin, base.origin), ends.complex_type)
    )
