"""Matrices of balls in machine words: each entry is a sum of three doubles, and a radius.

The arithmetic is that of `c/ball.h`, so it holds about 150 bits. A complex ball is a disc. Where a
bound is void, after an underflow or an overflow, the radius is not finite and nothing is decided.
"""

from __future__ import annotations

import enum
import itertools
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import acb, arb

from ..support.floating import is_standard
from ..values.numbers import Numbers, object_array
from . import words

try:
    from . import _matrices as extension
except ImportError:
    _is_built = False
else:
    _is_built = True

BITS = 192  # Arb's precision for numbers that become words.
_RADIUS, _REAL_PLANES = 3, 4
# A bound that is computed in floats, from terms that are not negative and with fewer than 2^21
# roundings in a row, is short by less than 2^−31 of itself in any rounding mode.
INFLATION = 1 + 2.0**-30
_WORK_AT_ONCE = 2**27  # Products of balls in one call, which Ctrl-C cannot stop.


def are_available() -> bool:
    """They are off wherever the other machine words are, whose self-test covers `c/ball.h`."""
    return _is_built and words.in_use is not None and is_standard()


class _Operation(enum.IntEnum):
    """As in `c/matrices.h`."""

    MULTIPLY_ADD, RECIPROCAL, ROW_PRODUCTS, RECURRENCE, ROUNDING = range(5)


class WordMatrix:
    """+, −, × and ÷ work entry by entry and broadcast, also with doubles and with Arb's balls.

    `planes` has three axes. Along the first are the three real words, the radius and the three
    imaginary words. A real matrix has only the first four, and one of exact doubles only the first.
    """

    __slots__ = ("planes",)

    def __init__(self, planes: np.ndarray) -> None:
        self.planes = planes

    @classmethod
    def of(cls, entries: Any) -> WordMatrix:
        """From `Numbers`, or an array of doubles or of Arb's balls. A vector becomes a row.

        For all but doubles, the caller sets the working precision to at least `BITS`.
        """
        if isinstance(entries, WordMatrix):
            return entries
        if isinstance(entries, Numbers):
            doubles = entries.doubles
            if doubles is not None:
                return cls.of(doubles.real if entries.is_real else doubles)
            balls = cls.of(object_array(entries.balls()))
            return balls.real if entries.is_real else balls
        array = np.atleast_2d(entries)
        if array.dtype == object:
            planes = _planes_of_balls(array.ravel().tolist())
            return cls(planes.reshape(len(planes), *array.shape))
        if array.dtype.kind != "c":
            return cls(array.astype(float, copy=False)[None])
        planes = np.zeros((words.RAW_BALL, *array.shape))
        planes[0], planes[_REAL_PLANES] = array.real, array.imag
        return cls(planes)

    @classmethod
    def blocks(cls, rows: Sequence[Sequence[WordMatrix]]) -> WordMatrix:
        """As `np.block`."""
        count = max(len(block.planes) for row in rows for block in row)
        return cls(np.block([[block._padded(count) for block in row] for row in rows]))

    def _padded(self, count: int) -> np.ndarray:
        missing = count - len(self.planes)
        if missing <= 0:
            return self.planes
        return np.concatenate([self.planes, np.zeros((missing, *self.shape))])

    @property
    def shape(self) -> tuple[int, int]:
        _, rows, columns = self.planes.shape
        return rows, columns

    @property
    def T(self) -> WordMatrix:
        return WordMatrix(self.planes.swapaxes(1, 2))

    def reshape(self, rows: int, columns: int) -> WordMatrix:
        return WordMatrix(self.planes.reshape(len(self.planes), rows, columns))

    def copy(self) -> WordMatrix:
        """It is stored row by row."""
        return WordMatrix(self.planes.copy())

    def rows(self, chosen: slice | Sequence[int] | np.ndarray) -> WordMatrix:
        if isinstance(chosen, slice):
            return WordMatrix(self.planes[:, chosen])
        return WordMatrix(self.planes.take(chosen, axis=1))

    def columns(self, chosen: slice | Sequence[int] | np.ndarray) -> WordMatrix:
        if isinstance(chosen, slice):
            return WordMatrix(self.planes[:, :, chosen])
        return WordMatrix(self.planes.take(chosen, axis=2))

    @property
    def is_real(self) -> bool:
        return len(self.planes) <= _REAL_PLANES

    @property
    def real(self) -> WordMatrix:
        return WordMatrix(self.planes[:_REAL_PLANES])

    @property
    def imag(self) -> WordMatrix:
        if self.is_real:
            return WordMatrix(np.zeros((1, *self.shape)))
        return WordMatrix(self.planes[[4, 5, 6, _RADIUS]])

    def conjugate(self) -> WordMatrix:
        if self.is_real:
            return self
        return WordMatrix(np.concatenate([self.real.planes, -self.planes[_REAL_PLANES:]]))

    # These four describe a real matrix.
    @property
    def head(self) -> np.ndarray:
        """The first words, which are about the entries rounded to doubles."""
        return np.asarray(self.planes[0])

    @property
    def midpoint_words(self) -> np.ndarray:
        return self.planes[:_RADIUS]

    @property
    def radius(self) -> np.ndarray | None:
        """`None` for exact doubles."""
        return self.planes[_RADIUS] if len(self.planes) > 1 else None

    def doubt(self) -> np.ndarray:
        """How far each ball reaches from its `head`, but for two roundings."""
        return sum_of_sizes(self.planes[1:])

    def widen(self, radius: np.ndarray | float) -> None:
        """Add to the radii of an operation's result, in place."""
        self.planes[_RADIUS] += radius
        self.planes[_RADIUS] *= INFLATION

    def times_plus(self, factor: Any, term: Any) -> WordMatrix:
        """self·factor + term, in one pass. It is quickest if the factor is exact doubles."""
        operands = self, WordMatrix.of(factor), WordMatrix.of(term)
        rows, columns = map(max, *(operand.shape for operand in operands))
        if columns < min(rows, 4):  # The lanes run along a row.
            return self.T.times_plus(operands[1].T, operands[2].T).T
        return _run(_Operation.MULTIPLY_ADD, rows, columns, *operands)

    def __add__(self, other: Any) -> WordMatrix:
        return self.times_plus(_ONE, other)

    def __mul__(self, other: Any) -> WordMatrix:
        return self.times_plus(other, _ZERO)

    def __neg__(self) -> WordMatrix:
        return self * _MINUS_ONE

    def __sub__(self, other: Any) -> WordMatrix:
        return WordMatrix.of(other).times_plus(_MINUS_ONE, self)

    def __rsub__(self, other: Any) -> WordMatrix:
        return self.times_plus(_MINUS_ONE, other)

    def __truediv__(self, other: Any) -> WordMatrix:
        return WordMatrix.of(other).__rtruediv__(self)

    def __rtruediv__(self, other: Any) -> WordMatrix:
        rows, columns = self.shape
        return _run(_Operation.RECIPROCAL, rows, columns, self) * other

    __radd__, __rmul__ = __add__, __mul__


_ZERO, _ONE, _MINUS_ONE = map(WordMatrix.of, (0.0, 1.0, -1.0))


def sum_of_sizes(planes: np.ndarray) -> np.ndarray:
    total = np.abs(planes[0]) if len(planes) else np.zeros(planes.shape[1:])
    for plane in planes[1:]:
        total += np.abs(plane)
    return np.asarray(total)


def plain_product(left: WordMatrix, right: WordMatrix) -> WordMatrix:
    """left·right, by sums of products of balls. It is quickest if `right` is exact doubles."""
    (rows, inner), columns = left.shape, right.shape[1]
    if rows * inner * columns > _WORK_AT_ONCE and columns > 1:
        halves = slice(columns // 2), slice(columns // 2, None)
        return WordMatrix.blocks([[plain_product(left, right.columns(half)) for half in halves]])
    return _run(_Operation.ROW_PRODUCTS, columns, rows, left, right.T).T


def recurrence_values(t: WordMatrix, steps: WordMatrix) -> WordMatrix:
    """Row j is p_j at the points in the row t: p_0 = 1, p_{j+1} = (a_j·t + b_j)·p_j − c_j·p_{j−1}.

    `steps` has the rows a, b and c, and all is real. Where the p_j oscillate, N steps lose at most
    about 3·log₂ N bits; `c/matrices.c` derives the bound. Cost: O(1) an entry.
    """
    return _run(_Operation.RECURRENCE, steps.shape[1] + 1, t.shape[1], t, steps)


def rounded(matrix: WordMatrix, wanted: words.WordFormat) -> np.ndarray:
    """For a real matrix, the planes of a `WordTable`: values, tails and status, all as doubles."""
    found = np.empty((3, *matrix.shape))
    if not _fill(_Operation.ROUNDING, found, (matrix.planes,), wanted):
        found[...] = 0
    return found


def _run(operation: _Operation, rows: int, columns: int, *operands: WordMatrix) -> WordMatrix:
    arrays = tuple([operand.planes for operand in operands])
    planes = np.empty((max(_REAL_PLANES, *map(len, arrays)), rows, columns))
    if not _fill(operation, planes, arrays):
        planes[_RADIUS] = np.nan
    return WordMatrix(planes)


def _fill(
    operation: _Operation,
    result: np.ndarray,
    operands: tuple[np.ndarray, ...],
    wanted: words.WordFormat = words.WordFormat(53, 1022),  # noqa: B008
) -> bool:
    """False if something underflowed."""
    rounding = wanted.bits, wanted.reach, wanted.has_tails
    return extension.fill(words.in_use == "avx2", operation, result, operands, rounding)


def _planes_of_balls(balls: list[Any]) -> np.ndarray:
    """Each word is taken out of a ball in Arb's arithmetic, and what is left is the radius."""
    if acb in set(map(type, balls)):
        real = _planes_of_balls([ball.real for ball in balls])
        imag = _planes_of_balls([ball.imag for ball in balls])
        real[_RADIUS] = (real[_RADIUS] + imag[_RADIUS]) * INFLATION
        return np.concatenate([real, imag[:_RADIUS]]) if imag.any() else real
    planes, left = np.zeros((_REAL_PLANES, len(balls))), np.arange(len(balls))
    for word in planes[:_RADIUS]:
        word[left] = heads = list(map(float, balls))
        balls = list(map(operator.sub, balls, heads))
        is_left = np.logical_not(list(map(arb.is_zero, balls)))
        balls, left = list(itertools.compress(balls, is_left.tolist())), left[is_left]
    # A bound has 30 bits, so it is a double unless it underflows.
    planes[_RADIUS, left] = np.nextafter(list(map(float, map(arb.abs_upper, balls))), np.inf)
    return planes
