"""`.xlsx`, through openpyxl. A sheet is read as the CSV file would be that holds all its digits."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
from contextlib import closing
from itertools import zip_longest

from ..parsing.text import plain_typography
from ..support.errors import InputError, brief, import_extra
from ..support.limits import check_limit
from ..support.quiet import ignoring
from .cells import UNSAVED
from .names import left_out
from .sheet import TYPED_CELLS, CellTable, Options, Row, Sheet, check_cell_count
from .table_numbers import table_sheet
from .tables import arrange

_Grid = list[list[object]]
_HIDDEN = re.compile(rb'<(?:row|col) [^>]*hidden="[1t]')  # A read-only openpyxl does not tell.


def read_workbook(content: bytes, where: str, name: str | None, options: Options) -> Sheet:
    """`name` is a sheet, columns, or both as `SHEET.COLUMNS`."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    size = sum(member.file_size for member in archive.infolist())
    check_limit("file_bytes", size, f"the unpacked size of {where} in bytes")
    grids, hidden = _grids(content, where, formulas=False)
    title, name, notes = _choose_sheet(grids, hidden, name, where)
    if any(_HIDDEN.search(archive.read(part)) for part in archive.namelist() if "sheets/" in part):
        notes.append(f"{where} has hidden or filtered rows or columns; they are read as any others")
    where = f"{where}:{title}" if len(grids) > 1 else where
    grid = written = grids[title]
    if any(None in row for row in grid):  # A program may save a formula without its result.
        written = _grids(content, where, formulas=True)[0][title]
    padding, rows = range(max(map(len, grid))), []
    for number, (values, formulas) in enumerate(zip(grid, written), 1):
        pairs = zip_longest(values, formulas, padding)
        cells = [UNSAVED if v is None and f else _text(v, options.decimal) for v, f, _ in pairs]
        if any(cells) and number not in options.skip_lines:
            rows.append(Row(number, "  ".join(cells).strip(), cells))
    table = arrange(CellTable(where, rows, [], TYPED_CELLS), name, options)
    return table_sheet(table, name, options).noting(*notes)


def _grids(content: bytes, where: str, formulas: bool) -> tuple[dict[str, _Grid], set[str]]:
    """The cells of each sheet, and the titles of those that are hidden."""
    openpyxl = import_extra("openpyxl", "xlsx")
    grids: dict[str, _Grid] = {}
    with ignoring(module="openpyxl"):  # It warns of styles and extensions, which hold no numbers.
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
        with closing(book):
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # Some writers understate them.
                grid, width = grids.setdefault(sheet.title, []), 0
                for row in sheet.rows:  # The type "str" is left on a formula whose result is "".
                    grid.append(["" if cell.data_type == "str" else cell.value for cell in row])
                    width = max(width, len(row))
                    if any(value is not None for value in grid[-1]):
                        check_cell_count(len(grid) * width, where)
    return grids, {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}


def _choose_sheet(
    grids: dict[str, _Grid], hidden: set[str], name: str | None, where: str
) -> tuple[str, str | None, list[str]]:
    """The sheet's title, what is left of the name, and notes."""
    cells = {
        t: [v for row in grid for v in row if v not in (None, "")] for t, grid in grids.items()
    }
    filled = [title for title in grids if cells[title]]
    for title in sorted(filled, key=len, reverse=True):
        if name is not None and (name == title or name.startswith(f"{title}.")):
            return title, name[len(title) + 1 :] or None, []
    if not filled:
        raise InputError(f"{where} holds no numbers, or only formulas that were never calculated")
    shown = [title for title in filled if title not in hidden]
    numeric = [t for t in shown if any(_text(v).lstrip("+-")[:1].isdigit() for v in cells[t])]
    typed = [t for t in shown if any(type(v) in (int, float) for v in cells[t])]
    candidates = typed or numeric or (shown if shown == filled else [])
    listing = {title: title + " (hidden)" * (title in hidden) for title in filled}
    if len(candidates) != 1:
        first = (candidates or filled)[-1]
        raise InputError(
            f"{where} has several sheets: {brief(', '.join(listing.values()), 200)}. Pick one, as "
            f"in {where}:{first}, or its columns, as in {where}:{first}.1,2"
        )
    chosen = f"the sheet {listing.pop(candidates[0])}"
    return candidates[0], name, left_out([chosen], list(listing.values()), where)


def _text(value: object, decimal: str | None = None) -> str:
    """A double becomes the shortest decimal that names it, which is what was typed."""
    if isinstance(value, float) and decimal == "comma":  # That option is for cells of text.
        return repr(value).replace(".", ",")
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return "" if value is None else " ".join(plain_typography(str(value)).split())
