"""Balls as text. What is printed is a ball too, and it holds the one that was computed."""

from __future__ import annotations

import math

from flint import acb, arb

_RADIUS_DIGITS = 3  # As many as Arb prints of a radius.
_LEAST_DIGITS = 16
_LOG2_10 = math.log2(10)


def is_ball(value: object) -> bool:
    return isinstance(value, arb | acb)


def ball_parts(value: arb | acb, digits: int | None) -> tuple[str, str | None]:
    """The real part and any imaginary part, each as `[midpoint +/- radius]` unless it is exact."""
    imag = _text(value.imag, digits) if isinstance(value, acb) else None
    return _text(value.real, digits), imag


def _text(ball: arb, digits: int | None) -> str:
    """The midpoint has `digits` digits, or fewer if the radius's last comes first.

    Arb by default drops every doubtful digit, and so turns 1.5 ± 0.7 into 0 ± 2.21.
    """
    if not ball.is_finite():
        return "nan" if ball.is_nan() else repr(float(ball)) if ball.is_exact() else "[+/- inf]"
    if ball.is_exact():
        shown = digits or max(_LEAST_DIGITS, math.ceil(ball.bits() / _LOG2_10) + 1)
    else:
        held = max(2, math.ceil(ball.rel_accuracy_bits() / _LOG2_10) + _RADIUS_DIGITS)
        shown = min(held, digits or held)
    return ball.str(shown, more=True)
