"""Where enclosures go: each target keeps the parts that are settled, and doubts the rest."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import mpmath
import numpy as np
from flint import arb, fmpq
from mpmath import libmp

from ..backends.mpmatrix import raw_nearest
from ..inputs.numbers import object_array
from ..inputs.rounding import FORMATS, Doubt, Format
from ..inputs.scalars import ZERO, dyadic


class Target(ABC):
    bits: int  # The relative accuracy at which a ball is likely to be enough.

    def __init__(self, count: int, is_real: bool) -> None:
        self.parts = 1 if is_real else 2

    @abstractmethod
    def store_all(self, places: np.ndarray, balls: Sequence[Any]) -> Sequence[int]:
        """The quick way. Returns the positions in `balls` that need a closer look."""

    @abstractmethod
    def store_part(self, place: int, part: int, ball: arb) -> Doubt | None:
        """The closer look."""

    @abstractmethod
    def store_exact(self, place: int, part: int, value: fmpq) -> None:
        """A zero or a tie, known exactly."""


class Digits(Target):
    """mpmath numbers whose parts each have a relative error far below 10^−digits."""

    # Enough that printing `digits` digits practically never rounds a second time.
    _GUARD_BITS = 32

    def __init__(self, count: int, is_real: bool, digits: int) -> None:
        super().__init__(count, is_real)
        self.kept_bits = math.ceil(digits * math.log2(10)) + self._GUARD_BITS
        self.bits = self.kept_bits + 4  # So that a short exact value comes out exactly.
        self.raw = [[libmp.fzero] * count for _ in range(self.parts)]

    def store_all(self, places: np.ndarray, balls: Sequence[Any]) -> Sequence[int]:
        planes = [balls] if self.parts == 1 else [[z.real for z in balls], [z.imag for z in balls]]
        unsure = set()
        bits, kept_bits, from_man_exp = self.bits, self.kept_bits, libmp.from_man_exp
        for raw, plane in zip(self.raw, planes):
            for position, (place, ball) in enumerate(zip(places.tolist(), plane)):
                if ball.rel_accuracy_bits() >= bits and ball.is_finite():
                    mantissa, exponent = ball.mid().man_exp()
                    raw[place] = from_man_exp(int(mantissa), int(exponent), kept_bits, "n")
                else:
                    unsure.add(position)
        return sorted(unsure)

    def store_part(self, place: int, part: int, ball: arb) -> Doubt | None:
        if not ball.is_finite():
            return Doubt(None)
        if ball.rel_accuracy_bits() >= self.bits:
            return None  # `store_all` has it; the other part was the unsure one.
        return Doubt(ZERO if ball.contains(0) else None)

    def store_exact(self, place: int, part: int, value: fmpq) -> None:
        self.raw[part][place] = raw_nearest(value, self.kept_bits)

    def result(self) -> np.ndarray:
        if self.parts == 1:
            return object_array(map(mpmath.mp.make_mpf, self.raw[0]))
        return object_array(map(mpmath.mp.make_mpc, zip(*self.raw)))


class Floats(Target):
    """Correctly rounded float64 or float32."""

    _ERROR_ALLOWED = math.inf  # Relative to an entry's larger part, beside correct rounding.

    def __init__(self, count: int, is_real: bool, dtype: str) -> None:
        super().__init__(count, is_real)
        self.format = FORMATS[dtype]
        self.bits = self.format.bits + 24
        self.rounded = np.zeros((count, self.parts), dtype)
        self.overflows = self.underflows = 0

    def store_all(self, places: np.ndarray, balls: Sequence[Any]) -> Sequence[int]:
        # Each true part is head + tail, to within `error`. NumPy then tests the whole block.
        kind = float if self.parts == 1 else complex
        heads = list(map(kind, balls))
        head = self._planes(np.array(heads))
        tail = self._planes(np.array(list(map(kind, map(operator.sub, balls, heads)))))
        accuracy = np.clip([ball.rel_accuracy_bits() for ball in balls], 0, 1000).astype(int)
        limits = np.finfo(self.rounded.dtype)
        with np.errstate(all="ignore"):
            relative = np.ldexp(4.0, -accuracy)[:, None]
            error = relative * np.abs(head).max(axis=1, keepdims=True) + np.abs(tail) * 2.0**-50
            rounded = head.astype(self.rounded.dtype)
            size = np.abs(rounded)
            half_gap = (size - np.nextafter(size, 0)).astype(float) / 2
            sure = np.abs(head - rounded + tail) + error < half_gap * (1 - 2.0**-30)
            sure &= (size > max(float(limits.tiny), 1e-270)) & (size < limits.max)
            sure &= relative < self._ERROR_ALLOWED
        whole = sure.all(axis=1)
        self._keep(places[whole], rounded[whole], tail[whole], error[whole])
        return np.flatnonzero(~whole).tolist()

    def _planes(self, values: np.ndarray) -> np.ndarray:
        return values.view(float).reshape(-1, self.parts)

    def _keep(
        self, places: np.ndarray, rounded: np.ndarray, tail: np.ndarray, error: np.ndarray
    ) -> None:
        self.rounded[places] = rounded

    def store_part(self, place: int, part: int, ball: arb) -> Doubt | None:
        settled = self.format.settle(ball)
        if isinstance(settled, Doubt):
            return settled
        self._round(place, part, settled)
        return None

    def store_exact(self, place: int, part: int, value: fmpq) -> None:
        self._round(place, part, value)

    def _round(self, place: int, part: int, value: fmpq) -> None:
        rounded = self.rounded[place, part] = self.format.to_float(value) if value != 0 else 0.0
        self.overflows += math.isinf(rounded)
        self.underflows += rounded == 0 and value != 0

    def result(self) -> np.ndarray:
        dtype = self.rounded.dtype
        return self.rounded.view(dtype if self.parts == 1 else np.result_type(dtype, 1j)).ravel()


class Expansions(Floats):
    """Beside the rounded doubles, each part as (head + tail)·2^exponent, whatever its size."""

    _ACCURACY = 104
    _ERROR_ALLOWED = 2.0**-100

    def __init__(self, count: int, is_real: bool) -> None:
        super().__init__(count, is_real, "float64")
        self.bits = self._ACCURACY + 4
        self.head, self.tail = np.zeros((2, count, self.parts))
        self.exponent = np.zeros((count, self.parts), np.int64)

    def _keep(
        self, places: np.ndarray, rounded: np.ndarray, tail: np.ndarray, error: np.ndarray
    ) -> None:
        self.rounded[places] = self.head[places] = rounded
        self.tail[places] = np.where(np.abs(tail) <= error, 0, tail)
        self.exponent[places] = 0

    def store_part(self, place: int, part: int, ball: arb) -> Doubt | None:
        if ball.is_zero():
            return None
        if not ball.contains(0) and ball.rel_accuracy_bits() < self._ACCURACY:
            return Doubt(None)
        if (doubt := super().store_part(place, part, ball)) is None:
            mantissa, exponent = ball.mid().man_exp()
            noise = 2.0 ** -min(ball.rel_accuracy_bits() - 1, 1000)
            self._expand(place, part, mantissa, int(exponent), noise)
        return doubt

    def store_exact(self, place: int, part: int, value: fmpq) -> None:
        super().store_exact(place, part, value)
        if value != 0:
            self._expand(place, part, value.p, 1 - value.q.bit_length(), 0)

    def _expand(self, place: int, part: int, mantissa: Any, exponent: int, noise: float) -> None:
        length = mantissa.bit_length()
        fraction = dyadic(mantissa, -length)
        head = Format(53).nearest(fraction)
        tail = float(fraction - head)
        self.head[place, part] = float(head)
        self.tail[place, part] = tail if abs(tail) > noise else 0
        self.exponent[place, part] = exponent + length
