"""Rows of cells under their names, whichever kind of file they came from."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..support.errors import InputError
from .cells import SHORTENED
from .dialect import Line
from .heading import ColumnNames, Row, divide, find_names, heading_notes
from .labels import check_first_row
from .lists import settle_tuples
from .names import header_key, is_by_number, listed_names
from .sheet import Options


@dataclass
class CellTable:
    where: str
    body: list[Row]
    headers: list[str]  # One for each column, or none.
    delimiter: str
    notes: list[str] = field(default_factory=list)
    has_lines: bool = True  # Whether `Row.line` is a line that can be skipped, or counts items.
    lacks_first_name: bool = False  # Whether the header was one name short.

    def place(self, row: Row) -> str:
        return f"{self.where}, {'line' if self.has_lines else 'item'} {row.line}"

    def column(self, k: int) -> list[str]:
        return [row.cells[k] for row in self.body]


def arrange(
    rows: list[Row],
    comments: Sequence[Line],
    delimiter: str,
    name: str | None,
    options: Options,
    where: str,
) -> CellTable:
    """Take off the heading, and find the columns' names."""
    heading, body = divide(rows, options, where)
    comments = [line for line in comments if line.number < body[0].line]
    if options.flatten:
        body = [row._replace(cells=[cell]) for row in body for cell in row.cells if cell]
        if not body:
            raise InputError(f"{where} holds no numbers")
    width = _common_width(body, heading, where)
    cells, notes = settle_tuples([row.cells for row in body], False, options)
    if len(cells[0]) != width or cells[0] != body[0].cells:
        lines = (row for row in body for _ in row.cells)
        body = [row._replace(cells=parts) for row, parts in zip(lines, cells)]
        _common_width(body, heading, where)
    table = CellTable(where, body, [], delimiter, [f"{where}: {note}" for note in notes])
    if options.flatten or options.header is False:
        names = ColumnNames([])
    else:
        names = find_names(heading, comments, body, delimiter, name, where, options.index)
    table.headers, table.lacks_first_name = names.headers, names.lacked_first
    keys = set(map(header_key, table.headers))
    is_picked = name is not None and not is_by_number(name)
    is_understood = "x" in keys or keys - {""} == {"y"} or is_picked or bool(options.header)
    table.notes += heading_notes(heading, names, is_understood, where)
    table.notes += [names.doubt] * bool(names.doubt)
    is_csv = delimiter == "," and width > 1  # Under a title, only pandas' default is suspected.
    if not (table.headers or options.flatten) and (is_csv or not (heading or comments)):
        table.notes += check_first_row(body, delimiter, options, where)
    return _transposed(table) if _has_named_rows(table, name) else table


def _common_width(body: list[Row], heading: list[Row], where: str) -> int:
    """Empty cells past the last filled column, which a spreadsheet adds, are cut off."""
    width = max(max((k + 1 for k, cell in enumerate(row.cells) if cell), default=1) for row in body)
    if heading and all(heading[-1].cells[1:]):  # A named column counts, though it be empty.
        width = max(width, min(len(row.cells) for row in (heading[-1], *body)))
    for row in body:
        del row.cells[width:]
        if len(row.cells) != len(body[0].cells):
            if shortened := next((r for r in body if "..." in r.cells or ".." in r.cells), None):
                raise InputError(f"{where}, line {shortened.line}: {SHORTENED}")
            raise InputError(
                f"{where}, line {row.line}: {len(row.cells)} cell(s), but line {body[0].line} has "
                f"{len(body[0].cells)}. Mend it, leave a line out with --skip-lines {row.line}, or "
                "read all numbers as one list with --flatten"
            )
    return width


def _has_named_rows(table: CellTable, name: str | None) -> bool:
    """Whether each row is a variable, with its name in front."""
    if table.headers or len(table.body[0].cells) < 2:
        return False
    labels = table.column(0)
    if not all(label[:1].isalpha() for label in labels):
        return False
    if name is not None and not is_by_number(name):
        return set(listed_names(name, labels)) <= set(labels)
    keys = set(map(header_key, labels))
    is_wide = name is None and len(table.body[0].cells) > 3
    return len(labels) == 2 and (keys == {"x", "y"} or (is_wide and "x" in keys))


def _transposed(table: CellTable) -> CellTable:
    headers, *columns = map(list, zip(*(row.cells for row in table.body)))
    body = [table.body[0]._replace(cells=cells) for cells in columns]
    return dataclasses.replace(table, body=body, headers=headers)
