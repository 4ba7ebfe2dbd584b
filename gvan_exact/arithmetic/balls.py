"""Arb's ball arithmetic: every result encloses the exact one."""

from __future__ import annotations

from contextlib import AbstractContextManager
from fractions import Fraction

import numpy as np
from flint import acb, arb, fmpq

from ..values.numbers import Numbers, object_array
from ..values.precision import working_precision
from ..values.rounding import PartTest
from .backend import Backend, refuse_symbols
from .multiprecision import read_precision


class Ball(Backend[np.ndarray]):
    """Midpoint-radius arithmetic for `gv.methods`: each result encloses the exact one.

    Results are NumPy arrays of python-flint's `arb`, or `acb` for complex input. A division by a
    ball that holds 0 gives NaN, which encloses everything.

    Parameters
    ----------
    bits : int, optional
        The precision of the midpoints, at least 2.
    digits : int, optional
        In place of `bits`: the precision in decimal digits.

    Raises
    ------
    InputError
        Unless exactly one of the two is given, as a whole number.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> gv.methods.inverse([0, 1, 3], backend=gv.Ball(bits=100))[2, 2].str(10)
    '[0.1666666667 +/- 3.34e-11]'
    """

    _holds_irrationals = True

    def __init__(self, bits: int | None = None, *, digits: int | None = None) -> None:
        self.bits = read_precision(digits, bits)

    def __repr__(self) -> str:
        return f"Ball(bits={self.bits})"

    def from_rational(self, value: Fraction) -> arb:
        return arb(fmpq(value.numerator, value.denominator))

    def from_complex(self, real: Fraction, imag: Fraction) -> acb:
        return acb(self.from_rational(real), self.from_rational(imag))

    def length(self, square: arb | acb) -> arb:
        return square.real.sqrt()

    def context(self) -> AbstractContextManager[object]:
        return working_precision(self.bits)

    def _integer(self, value: int) -> arb:
        return arb(value)

    def _load(self, *inputs: Numbers, part_equals: PartTest | None = None) -> list[np.ndarray]:
        refuse_symbols(inputs, repr(self))
        kind = arb if all(numbers.is_real for numbers in inputs) else acb
        return [object_array(map(kind, numbers.balls())) for numbers in inputs]

    def _conjugates(self, elements: np.ndarray) -> np.ndarray:
        return object_array(acb(ball).conjugate() for ball in elements.flat).reshape(elements.shape)

    def _moduli(self, elements: np.ndarray) -> np.ndarray:
        return object_array(ball.abs_lower() for ball in elements.flat).reshape(elements.shape)
