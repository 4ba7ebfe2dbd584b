"""`.xlsx`, through openpyxl. A sheet is read as the CSV file would be that holds all its digits."""

from __future__ import annotations

import datetime
import io
import itertools
import warnings
import zipfile
from contextlib import closing
from typing import TYPE_CHECKING

from ..parsing.text import plain_typography
from ..support.errors import InputError, brief, import_extra
from ..support.limits import check_limit
from .heading import Row
from .labels import TYPED_CELLS
from .sheet import Options, Sheet, check_cell_count
from .table_numbers import table_sheet
from .tables import arrange

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_Grid = list[tuple[object, ...]]


def read_workbook(content: bytes, where: str, name: str | None, options: Options) -> Sheet:
    """`name` is a sheet, columns, or both as `SHEET.COLUMNS`."""
    size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    check_limit("file_bytes", size, f"the unpacked size of {where} in bytes")
    grids = _grids(content, where, formulas=False)
    title, name, notes = _choose_sheet(grids, name, where)
    where = f"{where}:{title}" if len(grids) > 1 else where
    grid = grids[title]
    if any(None in row for row in grid):
        _refuse_bare_formulas(grid, _grids(content, where, formulas=True)[title], where)
    width, rows = max(map(len, grid)), []
    for number, values in enumerate(grid, 1):
        cells = [
            *(_text(value, options.decimal) for value in values),
            *[""] * (width - len(values)),
        ]
        if any(cells) and number not in options.skip_lines:
            rows.append(Row(number, "  ".join(cells).strip(), cells))
    if not rows:
        raise InputError(f"{where} holds no numbers")
    table = arrange(rows, [], TYPED_CELLS, name, options, where)
    return table_sheet(table, name, options).noting(*notes)


def _grids(content: bytes, where: str, formulas: bool) -> dict[str, _Grid]:
    openpyxl = import_extra("openpyxl", "xlsx")
    with warnings.catch_warnings():  # It warns of styles and extensions, which hold no numbers.
        warnings.filterwarnings("ignore", module="openpyxl")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
        with closing(book):
            return {sheet.title: _grid(sheet, where) for sheet in book.worksheets}


def _grid(sheet: Worksheet, where: str) -> _Grid:
    sheet.reset_dimensions()  # Some writers understate them.
    grid, width = [], 0
    for row in sheet.values:
        filled = max((k + 1 for k, value in enumerate(row) if value is not None), default=0)
        grid.append(tuple(row))
        width = max(width, len(row))
        if filled:
            check_cell_count(len(grid) * width, where)
    return grid


def _choose_sheet(
    grids: dict[str, _Grid], name: str | None, where: str
) -> tuple[str, str | None, list[str]]:
    """The sheet's title, what is left of the name, and notes."""
    filled = [t for t, grid in grids.items() if any(v is not None for row in grid for v in row)]
    for title in sorted(filled, key=len, reverse=True):
        if name is not None and (name == title or name.startswith(f"{title}.")):
            return title, name[len(title) + 1 :] or None, []
    numeric = [t for t in filled if any(_has_digit(v) for row in grids[t] for v in row)]
    typed = [t for t in filled if any(type(v) in (int, float) for row in grids[t] for v in row)]
    candidates = typed or numeric or filled
    if not candidates:
        raise InputError(f"{where} holds no numbers, or only formulas that were never calculated")
    if len(candidates) > 1:
        raise InputError(
            f"{where} has several sheets: {brief(', '.join(candidates), 200)}. Pick one, as in "
            f"{where}:{candidates[0]}, or its columns, as in {where}:{candidates[0]}.1,2"
        )
    note = f"{where}: only the sheet {candidates[0]} is read; the others hold no numbers"
    return candidates[0], name, [note] * (len(filled) > 1)


def _has_digit(value: object) -> bool:
    return _text(value).lstrip("+-")[:1].isdigit()


def _refuse_bare_formulas(values: _Grid, formulas: _Grid, where: str) -> None:
    """A program may save a formula without its result, which would pass for an empty cell."""
    for line, (row, written) in enumerate(itertools.zip_longest(values, formulas, fillvalue=()), 1):
        for column, (value, formula) in enumerate(itertools.zip_longest(row, written), 1):
            if value is None and formula and '""' not in str(formula):
                raise InputError(
                    f"{where}, line {line}: the formula in cell {column} was saved without its "
                    "value; open the file in a spreadsheet, and save it again"
                )


def _text(value: object, decimal: str | None = None) -> str:
    """A double becomes the shortest decimal that names it, which is what was typed."""
    if isinstance(value, float) and decimal == "comma":  # That option is for cells of text.
        return repr(value).replace(".", ",")
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else " ".join(plain_typography(str(value)).split())
