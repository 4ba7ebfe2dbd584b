"""A result in the one shape that every writer takes."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from flint import acb_mat, arb_mat
from mpmath import libmp

from ..arithmetic.mpmatrix import DigitsMatrix
from ..parsing.foreign import is_polynomial, library_of, unwrapped
from ..parsing.objects import read_scalar
from ..support.errors import InputError
from ..support.limits import check_limit
from ..values.ball_text import is_ball
from ..values.precision import working_precision
from ..values.scalars import ZERO, to_sympy
from .spelling import Entry, is_exact, is_integer, is_symbolic

Nested = Any  # An entry, or a list of `Nested`.
_LEAST_DIGITS = 17
_BITS_BESIDE_BALLS = 256  # For other numbers in a list that has balls.
_FLOATS = (float, complex, np.inexact)
_HELD_BY_ANY_FLOAT = 2**24  # Every integer up to this, even by a single.


@dataclass(frozen=True)
class Output:
    """All entries are of one kind. Only partial fractions have ragged rows."""

    data: Nested
    dimensions: int
    digits: int | None = None  # Of mpmath's numbers, or of the midpoints of balls.
    name: str | None = None

    @classmethod
    def of(
        cls,
        result: object,
        dimensions: int | None = None,
        digits: int | None = None,
        name: str | None = None,
    ) -> Output:
        """Unless `dimensions` says otherwise, a column of sympy's or mpmath's is a vector."""
        stated: list[int] = []
        data = _as_lists(result, dimensions, stated)
        output = cls(data, _depth(data), None, name)
        if any(is_ball(value) and (digits or not value.is_exact()) for value in output):
            return replace(output.map(_as_ball), digits=digits)
        output = output._of_one_kind()
        if library_of(output.first) != "mpmath":
            return output
        return replace(output, digits=digits or (min(stated) if stated else _digits_held(output)))

    def __iter__(self) -> Iterator[Entry]:
        return (value for row in self.rows for value in row)

    @cached_property
    def rows(self) -> list[list[Entry]]:
        """A vector is a column, and the matrices of a stack follow each other."""
        if self.dimensions < 2:
            return [[value] for value in (self.data if self.dimensions else [self.data])]
        return [row for block in self.blocks() for row in block.data]

    @property
    def first(self) -> Entry:
        return self.rows[0][0]

    @property
    def is_symbolic(self) -> bool:
        return is_exact(self.first) and any(map(is_symbolic, self))

    @cached_property
    def shape(self) -> tuple[int, ...]:
        level, shape = [self.data], []
        for _ in range(self.dimensions):
            shape.append(max(map(len, level)))
            level = [item for items in level for item in items]
        return tuple(shape)

    def blocks(self) -> list[Output]:
        """The matrices of a stack; anything else is its own block."""
        if self.dimensions <= 2:
            return [self]
        layers = (Output(layer, self.dimensions - 1, self.digits) for layer in self.data)
        return [block for layer in layers for block in layer.blocks()]

    def padded(self) -> Output:
        """Rectangular: a pole's missing powers have the coefficient 0."""
        zero = to_sympy(ZERO) if is_exact(self.first) else type(self.first)(0)

        def filled(data: Nested, shape: tuple[int, ...]) -> Nested:
            if len(shape) == 1:
                return data + [zero] * (shape[0] - len(data))
            return [filled(item, shape[1:]) for item in data + [[]] * (shape[0] - len(data))]

        return replace(self, data=filled(self.data, self.shape)) if self.dimensions else self

    def map(self, change: Callable[[Entry], object]) -> Output:
        def changed(data: Nested, depth: int) -> Nested:
            return [changed(item, depth - 1) for item in data] if depth else change(data)

        return replace(self, data=changed(self.data, self.dimensions))

    def nested(self, spell: Callable[[Entry], str], brackets: str) -> str:
        """As a scalar or as lists. A line holds an entry of a vector, or a row."""
        opening, closing = brackets[0], brackets[1]

        def text(data: Nested, depth: int) -> str:
            if depth == 0:
                return spell(data)
            if depth == 1 < self.dimensions:
                return opening + ", ".join(map(spell, data)) + closing
            lines = ",\n".join(text(item, depth - 1) for item in data)
            return f"{opening}\n{textwrap.indent(lines, '    ')}\n{closing}"

        return text(self.data, self.dimensions)

    def _of_one_kind(self) -> Output:
        """No value changes: a mixture that floats cannot hold becomes exact."""
        entries = list(self)
        samples = {type(value): value for value in entries}
        libraries = set(map(library_of, samples.values()))
        if all(map(is_integer, samples.values())) or libraries == {"mpmath"}:
            return self
        dtypes = [np.dtype(kind) for kind in samples if issubclass(kind, _FLOATS)]
        others = (value for value in entries if not isinstance(value, _FLOATS))
        if dtypes and all(
            is_integer(value) and abs(int(value)) <= _HELD_BY_ANY_FLOAT for value in others
        ):
            dtype = np.result_type(np.float32, *dtypes)
            if dtype.char in "fdFD":
                return self if set(samples) == {dtype.type} else self.map(dtype.type)
        return self.map(_as_exact)


def _as_lists(result: Any, dimensions: int | None, stated: list[int]) -> Nested:
    """`stated` collects the digits of each `DigitsMatrix`."""
    if isinstance(result, Set | Mapping) or is_polynomial(result):
        raise InputError(f"cannot write a {type(result).__name__} where numbers are expected")
    if isinstance(result, DigitsMatrix):
        stated.append(result.digits)
        result = np.asarray(result)
    elif hasattr(result, "cols"):
        result = list(result) if result.cols == 1 else result.tolist()
    elif isinstance(result, arb_mat | acb_mat) and result.ncols() == 1:
        result = result.entries()
    elif library_of(result) == "flint" and hasattr(result, "tolist"):  # It iterates flat.
        result = result.tolist()
    elif hasattr(result, "itertuples"):
        result = list(result.itertuples(index=False, name=None))
    result = unwrapped(result)
    if isinstance(result, np.ndarray):
        check_limit("result_bytes", result.nbytes, "the size of the result in bytes")
        if np.ma.is_masked(result):
            raise InputError("the result has masked entries, which no format can hold")
        result = np.asarray(result)[()]
    if isinstance(result, str | bytes) or not isinstance(result, Iterable):
        return result if not dimensions else [_as_lists(result, dimensions - 1, stated)]
    if isinstance(result, np.ndarray) and result.dtype != object and result.ndim == 1:
        items = list(result) if dimensions in (None, 1) else [[value] for value in result]
    else:
        items = [_as_lists(item, dimensions and dimensions - 1, stated) for item in result]
    if not items:
        raise InputError("the result is empty")
    return items


def _depth(data: Nested) -> int:
    if not isinstance(data, list):
        return 0
    depths = set(map(_depth, data)) if list in set(map(type, data)) else {0}
    if len(depths) > 1:
        raise InputError(
            "the result's parts differ in their number of axes; give each a name, as in a dict"
        )
    return 1 + depths.pop()


def _as_ball(value: object) -> Entry:
    if is_ball(value):
        return value
    with working_precision(_BITS_BESIDE_BALLS):
        return read_scalar("the result", value).balls()[0]


def _as_exact(value: object) -> Entry:
    import sympy

    if isinstance(value, sympy.Expr) and (value.is_Rational or not value.has(sympy.Float)):
        return value
    return to_sympy(read_scalar("the result", value).values[0])


def _digits_held(output: Output) -> int:
    """A lone `mpf` does not know how many digits were asked for, so all that it has are written."""
    parts = (raw for value in output for raw in getattr(value, "_mpc_", None) or [value._mpf_])
    return max(_LEAST_DIGITS, int(libmp.prec_to_dps(max(bits for *_, bits in parts))))
