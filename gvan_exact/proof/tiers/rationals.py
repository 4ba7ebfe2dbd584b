"""What the machine words leave is mostly true zeros and ties, which no ball would settle either.

Where exact numbers are short, as on integer nodes, computing those lines exactly is quickest.
"""

from __future__ import annotations

import numpy as np
from flint import fmpq

from ...fields.number_field import Algebraic
from ...kernels.exact import kernels_for
from ..batch import Batch
from ..problem import dividing_exactly
from ..result_type import SETTLED, Enclosed
from ..results.floats import RoundedFloats
from ..tier import Tier

_SHORT_BITS = 4096  # Up to about here a product of rationals costs no more than the balls' passes.


class RationalTier(Tier):
    def decide(self, batch: Batch, result: Enclosed) -> bool:
        if type(result) is not RoundedFloats or not result.has_adopted:
            return False
        problem, status = batch.first, result.status[0]
        if problem.cost().growth * problem.inputs.principal.height > _SHORT_BITS:
            return False
        field, given = problem.inputs.in_exact_field()
        lines = np.flatnonzero((status != SETTLED).any(axis=(1, 2))).tolist()
        with dividing_exactly(problem):
            rows = list(problem.compute(kernels_for(field), lines, given))
        for line, row in zip(lines, rows):
            for column, part in np.argwhere(status[line] != SETTLED).tolist():
                slot = np.ravel_multi_index((line, column, part), status.shape)
                result.store_exact(int(slot), _part(row[column], part))
            status[line] = SETTLED
        return True


def _part(element: fmpq | Algebraic, part: int) -> fmpq:
    """The input is doubles, so the field is Q, or Q(i) as polynomials in i."""
    return (element, fmpq(0))[part] if isinstance(element, fmpq) else element.polynomial[part]
