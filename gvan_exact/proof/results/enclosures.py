"""python-flint's balls, handed over as they were computed."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, fmpq

from ...support.limits import check_bytes
from ...values.numbers import object_array
from ...values.precision import working_precision
from ...values.rounding import Doubt
from ...values.scalars import ZERO
from ..batch import Batch
from ..problem import Cost
from ..result_type import Enclosed, accuracies, arranged

DEFAULT_DIGITS = 16
_SPARE_BITS = 4  # With these, Arb prints all the digits that were asked for.


class Enclosures(Enclosed):
    """Each part has a radius below 10^−digits times its size, or is a ball around 0."""

    def __init__(self, digits: int = DEFAULT_DIGITS) -> None:
        self.digits = digits
        self.bits = math.ceil(digits * math.log2(10)) + _SPARE_BITS

    def check_size(self, batch: Batch, cost: Cost) -> None:
        check_bytes(cost.entries, 4 * self.digits * (2 - batch.is_real))

    def allocate(self, slots: int) -> None:
        self.balls = object_array([arb(0)]).repeat(slots)

    def store_all(self, slots: np.ndarray, balls: Sequence[arb]) -> np.ndarray:
        sure = accuracies(balls) >= self.bits
        self.balls[slots[sure]] = object_array(balls)[sure]
        return np.flatnonzero(~sure)

    def store_table(self, table: np.ndarray) -> None:
        """Keep an `acb` for every entry, however wide: the input was uncertain."""
        parts = ((z.real, z.imag)[: self.parts] for z in table.flat)
        self.balls = object_array(itertools.chain.from_iterable(parts))

    def store(self, slot: int, ball: arb) -> Doubt | None:
        return Doubt(ZERO if ball.is_finite() and ball.contains(0) else None)

    def store_exact(self, slot: int, value: fmpq) -> None:
        with working_precision(self.bits + _SPARE_BITS):
            self.balls[slot] = arb(value)

    def store_undecided(self, slot: int, point: fmpq, ball: arb) -> None:
        """The ball is true as it stands, so there is nothing to warn of."""
        self.balls[slot] = arb(0, ball.abs_upper())

    def copy(self, slots: np.ndarray, sources: np.ndarray, negate: np.ndarray) -> None:
        self.balls[slots] = self.balls[sources]
        negated = map(partial(arb.neg, exact=True), self.balls[sources[negate]])
        self.balls[slots[negate]] = object_array(negated)

    def deliver(self, batch: Batch) -> object:
        table, matrix = self.balls, acb_mat if batch.is_complex else arb_mat
        if self.parts == 2:
            table = object_array(map(acb, table[::2], table[1::2]))
        return arranged(
            batch.first, table, lambda a: matrix(len(a), a[:1].size, a.ravel().tolist())
        )
