"""Zeros that a problem declares. A claim is used only where an enclosure agrees with it."""

from __future__ import annotations

import numpy as np

from ..batch import Batch
from ..problem import Problem
from ..result_type import HOLDS_ZERO, SETTLED, Enclosed
from ..tier import Tier


class KnownZeroTier(Tier):
    serves_many_sets = True

    def decide(self, batch: Batch, result: Enclosed) -> bool:
        settle_known_zeros(batch.first, result.status)
        return bool((result.status == SETTLED).all())


def settle_known_zeros(problem: Problem, status: np.ndarray) -> None:
    """`status` is of one node set or of many. A slot is 0 already, so only its status changes."""
    zeros, by_line = problem.shortcuts().zeros, np.moveaxis(status, -3, 0)
    holds_zero = by_line == HOLDS_ZERO
    for line in np.flatnonzero(holds_zero.any(axis=tuple(range(1, status.ndim)))).tolist():
        if zeros and (mask := zeros(line)) is not None:
            by_line[line][holds_zero[line] & mask[:, : status.shape[-1]]] = SETTLED
