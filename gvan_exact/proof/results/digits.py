"""mpmath numbers whose parts each have a relative error far below 10^−digits."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from flint import arb, fmpq
from mpmath import libmp

from ...arithmetic.mpmatrix import digits_matrix, from_raw, raw_nearest
from ...support.limits import check_bytes
from ...values.numbers import object_array
from ...values.precision import collector_paused, working_precision
from ...values.rounding import Doubt
from ...values.scalars import ZERO
from ..batch import Batch
from ..problem import Cost
from ..result_type import Enclosed, accuracies, arranged

_GUARD_BITS = 32  # With these, printing the digits rounds a second time once in 2^32 entries.
_LEAST_DIGITS = 17  # A lone `mpf` prints this many, however few were asked for.


class Digits(Enclosed):
    """The error is the radius, the nudge and one truncation: below 2^(2 − kept_bits) in all."""

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.kept_bits = math.ceil(max(digits, _LEAST_DIGITS) * math.log2(10)) + _GUARD_BITS
        self.bits = self.kept_bits + 4

    def check_size(self, batch: Batch, cost: Cost) -> None:
        check_bytes(cost.entries, 4 * self.digits * (2 - batch.is_real))

    def allocate(self, slots: int) -> None:
        self.raw = object_array([libmp.fzero]).repeat(slots)

    def store_all(self, slots: np.ndarray, balls: Sequence[arb]) -> np.ndarray:
        sure = accuracies(balls) >= self.bits
        kept = itertools.compress(balls, sure.tolist())
        with collector_paused(), working_precision(self.kept_bits):
            self.raw[slots[sure]] = object_array(_raw_midpoints(kept, self.kept_bits))
        return np.flatnonzero(~sure)

    def store(self, slot: int, ball: arb) -> Doubt:
        return Doubt(ZERO if ball.is_finite() and ball.contains(0) else None)

    def store_exact(self, slot: int, value: fmpq) -> None:
        self.raw[slot] = raw_nearest(value, self.kept_bits)

    def copy(self, slots: np.ndarray, sources: np.ndarray, negate: np.ndarray) -> None:
        self.raw[slots] = self.raw[sources]
        flipped = ((1 - s if m else 0, m, e, n) for s, m, e, n in self.raw[sources[negate]])
        self.raw[slots[negate]] = object_array(flipped)

    def deliver(self, batch: Batch) -> object:
        numbers = from_raw(self.raw if self.parts == 1 else zip(self.raw[::2], self.raw[1::2]))
        return arranged(batch.first, numbers, lambda array: digits_matrix(array, self.digits))


def _raw_midpoints(balls: Iterable[arb], bits: int) -> Iterator[tuple[int, int, int, int]]:
    """Each midpoint, cut to the working precision `bits`, as (sign, mantissa, exponent, length).

    Arb cuts towards zero, so a midpoint just below 1/2 would become 0.0111…1. It is first nudged
    outwards by the factor 1 + 2^−(bits + 2). That outweighs the radius of any ball which is
    accurate enough to keep, and so gives 1/2 itself. python-flint's own `_mpf_` is twice as slow.
    """
    nudge, integer = arb(((1 << bits + 2) + 1, -bits - 2)), libmp.MPZ
    for mantissa, exponent in map(arb.man_exp, map(arb.mid, map(nudge.__mul__, balls))):
        m = integer(int(mantissa))
        yield 1 if m < 0 else 0, abs(m), int(exponent), m.bit_length()
