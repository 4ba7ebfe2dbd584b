"""The `mpmath.matrix` that results come in: filled in bulk, and printed with all its digits."""

from __future__ import annotations

import itertools
from typing import Any

import mpmath
import numpy as np
from mpmath import libmp

from ..inputs.numbers import object_array

# mpmath has no bulk constructor, and its `__setitem__` costs more than the mathematics.
_STORE = next(name for name, value in vars(mpmath.matrix(1)).items() if isinstance(value, dict))


class DigitsMatrix(mpmath.matrix):
    """An `mpmath.matrix` that prints `digits` digits whatever `mp.dps` is."""

    digits = 15

    def __str__(self) -> str:
        return str(self.__nstr__(self.digits))

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling the numbers themselves would round them to `mp.prec` on mpmath 1.4.
        entries = [getattr(z, "_mpc_", None) or z._mpf_ for row in self.tolist() for z in row]
        return _from_raw, (entries, (self.rows, self.cols), self.digits)


def digits_matrix(numbers: np.ndarray, digits: int) -> DigitsMatrix:
    """Wrap a vector or matrix of `mpf` and `mpc` without rounding any."""
    rows, columns = numbers.reshape(len(numbers), -1).shape
    matrix = DigitsMatrix(rows, columns)
    matrix.digits = digits
    places = itertools.product(range(rows), range(columns))
    getattr(matrix, _STORE).update(pair for pair in zip(places, numbers.flat) if pair[1])
    return matrix


def from_raw(raw: tuple[Any, ...]) -> Any:
    """The ordinary `mpf` or `mpc` with exactly these bits."""
    return mpmath.mp.make_mpc(raw) if len(raw) == 2 else mpmath.mp.make_mpf(raw)


def raw_nearest(value: Any, bits: int) -> tuple[Any, ...]:
    """mpmath's inner form of a rational, rounded to nearest."""
    return libmp.from_rational(int(value.numerator), int(value.denominator), bits, "n")


def _from_raw(entries: list[tuple[Any, ...]], shape: tuple[int, int], digits: int) -> DigitsMatrix:
    return digits_matrix(object_array(map(from_raw, entries)).reshape(shape), digits)
