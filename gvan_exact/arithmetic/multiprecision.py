"""mpmath's floating point, in a private context and without guard bits."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from fractions import Fraction

import mpmath
import numpy as np
from flint import fmpq
from mpmath import libmp

from ..support.caching import cached_property
from ..support.errors import InputError
from ..support.limits import check_limit
from ..values.numbers import Numbers, object_array
from ..values.rounding import Format, PartTest, rational_stand_ins
from ..values.scalars import read_count
from .backend import Backend, refuse_symbols, splitter_for
from .mpmatrix import DigitsMatrix, digits_matrix, from_raw, raw_nearest, to_raw


def read_precision(digits: int | None, bits: int | None) -> int:
    """The bits asked for by exactly one of the two arguments."""
    if (digits is None) == (bits is None):
        raise InputError("give the precision as either digits= or bits=, and not both")
    if digits is not None:
        return int(libmp.dps_to_prec(read_digits(digits)))
    bits = read_count("bits", bits, 2)
    check_limit("digits", bits * 3 // 10, "the precision in digits")
    return bits


def read_digits(digits: int) -> int:
    digits = read_count("digits", digits, 1)
    check_limit("digits", digits, "the number of digits")
    return digits


class MP(Backend[DigitsMatrix]):
    """Binary floating point of any precision for `gv.methods`. Every operation rounds to nearest.

    There are no guard bits and no limit to the exponent. `mpmath.mp` is neither read nor changed.
    Results are `mpmath.matrix` objects that print all their digits.

    Parameters
    ----------
    digits : int, optional
        The precision in decimal digits.
    bits : int, optional
        In place of `digits`: the precision in bits, at least 2. 53 rounds as a double does.

    Raises
    ------
    InputError
        Unless exactly one of the two is given, as a whole number.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> print(gv.methods.esp(["1/3"], backend=gv.MP(digits=20)))
    [                   1.0]
    [0.33333333333333333333]
    """

    _holds_irrationals = True

    def __init__(self, digits: int | None = None, *, bits: int | None = None) -> None:
        self.bits = read_precision(digits, bits)
        self.digits = int(libmp.prec_to_dps(self.bits))

    def __repr__(self) -> str:
        return f"MP(bits={self.bits})"

    def __getstate__(self) -> dict[str, int]:
        return {"bits": self.bits, "digits": self.digits}

    @cached_property
    def splitter(self) -> int:  # type: ignore[override]
        return splitter_for(self.bits)

    @cached_property
    def _mp(self) -> mpmath.MPContext:
        context = mpmath.MPContext()
        context.prec = self.bits
        return context

    def from_rational(self, value: Fraction | fmpq) -> mpmath.mpf:
        return self._mp.make_mpf(raw_nearest(value, self.bits))

    def from_complex(self, real: Fraction | fmpq, imag: Fraction | fmpq) -> mpmath.mpc:
        return self._mp.make_mpc((raw_nearest(real, self.bits), raw_nearest(imag, self.bits)))

    def length(self, square: mpmath.mpf | mpmath.mpc) -> mpmath.mpf:
        return self._mp.sqrt(square.real)

    def export(self, elements: np.ndarray) -> DigitsMatrix:
        numbers = from_raw(map(to_raw, elements.flat))
        return digits_matrix(numbers.reshape(elements.shape), self.digits)

    def _load(self, *inputs: Numbers, part_equals: PartTest | None = None) -> list[np.ndarray]:
        refuse_symbols(inputs, repr(self))
        return [self._round(numbers, part_equals) for numbers in inputs]

    def _round(self, numbers: Numbers, part_equals: PartTest | None) -> np.ndarray:
        pairs = rational_stand_ins(numbers, Format(self.bits), part_equals)
        if numbers.is_complex:
            return object_array(self.from_complex(*pair) for pair in pairs)
        return object_array(self.from_rational(real) for real, _ in pairs)

    def _keys(self, elements: np.ndarray) -> Sequence[Hashable]:
        return list(elements)

    def _moduli(self, elements: np.ndarray) -> np.ndarray:
        return np.abs(elements)
