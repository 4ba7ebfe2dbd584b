"""A fit from its sums of powers: the C extension adds those up, and Arb does the rest."""

from __future__ import annotations

from collections.abc import Iterator

from ...kernels import words
from ...kernels.moments import (
    HIGHEST_EXACT_DEGREE,
    Moments,
    Points,
    enclosed_moments,
    exact_moments,
)
from ...values.precision import working_precision
from ..batch import Batch
from ..problem import MomentCall
from ..result_type import HOLDS_ZERO, SETTLED, Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier
from .balls import BallPasses

_BITS = 320  # Twice what the sums have, so that solving adds nothing to their error.
# The normal equations lose about five bits a degree. Past these degrees, two words or three are
# too few.
_HIGHEST_DEGREE = {2: 7, 3: 24}
_HIGHEST_QUICK = 12  # Past this degree the dense tier is quicker than exact sums, but for zeros.
_FEW_COLUMNS = 4  # More that share their weights are quicker in the dense tier's one system.


class MomentTier(Tier):
    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if not isinstance(result, RoundedFloats) or result.has_adopted:
            return False  # A routine that has run took the same sums.
        if words.in_use is None or (call := batch.first.shortcuts().moments) is None:
            return False
        if batch.first.shortcuts().dense and _has_many_columns(call):
            return False
        for moments in _ever_narrower(batch, call):
            if moments is None:
                return False
            passes = BallPasses(call.problem(moments), result)
            with working_precision(_BITS):
                passes.run() if moments.sums.is_rational else passes.enclose(_BITS)
            if (result.status == SETTLED).all():
                return True
        return False


def _ever_narrower(batch: Batch, call: MomentCall) -> Iterator[Moments | None]:
    if call.own_sums:
        yield call.own_sums()
    elif found := _points(batch):
        for count, highest in _HIGHEST_DEGREE.items():
            if call.degree <= highest:
                yield enclosed_moments(found[1], call.degree, call.may_shift, count)


class ExactMomentTier(Tier):
    """Exact sums make a small problem that is equal to the fit, with all its zeros and ties."""

    def __init__(self, precedes_blas: bool) -> None:
        """Before the dense tier it leaves what is quicker there. After it, it takes the rest."""
        self.precedes_blas = precedes_blas

    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if (found := _points(batch)) is None:
            return False
        call, points = found
        if not points.is_real or points.has_sigma or call.degree > HIGHEST_EXACT_DEGREE:
            return False
        is_for_blas = isinstance(result, RoundedFloats) and batch.first.shortcuts().dense
        is_slow = call.degree > _HIGHEST_QUICK or _has_many_columns(call)
        if self.precedes_blas and is_for_blas and is_slow and HOLDS_ZERO not in result.status:
            return False
        if len(call.nodes) <= 4 * call.degree:  # The points themselves are as few as their sums.
            return False
        BallPasses(call.problem(exact_moments(points, call.degree)), result).run()
        return True


def _has_many_columns(call: MomentCall) -> bool:
    n = len(call.nodes)
    return len(call.values) > _FEW_COLUMNS * n and (call.weights is None or len(call.weights) == n)


def _points(batch: Batch) -> tuple[MomentCall, Points] | None:
    if words.in_use is None or (call := batch.first.shortcuts().moments) is None or call.own_sums:
        return None
    points = Points.of(call.nodes, call.values, call.weights, call.has_sigma)
    return None if points is None else (call, points)
