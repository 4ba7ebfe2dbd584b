"""Balls that hold the answer for every input in the balls that were given.

The formula runs on plain balls and in affine arithmetic, and each result is true at any precision.
The precision rises only so that rounding does not add to their width.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb

from ..kernels.affine import Affine, AffineKernels
from ..kernels.balls import BallKernels
from ..kernels.generic import Element
from ..support.errors import UndecidableError
from ..support.limits import check_limit
from ..values.numbers import object_array
from ..values.precision import Retry, refine, working_precision
from ..values.scalars import unknowns_of
from .entrywise import Entrywise
from .inputs import Role
from .problem import Analytic, Problem, table_of
from .result_type import accuracies
from .tier import check_working_precision

_NODES = Role.NODES, Role.DISTINCT_NODES
_GUARD_BITS = 128
_PATIENCE = 8192  # Bits, at which a ball that is still infinite is blamed on the input.
_EXCESS = 1 + 2**-8  # A radius is final when it is within this factor of the least possible.


class Part(NamedTuple):
    """The real or the imaginary part of an entry."""

    ball: arb
    # Σ |slope_k|, from below. If the entry is linear, two corners of the input give values that
    # far above and below the centre's, so no true ball has a smaller radius.
    least_radius: arb
    is_linear: bool


def enclosures(problem: Problem, bits: int) -> np.ndarray:
    """The table, with an `acb` for each entry. One that is certain has about `bits` bits."""
    table = _enclosed(problem, bits)[0]
    if not all(z.is_finite() for z in table.flat):
        raise UndecidableError(
            "no finite ball was found for the answer: either some input within the given radii has "
            "no answer, or they are too wide for a problem of this condition"
        )
    return table


def _enclosed(problem: Problem, bits: int) -> tuple[np.ndarray, int]:
    """The table, and the precision that it took."""
    if not isinstance(problem, Entrywise):
        return Passes(problem, bits).run()
    table, used = _enclosed(problem.inner, bits + 32)
    with working_precision(used + 32):
        rows = problem.balls(range(problem.lines), table)
        return np.stack([object_array(map(acb, row)) for row in rows]), used


class Passes:
    def __init__(self, problem: Problem, bits: int) -> None:
        self.problem, self.wanted_bits = problem, bits
        self.earlier: Sequence[Part | None] = ()
        unknowns = {z for numbers in problem.inputs for z in unknowns_of(numbers)}
        ratios = (z.middle / z.radius for z in unknowns if z.radius != 0)
        cost, finest = problem.cost(), max((q.floor().bit_length() for q in ratios), default=0)
        operations = cost.operations * min(len(unknowns), cost.entries)
        check_limit("operations", operations, "the estimated number of operations")
        self.first_bits = max(bits, finest) + cost.lost_bits + _GUARD_BITS

    def run(self) -> tuple[np.ndarray, int]:
        return refine(self._attempt, self.first_bits)

    def _attempt(self, bits: int) -> tuple[np.ndarray, int] | Retry:
        check_working_precision(bits)
        parts = self._parts(bits)
        earlier, self.earlier = self.earlier or [None] * len(parts), parts
        if not all(self._is_final(*pair, bits) for pair in zip(parts, earlier)):
            return Retry(3 * bits)
        balls = [part.ball for part in parts]
        return object_array(map(acb, balls[::2], balls[1::2])).reshape(self.problem.lines, -1), bits

    def _parts(self, bits: int) -> list[Part]:
        problem = self.problem

        def entries(kind: type[AffineKernels | BallKernels]) -> Iterable[Element]:
            kernels = kind(bits, problem.inputs.is_real)
            return table_of(problem, kernels, problem.inputs.loaded(kernels.load)).flat

        plain = [ball for z in entries(BallKernels) for ball in (z.real, z.imag)]
        # With several uncertain nodes nothing is linear, so the digits asked for are enough.
        is_curved = len(unknowns_of(problem.inputs.principal)) > 1 and problem.inputs.having(
            *_NODES
        )
        if isinstance(problem, Analytic) or (
            is_curved and min(accuracies(plain)) >= self.wanted_bits
        ):
            return [Part(ball, arb(0), False) for ball in plain]
        parts = [part for z in entries(AffineKernels) for part in _parts_of(z)]
        return [part._replace(ball=_common(part.ball, ball)) for part, ball in zip(parts, plain)]

    def _is_final(self, part: Part, earlier: Part | None, bits: int) -> bool:
        ball, is_overdue = part.ball, bits >= max(_PATIENCE, 4 * self.first_bits)
        if not ball.is_finite():
            return is_overdue
        if ball.rad() <= part.least_radius * _EXCESS:
            return True
        if not part.is_linear and ball.rel_accuracy_bits() >= self.wanted_bits:
            return True
        if earlier is None or (part.is_linear and part.least_radius > 0):
            return False
        if not part.is_linear and ball.rad() * 2 > earlier.ball.rad():
            return True  # More precision no longer helps.
        # No slope has been told from 0. The entry is then as good as certain.
        is_tiny = ball.contains(0) and ball.rad().log() < -self.first_bits
        return is_overdue or is_tiny or ball.rel_accuracy_bits() >= self.wanted_bits


def _parts_of(z: Element) -> list[Part]:
    form = z if isinstance(z, Affine) else Affine(z, {})
    ball, slopes = form.ball(), form.slopes.values()
    return [
        Part(ball.real, sum((s.real.abs_lower() for s in slopes), arb(0)), form.is_linear),
        Part(ball.imag, sum((s.imag.abs_lower() for s in slopes), arb(0)), form.is_linear),
    ]


def _common(first: arb, second: arb) -> arb:
    if first.is_finite() and second.is_finite() and not second.contains(first):
        return first.intersection(second)
    return first if first.is_finite() else second
