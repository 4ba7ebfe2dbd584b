"""A fit from its sums of powers: the C extension encloses those, and Arb does the rest."""

from __future__ import annotations

import numpy as np

from ...kernels import words
from ...kernels.moments import enclosed_moments
from ...values.doubles import as_doubles
from ...values.numbers import Numbers
from ...values.precision import working_precision
from ..batch import Batch
from ..result_type import SETTLED, Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier
from .balls import BallPasses

_BITS = 320  # Twice what the sums have, so that solving adds nothing to their error.
# The normal equations lose about five bits a degree. Past these degrees, two words or three are
# too few.
_HIGHEST_DEGREE = {2: 7, 3: 24}


class MomentTier(Tier):
    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if words.in_use is None or not isinstance(result, RoundedFloats) or batch.sets > 1:
            return False
        call = batch.first.shortcuts().moments
        if call is None:
            return False
        x, y = _columns(call.nodes, len(call.nodes)), _columns(call.values, len(call.nodes))
        w = None if call.weights is None else _columns(call.weights, len(call.nodes))
        if x is None or y is None or (w is None) != (call.weights is None):
            return False
        for count, highest in _HIGHEST_DEGREE.items():
            if call.degree > highest:
                continue
            moments = enclosed_moments(x[:, 0], y, w, call.degree, call.may_shift, count)
            if moments is None:
                return False
            with working_precision(_BITS):
                BallPasses(call.problem(moments), result, 0).enclose(_BITS)
            if (result.status == SETTLED).all():
                return True
        return False


def _columns(numbers: Numbers, rows: int) -> np.ndarray | None:
    doubles = as_doubles(numbers)
    if doubles is None:
        return None
    return (doubles.real if numbers.is_real else doubles).reshape(rows, -1)
