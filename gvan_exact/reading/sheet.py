"""What every reader is asked, and what it produces: a rectangle of numbers and notes on it."""

from __future__ import annotations

import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..parsing.literals import Literal
from ..support.errors import InputError, brief, check_choice
from ..support.limits import check_limit
from ..values.numbers import object_array
from .plain_rows import plain_literals

Cell = Literal | str | None  # A number, an ISO date, or a gap.
DecimalMark = typing.Literal["point", "comma"]
Pairs = typing.Literal["complex", "rows"]
DateOrder = typing.Literal["day-first", "month-first"]
TYPED_CELLS = ""  # In place of a delimiter: the cells came from a spreadsheet or from JSON.
SAMPLE = 20  # The rows and columns that are looked at to judge a line above them.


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
    encoding: str | None = None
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
        try:
            "".encode("utf-8" if self.encoding is None else self.encoding)
        except (LookupError, TypeError, ValueError):
            raise InputError(f"{brief(self.encoding)!r} is not the name of an encoding") from None


class Row(typing.NamedTuple):
    line: int  # From 1, as an editor counts.
    text: str
    cells: list[str] = []  # noqa: RUF012
    indent: int = 0


@dataclass
class CellTable:
    """Cells that are still text."""

    where: str
    body: list[Row]
    headers: list[str]  # One for each column, or none.
    delimiter: str
    notes: list[str] = field(default_factory=list)
    has_lines: bool = True  # Whether `Row.line` is a line that can be skipped, or counts items.
    heading: Sequence[Row] = ()  # The lines above the rows.
    comments: Sequence[Row] = ()
    lacks_first_name: bool = False  # Whether the header was one name short.

    def place(self, row: Row) -> str:
        return f"{self.where}, {'line' if self.has_lines else 'item'} {row.line}"

    def column(self, k: int) -> list[str]:
        return [row.cells[k] for row in self.body]


@dataclass(frozen=True)
class Sheet:
    cells: np.ndarray  # Two-dimensional: machine numbers, `Cell`s, or plain decimals as bytes.
    headers: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # What was not read as data, and what the reader chose.

    @property
    def is_text(self) -> bool:
        return self.cells.dtype.hasobject

    @property
    def is_plain(self) -> bool:
        return type(self.cells.flat[0]) is bytes

    @property
    def digits(self) -> int | None:
        """The most significant digits that any decimal in it has."""
        cells = self.with_literals().cells.flat if self.is_text else ()
        return max((c.digits for c in cells if type(c) is Literal and c.is_decimal), default=None)

    @property
    def squeezed(self) -> np.ndarray:
        """Flat if it is one row or one column."""
        return self.cells.ravel() if 1 in self.cells.shape else self.cells

    def columns(self, picked: Sequence[int]) -> Sheet:
        headers = tuple(self.headers[k] for k in picked) if self.headers else ()
        return Sheet(self.cells[:, list(picked)], headers, self.notes)

    def noting(self, *notes: str) -> Sheet:
        return Sheet(self.cells, self.headers, (*notes, *self.notes))

    def with_literals(self) -> Sheet:
        cells = plain_literals(self.cells) if self.is_plain else self.cells
        return Sheet(cells, self.headers, self.notes)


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
