"""The truth for an audit: the rounded doubles, and 100 bits of each entry whatever its size."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from flint import arb, fmpq, fmpz

from ...kernels.words import WordFormat, WordTable
from ...values.rounding import Doubt, Format
from ...values.scalars import dyadic
from ..batch import Batch
from ..problem import Arranged
from .floats import RoundedFloats

_ROOM = 800  # Within 2^±800 a head and its tail are both normal floats, and need no exponent.


class Expansion(NamedTuple):
    """Each part is (head + tail)·2^exponent. Their last axis is the real and any imaginary part."""

    rounded: np.ndarray  # As `to="float64"` gives it, but without a warning if out of range.
    head: np.ndarray
    tail: np.ndarray
    exponent: np.ndarray


class Expansions(RoundedFloats):
    least_accuracy = 102

    def __init__(self) -> None:
        super().__init__("float64")
        self.bits = self.least_accuracy + 4
        self.in_words = WordFormat(self.format.bits, _ROOM, has_tails=True)

    def allocate(self, slots: int) -> None:
        super().allocate(slots)
        self.head, self.tail = np.zeros((2, slots))
        self.exponent = np.zeros(slots, np.int64)

    def adopt(self, table: WordTable) -> None:
        assert table.tails is not None
        super().adopt(table)
        if table.status is None:
            self.head, self.tail = table.values, table.tails
            self.exponent = np.zeros(self.shape, np.int8)
        else:
            self.head, self.tail = table.values.flatten(), table.tails.ravel()

    def _keep(self, slots: np.ndarray, rounded: np.ndarray, tails: np.ndarray) -> None:
        self.rounded[slots] = self.head[slots] = rounded
        self.tail[slots] = tails

    def store(self, slot: int, ball: arb) -> Doubt | None:
        if ball.is_zero():
            return None
        if not ball.contains(0) and ball.rel_accuracy_bits() < self.least_accuracy:
            return Doubt(None)
        if (doubt := super().store(slot, ball)) is None:
            mantissa, exponent = ball.mid().man_exp()
            self._expand(
                slot, mantissa, int(exponent), 2.0 ** -min(ball.rel_accuracy_bits(), _ROOM)
            )
        return doubt

    def store_exact(self, slot: int, value: fmpq) -> None:
        super().store_exact(slot, value)
        if value != 0:  # A tie, whose denominator is a power of two.
            self._expand(slot, value.p, 1 - value.q.bit_length(), 0)

    def _expand(self, slot: int, mantissa: fmpz, exponent: int, radius: float) -> None:
        """A tail within the relative `radius` is noise. It is dropped, so that 1/2 has none."""
        length = mantissa.bit_length()
        fraction = dyadic(mantissa, -length)
        head = Format(53).nearest(fraction)
        tail = float(fraction - head)
        shift = exponent + length if abs(exponent + length) < _ROOM else 0
        self.head[slot] = math.ldexp(float(head), shift)
        self.tail[slot] = math.ldexp(tail, shift) if abs(tail) > 2 * radius else 0
        self.exponent[slot] = exponent + length - shift

    def copy(self, slots: np.ndarray, sources: np.ndarray, negate: np.ndarray) -> None:
        super().copy(slots, sources, negate)
        signs = np.where(negate, -1.0, 1.0)
        self.head[slots], self.tail[slots] = signs * self.head[sources], signs * self.tail[sources]
        self.exponent[slots] = self.exponent[sources]

    def deliver(self, batch: Batch) -> object:
        """An `Expansion` wherever another result type has an array or a scalar."""
        arrange = batch.first.arrange
        fields = self.head, self.tail, self.exponent
        # The parts of an entry are seen as one item while they are arranged, so nothing is copied.
        items = (f.reshape(self.shape)[0].view(f"V{f.itemsize * self.parts}") for f in fields)

        def joined(rounded: Arranged, *pieces: Any) -> object:
            if not isinstance(rounded, np.ndarray):
                return type(rounded)(map(joined, rounded, *pieces))  # type: ignore[arg-type]
            return Expansion(rounded, *(p[..., None].view(f.dtype) for p, f in zip(pieces, fields)))

        return joined(arrange(self.table()[0]), *(arrange(table[..., 0]) for table in items))
