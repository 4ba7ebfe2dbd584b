"""Whatever a candidate returns, as something that can be measured."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeGuard

import numpy as np
from flint import acb, acb_mat, arb, arb_mat

from ...parsing.objects import Shape, read_array
from ...support.errors import GvanError
from ...values.numbers import Numbers
from ...values.rounding import to_floats
from ...values.scalars import NotFiniteError

Index = tuple[int, ...]
_FLOAT_TYPES = (np.float64, np.complex128, np.float32, np.complex64)
_NOT_FINITE = "the result holds NaN or inf"


class FailureError(Exception):
    """A candidate gave nothing to measure. The message goes into the report."""


class OutOfRangeError(FailureError):
    """It ran to its end, but overflowed or gave NaN."""


class Gathered(NamedTuple):
    """A whole result whose entries a task has had to put in order."""

    values: Sequence[object]
    indices: Sequence[Index]  # Where the candidate has each.
    note: str  # For the report.


@dataclass(frozen=True)
class Result:
    """A scalar is a vector of one entry here, and a result of several pieces is one vector."""

    floats: np.ndarray  # In the candidate's own float type, or else rounded to doubles.
    precise: Numbers | None = None  # The entries row by row, where doubles cannot hold them.
    shapes: tuple[Shape, ...] = ()  # Of the pieces, as the candidate gave them.
    gathered: Gathered | None = None

    def fits(self, shape: Shape) -> bool:
        """Whether it has that shape, if a row and a column count as a vector."""
        return [n for n in self.floats.shape if n != 1] == [n for n in shape if n != 1]

    def shaped(self, shape: Shape) -> Result:
        return replace(self, floats=self.floats.reshape(shape))

    def index(self, position: int) -> Index:
        """Where the candidate has an entry. If it gave several pieces, their number comes first."""
        if self.gathered is not None:
            return self.gathered.indices[position]
        piece, shapes = 0, self.shapes or (self.floats.shape,)
        while position >= (size := math.prod(shapes[piece])):
            piece, position = piece + 1, position - size
        within = tuple(map(int, np.unravel_index(position, shapes[piece])))
        return (piece, *within) if len(shapes) > 1 else within


def read_result(pieces: Sequence[object]) -> Result:
    if isinstance(pieces, Gathered):
        return replace(_read_piece(pieces.values), gathered=pieces)
    results = list(map(_read_piece, pieces))
    if len(results) == 1:
        return results[0]
    if not results:
        raise FailureError("the result is empty")
    floats = np.concatenate([result.floats.ravel() for result in results])
    shapes = tuple(result.shapes[0] for result in results)
    if all(result.precise is None for result in results):
        return Result(floats, None, shapes)
    exact = (r.precise or read_array("", r.floats.ravel())[0] for r in results if r.floats.size)
    return Result(floats, Numbers(value for numbers in exact for value in numbers.values), shapes)


def _read_piece(result: object) -> Result:
    result = _single_precision_array(result)
    if isinstance(result, float | complex | np.inexact):
        result = np.asarray(result)
    if _is_float_array(result):
        floats = np.array(result, result.dtype.type, ndmin=1)
        if not np.isfinite(floats).all():
            raise OutOfRangeError(_NOT_FINITE)
        return Result(floats, None, (result.shape,))
    try:
        numbers, shape = read_array("the result", _midpoints(result))
        if numbers.is_symbolic:
            raise FailureError("the result holds symbols, where numbers are needed")
        floats = to_floats(numbers, "float64")
    except NotFiniteError:
        raise OutOfRangeError(_NOT_FINITE) from None
    except GvanError as error:
        raise FailureError(f"the result cannot be read: {error}") from None
    fits = np.isfinite(floats).all() and read_array("", floats)[0].values == numbers.values
    return Result(floats.reshape(shape or 1), None if fits else numbers, (shape,))


def _is_float_array(result: object) -> TypeGuard[np.ndarray]:
    is_plain = isinstance(result, np.ndarray) and type(result) in (np.ndarray, np.matrix)
    return is_plain and np.asarray(result).dtype.type in _FLOAT_TYPES


def _single_precision_array(result: object) -> object:
    """float32 in a list or a DataFrame is still judged in its own ulps."""
    if isinstance(result, list | tuple) or hasattr(result, "dtypes"):
        with suppress(ValueError, TypeError, OverflowError):
            if (array := np.asarray(result)).dtype.char in "fF":
                return array
    return result


def _midpoints(result: object) -> object:
    if isinstance(result, arb | acb | arb_mat | acb_mat):
        return result.mid()
    if isinstance(result, np.ndarray) and result.dtype == object:
        return np.frompyfunc(lambda z: z.mid() if isinstance(z, arb | acb) else z, 1, 1)(result)
    return result
