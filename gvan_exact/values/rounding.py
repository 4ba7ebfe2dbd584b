"""Rounding to nearest, ties to even, of exact values and of balls."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import arb, fmpq

from ..support.errors import UndecidableError, brief
from .numbers import Numbers
from .precision import refine
from .scalars import ZERO, Scalar, dyadic, parts

# Is the real (0) or imaginary (1) part of the value exactly this rational?
PartTest = Callable[[Scalar, int, fmpq], bool]


class Doubt(NamedTuple):
    """The outcome for a ball whose points do not all round to the same number."""

    # The zero or tie inside it, on which no amount of precision would ever settle.
    point: fmpq | None


class Format(NamedTuple):
    """Binary floating point. Rounding takes no notice of overflow; `to_float` does."""

    bits: int
    least_exponent: float = -math.inf  # Of the smallest subnormal number.
    overflow_exponent: float = math.inf

    def nearest(self, value: fmpq) -> fmpq:
        """The number of this format that is nearest to `value`; of two, the even one."""
        if value == 0:
            return ZERO
        exponent = value.p.bit_length() - value.q.bit_length()
        if abs(value) < dyadic(1, exponent):
            exponent -= 1
        quantum = dyadic(1, int(max(exponent + 1 - self.bits, self.least_exponent)))
        return round(value / quantum) * quantum

    def settle(self, ball: arb) -> fmpq | Doubt:
        """A rational that rounds as every point of `ball` does, or a `Doubt` if they round
        differently.

        Rounding is monotonic, so it is enough that the two ends of the ball round alike. This is
        the test in Ziv's strategy (1991, ACM Trans. Math. Software 17), here in exact arithmetic at
        the cost of two roundings. The result is 0 only if the ball is exactly 0.
        """
        if not ball.is_finite():
            return Doubt(None)
        if ball.contains(0):
            return ZERO if ball.is_zero() else Doubt(ZERO)
        # Within a sixteenth of an ulp, the ball can hold one tie at the most.
        if ball.rel_accuracy_bits() < self.bits + 4:
            return Doubt(None)
        mantissa, exponent = map(int, ball.mid().man_exp())
        size = exponent + mantissa.bit_length()
        in_range = min(max(size, self.least_exponent - 4), self.overflow_exponent + 4)
        # Four binades out of range, all of the ball rounds to 0 or to infinity. A power of two
        # there does too, and spares the digits of 2^exponent.
        if in_range != size:
            return dyadic(1 if mantissa > 0 else -1, int(in_range))
        middle, radius = dyadic(mantissa, exponent), dyadic(*ball.rad().man_exp())
        low, high = self.nearest(middle - radius), self.nearest(middle + radius)
        return middle if low == high else Doubt((low + high) / 2)

    def to_float(self, value: fmpq) -> float:
        rounded = self.nearest(value)
        if abs(rounded) >= dyadic(1, int(self.overflow_exponent)):
            return math.inf if value > 0 else -math.inf
        return math.copysign(int(rounded.p) / int(rounded.q), -1 if value < 0 else 1)


FORMATS = {"float64": Format(53, -1074, 1024), "float32": Format(24, -149, 128)}
_GIVE_UP_BITS = 1 << 18


def rational_stand_ins(
    numbers: Numbers, format: Format, part_equals: PartTest | None = None
) -> list[tuple[fmpq, fmpq]]:
    """For each value, rational parts that round in `format` just as its own parts do.

    The precision of the balls doubles until `Format.settle` decides each. No precision decides a
    part that is exactly zero or a tie, so `part_equals` is asked about those.
    """
    if numbers.is_rational:
        return list(map(parts, numbers.values))
    found: list[list[fmpq | Doubt]] = [[Doubt(None), Doubt(None)] for _ in range(len(numbers))]

    def settled(position: int, part: int, ball: arb) -> fmpq | Doubt:
        before = found[position][part]
        now = format.settle(ball) if isinstance(before, Doubt) else before
        # A zero or tie that two precisions in a row could not exclude is worth an exact test.
        if isinstance(now, Doubt) and now.point is not None and now == before:
            return (
                now.point
                if part_equals and part_equals(numbers.values[position], part, now.point)
                else now
            )
        return now

    def attempt(bits: int) -> list[tuple[fmpq, fmpq]] | None:
        for k, ball in enumerate(numbers.balls()):
            found[k] = [settled(k, 0, ball.real), settled(k, 1, ball.imag)]
        pairs = [(a, b) for a, b in found if isinstance(a, fmpq) and isinstance(b, fmpq)]
        return pairs if len(pairs) == len(found) else None

    pairs = refine(attempt, format.bits + 64, 16 * format.bits + _GIVE_UP_BITS)
    if pairs is None:
        position = next(k for k, pair in enumerate(found) if Doubt in map(type, pair))
        raise UndecidableError(
            f"cannot round {brief(numbers.values[position])}: its real or imaginary part may be "
            "exactly zero, or exactly halfway between two rounded values. Simplify it first"
        )
    return pairs


def to_floats(numbers: Numbers, dtype: str, part_equals: PartTest | None = None) -> np.ndarray:
    """The nearest floats, in the complex type where the numbers call for it."""
    if numbers.doubles is not None and dtype == "float64":
        return numbers.doubles.copy()
    format = FORMATS[dtype]
    pairs = rational_stand_ins(numbers, format, part_equals)
    convert = _to_double if dtype == "float64" else format.to_float
    if not numbers.is_complex:
        return np.array([convert(real) for real, _ in pairs], dtype)
    planes = np.array([(convert(real), convert(imag)) for real, imag in pairs], dtype)
    return planes.view(np.result_type(dtype, np.complex64)).ravel()


def _to_double(value: fmpq) -> float:
    try:
        return int(value.p) / int(value.q)  # Python rounds this correctly, subnormals too.
    except OverflowError:
        return math.inf if value > 0 else -math.inf
