"""The `mpmath.matrix` that results come in: filled in bulk, and printed with all its digits."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import mpmath
import numpy as np
from mpmath import libmp

from ..support.latex import latex_array, latex_decimal
from ..values.numbers import object_array
from ..values.precision import collector_paused
from .indexed_matrix import IndexedMatrix

# The dictionary in which mpmath keeps the entries. Filling it costs more than the mathematics, so a
# result keeps them in a list until one of mpmath's own methods asks for it.
_STORE = next(name for name, value in vars(mpmath.matrix(1)).items() if isinstance(value, dict))
_MOST_TYPESET_CHARACTERS = 50_000

Number: TypeAlias = "mpmath.mpf | mpmath.mpc"


class DigitsMatrix(IndexedMatrix):
    """An `mpmath.matrix` that shows `digits` digits whatever `mp.dps` is.

    Negative indices count from the end. Transposes, conjugates, copies, slices and `-result` round
    nothing, and show as many digits. mpmath rounds all other arithmetic to `mp.dps`: do it inside
    `mpmath.workdps(result.digits)`.

    Attributes
    ----------
    digits : int
    shape : tuple of int
        That of `np.asarray(result)`, and of the same result as floats: a vector has one axis.

    Examples
    --------
    >>> import gvan_exact as gv
    >>> result = gv.solve([0, 3], [0, 1], digits=20)
    >>> result.T
    [0.0  0.33333333333333333333]
    >>> result.shape, np.asarray(result, float)
    ((2,), array([0.        , 0.33333333]))
    """

    digits = 15
    _listed: list[Number]  # Row by row. Out of date once the dictionary exists.

    def __getattr__(self, name: str) -> Any:
        if name != _STORE:
            raise AttributeError(f"'DigitsMatrix' object has no attribute {name!r}")
        zero = mpmath.mp.zero  # mpmath stores no zeros.
        store = {place: z for place, z in zip(self._places(), self._listed) if z is not zero}
        return self.__dict__.setdefault(_STORE, store)

    def _places(self) -> Iterator[tuple[int, int]]:
        return itertools.product(range(self.rows), range(self.cols))

    def __str__(self) -> str:
        return str(self.__nstr__(self.digits))

    def __repr__(self) -> str:
        return str(self)

    def _latex(self, printer: object = None) -> str:
        """What `sympy.latex` asks for."""
        rows = [[_latex_number(z, self.digits) for z in row] for row in self.tolist()]
        return latex_array(rows)

    def _repr_latex_(self) -> str | None:
        """For Jupyter. A browser needs minutes to typeset a large one, which stays plain text."""
        is_small = self.rows * self.cols * (self.digits + 10) <= _MOST_TYPESET_CHARACTERS
        return f"$\\displaystyle {self._latex()}$" if is_small else None

    def transpose(self) -> DigitsMatrix:
        return digits_matrix(self._table().T, self.digits)

    def conjugate(self) -> DigitsMatrix:
        raws = map(to_raw, self)
        flipped = ((raw[0], libmp.mpf_neg(raw[1])) if len(raw) == 2 else raw for raw in raws)
        return digits_matrix(from_raw(flipped).reshape(self.shape), self.digits)

    def __neg__(self) -> DigitsMatrix:
        negated = object_array(mpmath.fneg(z, exact=True) if z else z for z in self)
        return digits_matrix(negated.reshape(self.shape), self.digits)

    def transpose_conj(self) -> DigitsMatrix:
        return self.conjugate().transpose()

    def copy(self) -> DigitsMatrix:
        return digits_matrix(np.asarray(self), self.digits)

    def column(self, n: int) -> DigitsMatrix:
        return digits_matrix(object_array(super().column(n)), self.digits)

    T, H, __copy__ = property(transpose), property(transpose_conj), copy

    def __getitem__(self, key: object) -> Any:
        if type(key) is tuple and len(key) == 2 and _STORE not in vars(self):
            (i, j), columns = key, self.cols
            if type(i) is type(j) is int and 0 <= i < self.rows and 0 <= j < columns:
                return self._listed[i * columns + j]
        found = super().__getitem__(key)
        if not isinstance(found, mpmath.matrix):
            return found
        shape = (found.rows,) if found.cols == 1 else (found.rows, found.cols)
        return digits_matrix(object_array(found).reshape(shape), self.digits)

    def __iter__(self) -> Iterator[Number]:
        if _STORE not in vars(self):
            return iter(self._listed)
        return map(getattr(self, _STORE).get, self._places(), itertools.repeat(mpmath.mp.zero))

    def tolist(self) -> list[list[Number]]:
        return list(self._table().tolist())

    def _table(self) -> np.ndarray:
        return object_array(self).reshape(self.rows, self.cols)

    def __reduce__(self) -> tuple[object, ...]:
        # Pickling the numbers themselves would round them to `mp.prec` on mpmath 1.4.
        entries, state = list(map(to_raw, self)), {"_is_vector": self._is_vector}
        return _from_raw, (entries, (self.rows, self.cols), self.digits), state


def _latex_number(number: Number, digits: int) -> str:
    real, *imag = (
        latex_decimal(libmp.to_str(part, digits))
        for part in getattr(number, "_mpc_", None) or [number._mpf_]
    )
    return real + "".join(f"{'' if part[0] == '-' else '+'}{part}\\,i" for part in imag)


def digits_matrix(numbers: np.ndarray, digits: int) -> DigitsMatrix:
    """Wrap a vector or matrix of `mpf` and `mpc` without rounding any."""
    rows, columns = (*numbers.shape, 1)[:2]
    matrix = DigitsMatrix(rows, columns)
    matrix.digits, matrix._is_vector = digits, numbers.ndim == 1
    matrix._listed = numbers.ravel().tolist()
    delattr(matrix, _STORE)
    return matrix


@collector_paused()
def from_raw(raws: Iterable[tuple[Any, ...]]) -> np.ndarray:
    """The ordinary `mpf` and `mpc` with exactly these bits. Every zero is `mp.zero` itself."""
    new, mpf, mpc, numbers = object.__new__, mpmath.mpf, mpmath.mpc, []
    for raw in raws:
        if len(raw) == 2:
            number = new(mpc)
            number._mpc_ = raw
            is_zero = raw[0] == raw[1] == libmp.fzero
        else:
            number = new(mpf)
            number._mpf_ = raw
            is_zero = not (raw[1] or raw[2])  # Infinities have no mantissa either.
        numbers.append(mpmath.mp.zero if is_zero else number)
    return object_array(numbers)


def to_raw(number: Number) -> tuple[Any, ...]:
    return tuple(getattr(number, "_mpc_", None) or number._mpf_)


def raw_nearest(value: Any, bits: int) -> tuple[Any, ...]:
    """mpmath's inner form of a rational, rounded to nearest."""
    return libmp.from_rational(int(value.numerator), int(value.denominator), bits, "n")


def _from_raw(entries: list[tuple[Any, ...]], shape: tuple[int, ...], digits: int) -> DigitsMatrix:
    matrix = digits_matrix(from_raw(entries).reshape(shape), digits)
    matrix._is_vector = True  # Unless the pickle's state, which older ones lack, says otherwise.
    return matrix
