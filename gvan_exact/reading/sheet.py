"""What every reader is asked, and what it produces: a rectangle of numbers and notes on it."""

from __future__ import annotations

import dataclasses
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from ..parsing.literals import Literal
from ..support.errors import InputError, brief, check_choice
from ..support.limits import check_limit
from ..values.numbers import object_array

Cell = Literal | str | None  # A number, an ISO date, or a gap.
DecimalMark = typing.Literal["point", "comma"]
Pairs = typing.Literal["complex", "rows"]
DateOrder = typing.Literal["day-first", "month-first"]

# A long file's decimals, in lowest terms. A `Literal` for each would cost more than reading it.
RATIO = np.dtype([("p", object), ("q", object), ("is_decimal", bool), ("digits", int)])


@dataclass(frozen=True)
class Options:
    """What settles an ambiguous file. `None` leaves it to the file."""

    delimiter: str | None = None
    decimal: DecimalMark | None = None
    skip_lines: frozenset[int] = frozenset()
    flatten: bool = False
    header: bool | None = None
    index: bool | None = None
    pairs: Pairs | None = None
    date_order: DateOrder | None = None
    keeps_gaps: bool = False
    gap_option: str = ""  # How the caller's user could have set `keeps_gaps`.
    wanted: typing.Literal["any", "list", "points"] = "any"  # The shape that the caller can use.

    def __post_init__(self) -> None:
        for what, value, kind in (
            ("decimal mark", self.decimal, DecimalMark),
            ("meaning of pairs", self.pairs, Pairs),
            ("date order", self.date_order, DateOrder),
        ):
            if value is not None:
                check_choice(what, value, typing.get_args(kind))
        if self.delimiter is not None and len(self.delimiter) != 1:
            raise InputError(f"the delimiter must be one character, not {brief(self.delimiter)!r}")


@dataclass(frozen=True)
class Sheet:
    cells: np.ndarray  # Two-dimensional: machine numbers, or from text `Cell`s or `RATIO`s.
    headers: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # What was not read as data, and what the reader chose.

    @property
    def is_text(self) -> bool:
        return self.cells.dtype.hasobject

    @property
    def is_floating(self) -> bool:
        """Whether it holds floats, or was written with a decimal point."""
        return self.digits is not None or self.cells.dtype.kind in "fc"

    @property
    def digits(self) -> int | None:
        """The most significant digits that any decimal in it has."""
        if self.cells.dtype == RATIO:
            return max(self.cells["digits"][self.cells["is_decimal"]].tolist(), default=None)
        cells = self.cells.flat if self.is_text else ()
        return max((c.digits for c in cells if type(c) is Literal and c.is_decimal), default=None)

    @property
    def squeezed(self) -> np.ndarray:
        """Flat if it is one row or one column."""
        return self.cells.ravel() if 1 in self.cells.shape else self.cells

    def columns(self, picked: Sequence[int]) -> Sheet:
        if list(picked) == list(range(self.cells.shape[1])):
            return self
        headers = tuple(self.headers[k] for k in picked) if self.headers else ()
        return Sheet(self.cells[:, list(picked)], headers, self.notes)

    def noting(self, *notes: str) -> Sheet:
        return dataclasses.replace(self, notes=(*notes, *self.notes))

    def with_literals(self) -> Sheet:
        """The same, with a `Literal` in place of each `RATIO`."""
        if self.cells.dtype != RATIO:
            return self
        literals = object_array(
            Literal(fmpq(p, q), is_decimal, False, digits)
            for p, q, is_decimal, digits in self.cells.ravel().tolist()
        )
        return dataclasses.replace(self, cells=literals.reshape(self.cells.shape))


Variables = Mapping[str, Callable[[], Sheet]]  # Each is read only if it is picked.


def text_sheet(rows: Sequence[Sequence[Cell]], headers: Sequence[str] = ()) -> Sheet:
    cells = object_array(cell for row in rows for cell in row)
    return Sheet(cells.reshape(len(rows), -1), tuple(headers))


def array_sheet(array: np.ndarray, where: str) -> Sheet:
    if array.size == 0:
        raise InputError(f"{where} is empty")
    if array.ndim > 2:
        raise InputError(f"{where} has {array.ndim} dimensions; at most 2 make sense")
    if array.dtype.kind not in "iufc":
        raise InputError(f"{where} holds {array.dtype}, not numbers")
    return Sheet(array if array.ndim == 2 else array.reshape(-1, 1))


def check_cell_count(count: int, where: str) -> None:
    """An exact number in memory takes a few hundred bytes, however short it was in the file."""
    check_limit("result_bytes", 200 * count, f"the memory in bytes that {where} would need")
