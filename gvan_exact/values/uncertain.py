"""Numbers that are known only to lie in an interval, such as 1.5 ± 0.01."""

from __future__ import annotations

import itertools

import sympy
from flint import arb, fmpq

from .precision import ARITHMETIC_LOCK, working_precision
from .scalars import Scalar, to_sympy

_SERIAL_NUMBERS = itertools.count()


class Uncertain(sympy.AtomicExpr):
    """One unknown real number within `radius` of `middle`.

    It equals only itself, and sympy cannot evaluate it. So whatever is proved of it, by an identity
    or by its enclosure, holds for every number in the interval.
    """

    __slots__ = ("middle", "radius", "serial")
    is_number = is_real = is_commutative = is_uncertain = True
    middle: fmpq
    radius: fmpq
    serial: int

    def __new__(cls, middle: fmpq, radius: fmpq) -> Uncertain:
        self: Uncertain = super().__new__(cls)
        self.middle, self.radius, self.serial = middle, radius, next(_SERIAL_NUMBERS)
        return self

    def _hashable_content(self) -> tuple[int]:
        return (self.serial,)

    def enclosure(self) -> arb:
        return arb(self.middle, self.radius)

    def _sympystr(self, printer: object) -> str:
        with working_precision(64):
            middle, radius = (float(arb(part)) for part in (self.middle, self.radius))
        return f"[{middle:.15g} +/- {radius:.3g}]"


def rectangle(real: Scalar, imag: Scalar) -> Scalar:
    """The complex number with these parts, of which at least one is uncertain."""
    if isinstance(imag, fmpq) and imag == 0:
        return real
    with ARITHMETIC_LOCK:
        return to_sympy(real) + to_sympy(imag) * sympy.I


def independent_copy(value: sympy.Expr) -> sympy.Expr:
    """Two measurements that are written alike need not be equal."""
    with ARITHMETIC_LOCK:
        return value.xreplace({z: Uncertain(z.middle, z.radius) for z in value.atoms(Uncertain)})
