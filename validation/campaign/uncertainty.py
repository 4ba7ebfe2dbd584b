"""A case again with balls for input, of which its own numbers are corners or inner points."""

from __future__ import annotations

import math
from fractions import Fraction
from random import Random
from typing import Any

from .stacking import Arguments

DATA = ("rhs", "values", "numerator")
_OTHERS = ("nodes", "moments", "poles", "probabilities", "weights", "sigma", "at", "a", "b")


def widened(draw: Random, given: Arguments) -> tuple[Arguments, list[str]]:
    """The arguments with some numbers made uncertain, and the names of those that may have any."""
    names = [name for name in DATA + draw.choice([(), _OTHERS]) if name in given]
    names = names or [name for name in _OTHERS if name in given]
    share, width = draw.choice([0.3, 1, 1]), Fraction(1, 2 ** draw.choice([3, 8, 20, 70, 200]))

    def part(value: Any) -> str:
        radius = (abs(Fraction(value)) or 1) * width
        offset = Fraction(draw.choice([-1, 1, -1, 1, draw.random()]))
        return f"[{Fraction(value) + offset * radius} +/- {radius}]"

    def ball(value: Any) -> Any:
        if type(value) is list:
            return list(map(ball, value))
        is_number = type(value) in (int, float, complex, Fraction) and abs(value.real) < math.inf
        if not is_number or draw.random() > share:
            return value
        is_complex = isinstance(value, complex)
        return f"{part(value.real)} + {part(value.imag)}j" if is_complex else part(value)

    return given | {name: ball(given[name]) for name in names}, names
