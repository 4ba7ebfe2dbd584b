"""Correctly rounded float64 and float32."""

from __future__ import annotations

import operator
from collections.abc import Sequence

import numpy as np
from flint import arb, fmpq

from ...kernels.words import WordFormat, WordTable
from ...support.errors import RangeWarning, warn
from ...support.limits import check_limit
from ...values.rounding import FORMATS, Doubt
from ..batch import Batch
from ..problem import Arranged, Cost
from ..result_type import OPEN, SETTLED, Enclosed, accuracies, arranged

# With 24 bits to spare, one ball in 2^23 holds a rounding boundary and needs a second pass.
_SPARE_BITS = 24
# The tail is rounded twice, by Arb at 53 bits or more and then to a double. Each time it moves by
# less than 2^−52 of itself, so by less than this in all.
_TAIL_ERROR = 2.0**-50
# The test makes five roundings of quantities below half a gap, each by at most 2^−53 of that.
# Shrinking the half gap by far more than their sum covers them.
_ROUNDING_OF_THE_TEST = 1 - 2.0**-30
# Those bounds are relative, so they fail on underflow, where a rounding may move 2^−1074. From
# here up, the margin above is at least 2^−30·2^−54·2^−900, which covers that too.
_FAR_FROM_UNDERFLOW = 2.0**-900
_FULL_ACCURACY = 200  # Claiming no more than this is safe, and keeps 2^−accuracy a normal float.
_ZERO = arb(0)
_IN_WORDS = {name: WordFormat(f.bits, int(f.overflow_exponent) - 2) for name, f in FORMATS.items()}


class RoundedFloats(Enclosed):
    least_accuracy = 0  # The bits that a ball must have, beside settling its rounding.

    def __init__(self, dtype: str, is_complex: bool = False) -> None:
        """`is_complex` asks for the complex type even where the input is real."""
        self.dtype, self.format, self.is_complex = dtype, FORMATS[dtype], is_complex
        self.bits = self.format.bits + _SPARE_BITS
        self.in_words = _IN_WORDS[dtype]

    def check_size(self, batch: Batch, cost: Cost) -> None:
        size = 16 * batch.sets * cost.entries
        check_limit("result_bytes", size, "the size of the result in bytes")

    def start(self, batch: Batch) -> None:
        super().start(batch)
        self.has_adopted = False

    def allocate(self, slots: int) -> None:
        self.rounded = np.zeros(slots, self.dtype)
        self.underflowed = np.zeros(slots, bool)

    def adopt(self, table: WordTable) -> None:
        """Take over what the machine words have settled, before any other tier has run."""
        self.has_adopted = True
        if table.status is None:
            self.rounded = table.values.astype(self.dtype, copy=False)
        else:
            self.status[...] = table.status
            self.rounded.reshape(self.shape)[...] = table.values
            np.isnan(self.rounded, out=self.underflowed)
            np.copysign(0, self.rounded, out=self.rounded, where=self.underflowed)

    def open_sets(self) -> np.ndarray:
        """The node sets that have a slot which is not settled."""
        if self.has_adopted and self._status is None:
            return np.zeros(0, int)
        slots = np.flatnonzero(self.status != SETTLED)
        return np.unique(slots // self.status[0].size)

    def reopen(self, sets: np.ndarray) -> None:
        if self._status is None:
            self.adopt(WordTable(self.rounded, None, np.full(self.shape, SETTLED)))
        self.status[sets] = OPEN

    def store_all(self, slots: np.ndarray, balls: Sequence[arb]) -> np.ndarray:
        """Each true value is head + tail, to within `error`.

        It rounds to `rounded` if it is nearer to that than half the gap to the next smaller float.
        That gap is never wider than the one to the next larger float, so it serves both sides.
        """
        heads = list(map(float, balls))
        tail = np.fromiter(map(float, map(operator.sub, balls, heads)), float, len(balls))
        head, accuracy, limits = np.array(heads), accuracies(balls), np.finfo(self.dtype)
        with np.errstate(all="ignore"):
            # The radius is at most 2^−accuracy·|midpoint|, and the midpoint below 2·|head|.
            relative = np.ldexp(2.0, -np.clip(accuracy, 0, _FULL_ACCURACY).astype(np.int32))
            error = relative * np.abs(head) + np.abs(tail) * _TAIL_ERROR
            rounded = head.astype(self.dtype)
            size = np.abs(rounded)
            half_gap = (size - np.nextafter(size, 0)).astype(float) / 2
            sure = np.abs(head - rounded + tail) + error < half_gap * _ROUNDING_OF_THE_TEST
            sure &= (size.astype(float) > _FAR_FROM_UNDERFLOW) & (size < limits.max)
            sure &= accuracy >= self.least_accuracy
        self._keep(slots[sure], rounded[sure], np.where(np.abs(tail) > error, tail, 0)[sure])
        if not (sure.all() or self.least_accuracy):
            ends = np.flatnonzero((size == 0) | np.isinf(size))
            sure[ends] = self._keep_out_of_range(slots[ends], [balls[k] for k in ends.tolist()])
        return np.flatnonzero(~sure)

    def _keep_out_of_range(self, slots: np.ndarray, balls: list[arb]) -> np.ndarray:
        """Which balls lie wholly past the largest float, or wholly between 0 and half the least."""
        huge = arb((1, int(self.format.overflow_exponent)))
        tiny = arb((1, int(self.format.least_exponent) - 1))
        sizes = list(map(abs, balls))
        tests = (
            (huge.__lt__, sizes),
            (tiny.__gt__, sizes),
            (_ZERO.__lt__, balls),
            (_ZERO.__gt__, balls),
        )
        is_huge, is_tiny, is_positive, is_negative = (
            np.fromiter(map(*test), bool, len(balls)) for test in tests
        )
        sure = (is_huge | is_tiny) & (is_positive | is_negative)
        values = np.copysign(np.where(is_huge, np.inf, np.nan), is_positive - 0.5)[sure]
        self._keep(slots[sure], values, np.zeros(len(values)))
        return np.asarray(sure)

    def _keep(self, slots: np.ndarray, rounded: np.ndarray, tails: np.ndarray) -> None:
        """As in a `WordTable`, a NaN stands for a value of its sign that rounds to 0."""
        self.underflowed[slots] = vanishes = np.isnan(rounded)
        self.rounded[slots] = np.where(vanishes, np.copysign(0, rounded), rounded)

    def store(self, slot: int, ball: arb) -> Doubt | None:
        # Below half the least subnormal, where an exact value could be too long to write down.
        vanishing = arb((1, int(self.format.least_exponent) - 1))
        if ball.abs_upper() < vanishing and not ball.contains(0):
            self.rounded[slot], self.underflowed[slot] = 0.0 if ball > 0 else -0.0, True
            return None
        settled = self.format.settle(ball)
        if isinstance(settled, Doubt):
            return settled
        RoundedFloats.store_exact(self, slot, settled)
        return None

    def store_exact(self, slot: int, value: fmpq) -> None:
        if value != 0:
            self.rounded[slot] = self.format.to_float(value)
            self.underflowed[slot] = self.rounded[slot] == 0

    def copy(self, slots: np.ndarray, sources: np.ndarray, negate: np.ndarray) -> None:
        values, underflowed = self.rounded[sources], self.underflowed[sources]
        has_sign = (values != 0) | underflowed  # A true zero stays +0.
        self.rounded[slots] = np.where(negate & has_sign, -values, values)
        self.underflowed[slots] = underflowed

    def table(self) -> np.ndarray:
        """The entries, with an axis each for the node sets, the lines and the columns."""
        values = self.rounded.reshape(self.shape)
        return (values if self.parts == 1 else values.view(np.result_type(values, 1j)))[..., 0]

    def deliver(self, batch: Batch) -> object:
        if self._status is not None:  # Otherwise the machine words found every value in range.
            self._warn_of_range()
        table, problem = self.table(), batch.first
        if (batch.is_complex or self.is_complex) and batch.is_real:
            table = table.astype(np.result_type(table, 1j))
        if not batch.shape:
            return arranged(problem, table[0], np.ascontiguousarray)

        def picked(places: Arranged) -> np.ndarray:
            found = np.take(table.reshape(batch.sets, -1), np.ravel(places), axis=1)
            return found.reshape(batch.shape + np.shape(places))

        places = problem.arrange(np.arange(table[0].size).reshape(table.shape[1:]))
        return tuple(map(picked, places)) if type(places) is tuple else picked(places)

    def _warn_of_range(self) -> None:
        counts = {
            "value(s) overflow": np.isinf(self.rounded).sum(),
            "nonzero value(s) round to zero": self.underflowed.sum(),
        }
        if events := [f"{count} {event}" for event, count in counts.items() if count]:
            message = f"{' and '.join(events)} in {self.dtype}; ask for digits= to see them"
            warn(message, RangeWarning)
