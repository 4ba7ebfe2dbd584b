"""From a command-line argument to numbers: a family, a list, a file, or standard input."""

from __future__ import annotations

import errno
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace

import click
import numpy as np

from ..parsing.literals import Literal
from ..reading.brackets import read_list
from ..reading.dates import DATE, read_dates
from ..reading.names import header_key
from ..reading.reader import as_doubles, read_content, split_name
from ..reading.sheet import Options, Sheet
from ..support.errors import InputError, brief
from ..support.files import read_file, read_stream
from ..values.family import Family
from ..values.numbers import object_array
from ..values.scalars import INFINITY, is_symbolic
from .console import keep_input, tell
from .families import FAMILIES, read_family

Values = np.ndarray | Family
DOUBLES = "decimals as doubles"  # A way to read, which leaves 1/3 and families exact.
_STANDARD_INPUT = 0  # Its descriptor, behind which the shell may have opened a file.
WINDOWS_PATH = re.compile(r"([A-Za-z]:[\\/]|[.~\\]+\\)")  # From a drive, a server, or here.
_FILE_LIKE = re.compile(r"[^,;\[]*\.[A-Za-z]{2}\w{0,3}(?::.*)?|[.~]*/.*|(?:\w+/)*[A-Za-z_]{4,}\d*")


@dataclass
class Sources:
    """Reads a command's arguments, and remembers whether any of them was floating point."""

    options: Options
    read_as: str | None = None  # The option's value, or `DOUBLES`.
    variables: int = 0  # The coordinates of a point, once a basis in several variables is read.
    saw_floats: bool = False
    saw_symbols: bool = False
    saw_intervals: bool = False
    digits: dict[str, int | None] = field(default_factory=dict)
    _contents: dict[str, bytes] = field(default_factory=dict)  # A pipe can be read only once.
    _told: set[str] = field(default_factory=set)

    # With `dates`, nodes may be dates, which come as ISO text. `missing` is the command's
    # --missing, if it has that option; with "drop", gaps come as `None`.

    def vector(
        self, argument: str, role: str = "nodes", *, dates: bool = False, missing: str | None = None
    ) -> Values:
        """One row or column. Of a table with a column x, the nodes are that."""
        if self.variables and role not in ("weights", "sigma"):
            return self.coordinates(argument, role, 0, missing)[0]
        found = self._load(argument, replace(self._options(missing), wanted="list"))
        if not isinstance(found, Sheet):
            return found
        if 1 not in found.cells.shape or (role == "nodes" and found.headers == ("x", "y")):
            found = found.columns([_column_for(found, argument.strip(), role)])
        return self._numbers(found, role, dates)

    def array(self, argument: str, role: str, *, missing: str | None = None) -> Values:
        """A vector or a matrix. Of columns x and y, it is y."""
        found = self._load(argument, self._options(missing))
        if not isinstance(found, Sheet):
            return found
        keys = list(map(header_key, found.headers))
        if role != "candidate" and keys[:1] == ["x"] and set(keys[1:]) == {"y"}:
            found = found.columns(range(1, len(keys)))
        return self._numbers(found, role)

    def table(
        self, argument: str, role: str = "nodes", *, dates: bool = False, missing: str | None = None
    ) -> np.ndarray:
        """Rows and columns as they are laid out. A family is one row."""
        found = self._load(argument, self._options(missing))
        if not isinstance(found, Sheet):
            return np.array([list(found)], found.dtype if isinstance(found, np.ndarray) else object)
        return self._numbers(found, role, dates).reshape(found.cells.shape)

    def points(
        self, first: str, second: str | None, *, dates: bool = False, missing: str | None = None
    ) -> tuple[Values, Values]:
        """Nodes and values, from two arguments or one table. `FILE:t,a,b` has two of values."""
        if second is not None:
            x = self.vector(first, dates=dates, missing=missing)
            return x, self.array(second, "values", missing=missing)
        if self.variables:
            return self.coordinates(first, "nodes", 1, missing)
        found = self._load(first, replace(self._options(missing), wanted="points"))
        sheet = _as_points(found, first.strip()) if isinstance(found, Sheet) else None
        if sheet is None or (not self.is_file(first) and len(sheet.cells) < 2):
            names = found.headers if isinstance(found, Sheet) and len(found.headers) > 2 else ()
            raise InputError(
                f"{brief(first.strip())} is not a table of two columns, x and y; give the values "
                "as a second argument, or pick the nodes' and the values' columns, as in "
                f"FILE:{brief(','.join(names[:2])) or '1,2'}"
            )
        values = sheet.columns(range(1, sheet.cells.shape[1]))
        y = self._numbers(values, "values")
        x = self._numbers(sheet.columns([0]), "nodes", dates)
        return x, y.reshape(values.cells.shape) if values.cells.shape[1] > 1 else y

    def coordinates(
        self, argument: str, role: str, values: int, missing: str | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Points in several variables, and the column of values that follows them, if `values`."""
        count, text = self.variables, argument.strip()
        options, sheet = replace(self._options(missing), wanted="points"), None
        if count + values == 3 and (text == "-" or os.path.exists(text)):
            with suppress(InputError):  # Left to itself, the reader would take only x and y.
                sheet = self._load(f"{text}:x,y,z", options)
        sheet = self._load(text, options) if sheet is None else sheet
        if not isinstance(sheet, Sheet) or sheet.cells.shape[1] != count + values:
            raise InputError(
                f"the {role} need {count} column(s) of coordinates{' and one of values' * values}, "
                f"which {brief(text)} is not. Pick a file's columns as in FILE:x,y{',z' * values}"
            )
        cells = self._numbers(sheet, role).reshape(sheet.cells.shape)
        return cells[:, :count], cells[:, -1]

    def order(self, text: str) -> object:
        """In several variables `1,0`, or the terms of an operator: `2,0; 0,2` or `2,0,1; 0,2,k`."""
        if not self.variables or text.strip() == "0":
            return click.INT(text)
        terms: dict[tuple[int, ...], object] = {}
        for row in text.split(";"):
            cells, count = row.split(","), self.variables
            index = tuple(map(click.INT, cells[:count]))
            if index in terms or len(cells) > count + 1:
                raise InputError(f"--order takes different terms of {count} orders and a factor")
            terms[index] = self.scalar(cells[-1], "--order")[0] if cells[count:] else 1
        return index if text.count(",") < count and ";" not in text else terms

    def scalar(self, argument: str, role: str, *, dates: bool = False) -> np.ndarray:
        sheet = read_list(argument, replace(self.options, wanted="list"))
        return self._numbers(self._announced(sheet), role, dates)

    def date(self, argument: str, role: str) -> str:
        """In ISO's form, if it is a date in any spelling that a file may have."""
        if not DATE.fullmatch(text := argument.strip()):
            return argument
        notes: list[str] = []
        (iso,) = read_dates([(role, text)], self.options.date_order, notes)
        self._tell(notes)
        return iso

    def number(self, literal: Literal, role: str) -> object:
        """As `--read-as` asks."""
        return as_doubles(literal, role)[()] if self._is_rounded(literal) else literal

    @staticmethod
    def is_file(argument: str) -> bool:
        text = argument.strip()
        path = split_name(text)[0]
        return text == "-" or (os.path.exists(path) and not (os.path.isdir(path) and path != text))

    def _options(self, missing: str | None) -> Options:
        option = "" if missing is None else "--missing drop"
        return replace(self.options, keeps_gaps=missing == "drop", gap_option=option)

    def _load(self, argument: str, options: Options) -> Sheet | Values:
        text = argument.strip()
        if text == "-" or text.startswith("-:"):
            sheet = read_content(self._content("-"), "standard input", text[2:] or None, options)
        elif self.is_file(text):
            path, name = split_name(text)
            sheet = read_content(self._content(path), path, name, options)
        elif re.fullmatch(r"[A-Za-z][\w-]+:.*", text) or text.replace("_", "-") in FAMILIES:
            family = read_family(text)
            self.saw_floats |= isinstance(family, np.ndarray) or "." in text
            self.saw_symbols |= isinstance(family, Family) and family._numbers.is_symbolic
            return np.asarray(family) if self.read_as == "double" else family
        elif WINDOWS_PATH.match(text) or (
            _FILE_LIKE.fullmatch(text) and not text.startswith(("np.", "GoldenRatio"))
        ):
            raise FileNotFoundError(errno.ENOENT, "no such file", brief(text, 200))
        else:
            is_bare = self.variables and text[:1] not in "[{"  # Then `;` ends a row.
            sheet = read_list(f"[{text}]" if is_bare else text, options)
        return self._announced(sheet)

    def _content(self, path: str) -> bytes:
        if path not in self._contents:
            if path == "-" and sys.stdin is None:
                raise InputError("standard input is closed")
            keep_input(_STANDARD_INPUT if path == "-" else path)
            self._contents[path] = (
                read_stream(sys.stdin.buffer, "standard input") if path == "-" else read_file(path)
            )
        return self._contents[path]

    def _announced(self, sheet: Sheet) -> Sheet:
        self._tell(sheet.notes)
        return sheet

    def _tell(self, notes: Iterable[str]) -> None:
        for note in notes:
            if note not in self._told:
                self._told.add(note)
                tell(f"note: {note}")

    def _numbers(self, sheet: Sheet, role: str, dates: bool = False) -> np.ndarray:
        sheet = sheet.with_literals()
        cells, self.digits[role] = sheet.squeezed, sheet.digits
        is_floating = self.digits[role] is not None or cells.dtype.kind in "fc"
        self.saw_floats |= is_floating or self.read_as == "double"
        if not sheet.is_text:
            return cells
        if not dates and (date := next((c for c in cells.flat if isinstance(c, str)), None)):
            raise InputError(f"the {role} cannot be dates here, but one is {date}")
        self.saw_symbols |= any(type(c) is Literal and is_symbolic(c.value) for c in cells.flat)
        self.saw_intervals |= any(type(c) is Literal and c.is_interval for c in cells.flat)
        if self.read_as in (None, "decimal"):
            return cells
        rounded = np.array([self._is_rounded(cell) for cell in cells.flat])
        if rounded.all():
            return as_doubles(cells, role)
        mixed = object_array(cells.flat)
        if rounded.any():
            mixed[rounded] = object_array(as_doubles(mixed[rounded], role))
        return mixed.reshape(cells.shape)

    def _is_rounded(self, cell: object) -> bool:
        if not isinstance(cell, Literal) or cell.value is INFINITY or is_symbolic(cell.value):
            return False
        is_meant = self.read_as == "double" or (self.read_as == DOUBLES and cell.is_decimal)
        return is_meant and not cell.is_interval


def _as_points(sheet: Sheet, argument: str) -> Sheet | None:
    """With the nodes in its first column and values in the others, if that is how it is meant."""
    rows, columns = sheet.cells.shape
    name = argument[2:] if argument.startswith("-:") else split_name(argument)[1]
    is_x_and_y = {header_key(header) for header in sheet.headers[1:]} == {"y"}
    if columns == 2 or (columns > 2 and (is_x_and_y or "," in (name or ""))):
        return sheet
    return Sheet(sheet.cells.T) if rows == 2 and not sheet.headers else None


def _column_for(sheet: Sheet, argument: str, role: str) -> int:
    keys = list(map(header_key, sheet.headers))
    if role == "nodes" and keys.count("x") == 1:
        return keys.index("x")
    names = sheet.headers or [str(k + 1) for k in range(sheet.cells.shape[1])]
    rows, columns = sheet.cells.shape
    raise InputError(
        f"the {role} must be one row or column, but {brief(argument)} is {rows}×{columns}. Pick "
        f"one of {brief(', '.join(names), 100)} as FILE:NAME, or read all as a list with --flatten"
    )
