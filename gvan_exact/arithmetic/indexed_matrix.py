"""An `mpmath.matrix` that is indexed as Python's sequences are."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import numpy as np
from numpy.typing import DTypeLike

from ..values.numbers import object_array


def _stays_indexed(name: str) -> Callable[..., Any]:
    """mpmath's method of this name, which would return mpmath's own class."""

    def method(self: IndexedMatrix, *arguments: object) -> Any:
        result = getattr(mpmath.matrix, name)(self, *arguments)
        if type(result) is mpmath.matrix:
            is_entrywise = (result.rows, result.cols) == (self.rows, self.cols)
            result.__class__ = IndexedMatrix
            result._is_vector = not is_entrywise or self._is_vector
        return result

    return method


class IndexedMatrix(mpmath.matrix):
    """A negative index counts from the end, here and in the results of arithmetic.

    mpmath's own class reads 0 at a negative index, and loses what is stored there.
    """

    __add__, __mul__, __truediv__, __pow__ = map(
        _stays_indexed, ("__add__", "__mul__", "__truediv__", "__pow__")
    )
    apply, copy, column, transpose = map(_stays_indexed, ("apply", "copy", "column", "transpose"))
    T, __copy__, _part = property(transpose), copy, _stays_indexed("__getitem__")
    _is_vector = True  # For as long as it has one column.

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.rows,) if self._is_vector and self.cols == 1 else (self.rows, self.cols)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        """The `mpf` and `mpc` themselves, unless `dtype` asks for others."""
        if copy is False:
            raise ValueError("an mpmath matrix becomes an array only by a copy")
        return np.asarray(object_array(self).reshape(self.shape), dtype)

    def __reversed__(self) -> Iterator[Any]:
        """Python's own rule would find no entry in a matrix."""
        return reversed(list(self))

    def __getitem__(self, key: object) -> Any:
        return self._part(self._from_the_start(key))

    def __setitem__(self, key: object, value: object) -> None:
        super().__setitem__(self._from_the_start(key), self.copy() if value is self else value)

    def __sub__(self, other: Any) -> Any:
        """mpmath would round `other` first, and leave noise where two results agree."""
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __reduce__(self) -> tuple[object, ...]:
        return IndexedMatrix, (self.tolist(),)

    def _from_the_start(self, key: object) -> tuple[int | slice, int | slice]:
        """A row and a column, each within the bounds and counted from the start."""
        if not isinstance(key, tuple) and 1 in (self.rows, self.cols):
            key = (0, key) if self.rows == 1 else (key, 0)
        if not (isinstance(key, tuple) and len(key) == 2):
            raise IndexError("a matrix takes a row and a column, as in W[0, :] or W[0, 1]")
        return _within(key[0], self.rows), _within(key[1], self.cols)


def _within(index: Any, length: int) -> int | slice:
    if isinstance(index, slice):
        span = range(length)[index]
        stop = span.stop if span.stop >= 0 else None
        return slice(span.start, stop, span.step) if span else slice(0)
    try:
        place = operator.index(index)
    except TypeError:
        raise TypeError(
            f"an index must be an integer or a slice, not {type(index).__name__}; "
            "np.asarray(result) takes all of NumPy's indices"
        ) from None
    if not -length <= place < length:
        raise IndexError(f"the index {place} is out of range for a length of {length}")
    return place % length
