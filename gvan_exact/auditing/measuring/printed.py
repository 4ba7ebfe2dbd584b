"""A result that a program has printed."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from ...parsing.objects import Shape
from ...support.errors import brief
from .case import same_precision
from .results import FailureError, Result, read_result

_TYPED_DIGITS = 4  # Numbers this short were not cut off by a format.


@dataclass(frozen=True)
class Printed(Result):
    """One line of numbers, which has no shape of its own."""

    digits: int = 0  # Of the longest.

    def fits(self, shape: Shape) -> bool:
        return self.floats.size == math.prod(shape)


def read_line(line: bytes, dtype: str) -> Printed:
    text = line.decode("utf-8-sig", "replace").strip()
    words = re.findall(r"[^\s,;\[\]]+", text.lower())
    try:  # Fortran has the exponent d, and MATLAB the unit i.
        numbers = np.array([complex(re.sub("i$", "j", w.replace("d", "e"))) for w in words])
    except ValueError:
        raise FailureError(f"unreadable: it answered {brief(text)!r}, not only numbers") from None
    numbers = numbers if numbers.imag.any() else numbers.real
    with np.errstate(over="ignore"):
        floats = read_result([numbers.astype(same_precision(numbers, dtype))]).floats
    mantissas = re.findall(r"[1-9]\d*", re.sub(r"\.|[de][+-]?\d+", "", " ".join(words)))
    return Printed(floats, digits=max(map(len, mantissas), default=0))


def too_few_digits(result: Result, error: float) -> str | None:
    """A note, if the way in which it was printed may be all that is wrong with a result."""
    digits = result.digits if isinstance(result, Printed) else 0
    needed = 9 if result.floats.dtype.char in "fF" else 17
    if not (_TYPED_DIGITS < digits < needed - 1 and 0 < error <= 20 * 10.0**-digits):
        return None
    return f"it prints only {digits} digits, which alone can cause its error; print {needed}."
