"""The exact values that all input becomes: `fmpq`, `Gaussian`, or an irrational sympy number."""

from __future__ import annotations

import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq, fmpz

from ..support.errors import InputError, brief
from ..support.limits import check_limit

if TYPE_CHECKING:
    import sympy

Scalar = Any  # An `fmpq`, a `Gaussian`, a sympy expression, or `INFINITY`.
_SHORT_RADICAND = 1000  # Bits.
ZERO = fmpq(0)


@dataclass(frozen=True, slots=True)
class Gaussian:
    """A complex number with rational parts, the imaginary one not zero."""

    real: fmpq
    imag: fmpq

    def __str__(self) -> str:
        return f"{self.real}{'-' if self.imag < 0 else '+'}{abs(self.imag)}i"


class Infinity:
    """The type of `INFINITY`, the node that stands for the leading coefficient."""


INFINITY = Infinity()


class NotFiniteError(InputError):
    """A NaN or a floating infinity, which only a candidate's result may hold."""


def from_parts(real: fmpq, imag: fmpq) -> Scalar:
    return real if imag == 0 else Gaussian(real, imag)


def is_rational(value: Scalar) -> bool:
    """Whether both parts are rational."""
    return isinstance(value, fmpq | Gaussian)


def is_symbolic(value: Scalar) -> bool:
    return not (is_rational(value) or value is INFINITY or value.is_number)


def subexpressions(expression: sympy.Expr) -> list[Any]:
    """Each once. A recurrence shares them, and sympy's own walks then take exponential time."""
    found, waiting = {}, [expression]
    while waiting:
        if id(node := waiting.pop()) not in found:  # Comparing two of them is such a walk too.
            found[id(node)] = node
            waiting += node.args
    return list(found.values())


def unknowns_in(value: Scalar) -> list[Any]:
    """The `Uncertain` numbers that the value is written with."""
    if is_rational(value) or value is INFINITY:
        return []
    return [z for z in subexpressions(value) if hasattr(z, "is_uncertain")]


def unknowns_of(numbers: Any) -> list[Any]:
    """Those of a whole input. Doubles and families have none, and need not list their values."""
    if numbers.doubles is not None or numbers.known_distinct or numbers.is_rational:
        return []
    if numbers.known_certain:
        return []
    return [z for value in numbers.values for z in unknowns_in(value)]


def parts(value: fmpq | Gaussian) -> tuple[fmpq, fmpq]:
    return (value.real, value.imag) if isinstance(value, Gaussian) else (value, ZERO)


def height(value: Scalar) -> int:
    """About how many bits it takes to write `value` down."""
    if isinstance(value, fmpq):
        return value.height_bits()
    if isinstance(value, Gaussian):
        return value.real.height_bits() + value.imag.height_bits()
    import sympy

    return 1 + sum(max(abs(r.p), r.q).bit_length() for r in value.atoms(sympy.Rational))


def dyadic(mantissa: int | fmpz, exponent: int | fmpz) -> fmpq:
    """mantissa · 2^exponent."""
    mantissa, exponent = fmpz(mantissa), int(exponent)
    return fmpq(mantissa << exponent) if exponent >= 0 else fmpq(mantissa, fmpz(1) << -exponent)


def checked_dyadic(mantissa: int | fmpz, exponent: int | fmpz) -> fmpq:
    """`dyadic`, for an exponent that comes from the user."""
    magnitude = abs(int(exponent) + int(mantissa).bit_length())
    check_limit("exponent", magnitude * 30103 // 100000, "a number's decimal exponent")
    return dyadic(mantissa, exponent)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_sympy(value: Scalar) -> sympy.Expr:
    import sympy

    if isinstance(value, fmpq):
        # FLINT has reduced the fraction; Python's quadratic gcd need not do it again.
        return sympy.Rational.from_coprime_ints(int(value.p), int(value.q))
    if isinstance(value, Gaussian):
        return to_sympy(value.real) + to_sympy(value.imag) * sympy.I
    return value


def from_sympy(expression: sympy.Expr) -> Scalar:
    """The plainest scalar for a sympy expression that holds no floats."""
    import sympy

    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    real, rest = expression.as_coeff_Add()
    imag, unit = rest.as_coeff_Mul()
    if unit is sympy.I:
        return Gaussian(fmpq(real.p, real.q), fmpq(imag.p, imag.q))
    return expression


def read_count(name: str, value: object, least: int = 0) -> int:
    """A whole-number argument, such as a size or a degree."""
    try:
        count = -math.inf if isinstance(value, bool) else operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        count = -math.inf
    if count < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {brief(value)}")
    return int(count)


def read_flag(name: str, value: object) -> bool:
    """True or False; also 1, 0 or `None`. A count is more likely a misplaced argument."""
    if value is None or (isinstance(value, int | np.integer | np.bool_) and value in (0, 1)):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {brief(value)!r}")


def square_root(value: sympy.Expr) -> sympy.Expr:
    """√value. A long value is not simplified, since sympy would spend minutes on its factors."""
    import sympy

    if height(value) < _SHORT_RADICAND and not value.has(sympy.CRootOf):
        return sympy.sqrt(value)
    if value.is_Rational and fmpz(value.p).is_square() and fmpz(value.q).is_square():
        return to_sympy(fmpq(fmpz(value.p).isqrt(), fmpz(value.q).isqrt()))
    return sympy.Pow(value, sympy.S.Half, evaluate=False)
