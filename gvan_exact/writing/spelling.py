"""One number of a result, as plain text and rounded."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import mpmath
import numpy as np
from flint import fmpq, fmpz
from mpmath import libmp

from ..fields.equality import part_equals
from ..parsing.objects import read_scalar
from ..support.errors import RangeWarning, warn
from ..values.ball_text import ball_parts, is_ball
from ..values.rounding import FORMATS, Format, rational_stand_ins

Entry = Any  # An integer, a float of NumPy's, a number of mpmath's, or a sympy expression.
DOUBLE = FORMATS["float64"]
EXACT_INTEGERS = 2**53  # A double holds every integer up to this.
_LONGEST_DECIMAL_BITS = 14_000  # Python's parser refuses a decimal past 4,300 digits.
_SURELY_IN_RANGE = 1000  # A binary exponent.


def is_exact(value: Entry) -> bool:
    """Whether it is one of sympy's."""
    return hasattr(value, "is_Atom")


def is_symbolic(value: Entry) -> bool:
    return is_exact(value) and not value.is_number


def is_integer(value: Entry) -> bool:
    """Whether it is a plain integer, as the elements of a finite field are."""
    return isinstance(value, (int, np.integer)) and not isinstance(value, (bool, np.timedelta64))


def is_single(value: Entry) -> bool:
    return isinstance(value, np.float32 | np.complex64)


def python_integer(value: int) -> str:
    return str(value) if value.bit_length() < _LONGEST_DECIMAL_BITS else hex(value)


def decimal_parts(value: Entry, digits: int | None) -> tuple[str, str | None]:
    """The real part and any imaginary part. A float has the fewest digits that give it back."""
    if isinstance(value, (float, np.floating)):
        return _float_text(value), None
    if isinstance(value, np.complexfloating):
        return _float_text(value.real), _float_text(value.imag)
    if is_ball(value):
        return ball_parts(value, digits)
    if is_integer(value):
        return str(fmpz(int(value))), None
    raw = getattr(value, "_mpc_", None) or (value._mpf_,)
    real, *imag = (libmp.to_str(part, digits or 17, strip_zeros=False).lstrip("+") for part in raw)
    return real, imag[0] if imag else None


def _float_text(value: float | np.floating) -> str:
    """Neither way heeds NumPy's print options."""
    if isinstance(value, np.float32):
        # Programs read a single by way of a double, which may round its shortest decimal wrongly.
        shortest = float(np.format_float_scientific(value))
        if np.float32(shortest) == value:
            return repr(shortest)
    return repr(float(value))


def spell(
    value: Entry, digits: int | None, unit: str = "j", real: Callable[[str], str] = str
) -> str:
    """An inexact number, with `real` to rewrite each part and `unit` after the imaginary one."""
    first, second = decimal_parts(value, digits)
    if second is None:
        return real(first)
    return f"{real(first)}{'-' if second[0] == '-' else '+'}{real(second.lstrip('-'))}{unit}"


def plain(value: Entry, digits: int | None = None) -> str:
    if not is_exact(value):
        return spell(value, digits)
    from .long_integers import Plain

    return str(Plain().doprint(value))


def comment(value: Entry, digits: int | None = None) -> str:
    """Text that cannot end a comment in any of the languages, whatever its symbols are called."""
    text = " ".join(plain(value, digits).split())
    return text.replace("*/", "* /").replace("/*", "/ *")


def is_finite(value: Entry) -> bool:
    if is_exact(value):
        import sympy

        return value.is_Rational or not value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)
    if isinstance(value, np.inexact):
        return bool(np.isfinite(value))
    return is_integer(value) or bool(mpmath.isfinite(value))


def stand_ins(value: Entry, format: Format) -> tuple[fmpq, fmpq]:
    """Rational parts that round in `format` as those of the finite number `value` do."""
    if getattr(value, "is_Rational", False):
        return fmpq(value.p, value.q), fmpq(0)
    return rational_stand_ins(read_scalar("the result", value), format, part_equals)[0]


def nearest_double(value: Entry) -> np.inexact:
    """Correctly rounded, whatever kind of number it is. A float stays as it is."""
    if isinstance(value, np.inexact):
        return value
    if not is_finite(value):
        number = complex(value)
        return np.complex128(number) if number.imag else np.float64(number.real)
    parts = stand_ins(value, DOUBLE)
    real, imag = rounded = list(map(DOUBLE.to_float, parts))
    if any(part != 0 and not 0 < abs(double) < np.inf for part, double in zip(parts, rounded)):
        warn(
            "a value is out of the range of this format's doubles, and is written as infinity or "
            "0. The formats table, csv, json and sympy hold it",
            RangeWarning,
        )
    return np.complex128(complex(real, imag)) if parts[1] != 0 else np.float64(real)


def for_doubles(value: Entry) -> Entry:
    """What to spell for a language that reads doubles. mpmath's numbers keep their digits."""
    if is_exact(value):
        return nearest_double(value)
    if not isinstance(value, np.generic) and value and abs(mpmath.mag(value)) > _SURELY_IN_RANGE:
        nearest_double(value)  # For its warning.
    return value
