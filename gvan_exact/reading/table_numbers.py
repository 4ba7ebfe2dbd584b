"""The numbers, dates and gaps in the chosen columns of a table."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence

from ..parsing.literals import Literal
from ..parsing.text import index_name_notes
from ..support.errors import InputError, LimitError, brief
from ..support.limits import check_limit
from ..values.scalars import height, is_rational, is_symbolic
from .cells import (
    decimal_mark,
    expand_cell,
    parse_table_cell,
    refuse_ellipsis,
    refuse_unit_as_letter,
)
from .columns import choose_columns
from .dates import DATE, read_dates
from .gaps import gap_error, is_gap
from .heading import Row, has_short_symbols
from .labels import TYPED_CELLS, holds_words, refuse_summary
from .sheet import Cell, Options, Sheet, text_sheet
from .tables import CellTable

_MONTH_OR_FRACTION = re.compile(r"(?:[1-9]|1[0-2])/(?:19[0-9]|20[0-3])[0-9]")
_UNCHECKED_BITS = 10**8  # Below this the size limit is not looked up.


def table_sheet(table: CellTable, name: str | None, options: Options) -> Sheet:
    return read_columns(table, choose_columns(table, name, options), options)


def find_decimal(table: CellTable, picked: Sequence[int], options: Options) -> str:
    cells = ((row.line, row.cells[k]) for row in table.body for k in picked)
    cells = ((line, cell) for line, cell in cells if not is_gap(cell))
    return options.decimal or decimal_mark(cells, table.delimiter, table.where)


def read_columns(table: CellTable, picked: Sequence[int], options: Options) -> Sheet:
    if table.has_lines:
        refuse_summary(table.body, picked, table.where)
        table = _without_remark_rows(table, picked)
    dates = {k: _read_dates(table, k, options) for k in picked}
    numeric = [k for k in picked if not dates[k]]
    decimal = find_decimal(table, numeric, options)
    rows: list[list[Cell]] = []
    is_one_cell = len(table.body) == len(numeric) == len(picked) == 1
    is_one_cell = is_one_cell and table.delimiter != TYPED_CELLS
    bits = 0
    for position, row in enumerate(table.body):
        try:
            if row.cells == table.headers and not row.cells[0].isdigit():
                raise InputError("the header comes again")
            if is_one_cell and re.search(r":|\.\.", row.cells[picked[0]]):
                refuse_ellipsis(row.text)  # Only alone is 12:30 a range; in a table it is a time.
                rows.append(list(expand_cell(row.cells[picked[0]], decimal)))
            else:
                rows.append(
                    [dates[k].get(position) or _read_cell(row, k, decimal, options) for k in picked]
                )
        except LimitError as error:
            raise LimitError(f"{table.place(row)}: {error}") from None
        except InputError as error:
            hint = f". To leave the line out, use --skip-lines {row.line}" * table.has_lines
            if hint and position == 0 and not table.headers and len(table.body) > 1:
                hint += "; if it names the columns, --header yes"
            raise type(error)(f"{table.place(row)}: {error}{hint}") from None
        bits += sum(
            height(c.value) for c in rows[-1] if type(c) is Literal and is_rational(c.value)
        )
        if bits > _UNCHECKED_BITS:
            check_limit("result_bytes", bits // 8, f"the size in bytes of {table.where}'s numbers")
    if table.has_lines:
        _check_symbols(table, rows)
    cells = (row.cells[k] for row in table.body for k in numeric)
    notes = table.notes + [f"{table.where}: {note}" for note in index_name_notes(cells)]
    notes += [note for k in numeric for note in _month_notes(table, k)]
    is_named = table.headers and len(rows[0]) == len(picked)  # A range has made more columns.
    sheet = text_sheet(rows, [table.headers[k] for k in picked if is_named])
    return sheet.noting(*notes, *_gap_notes(table, rows))


def _without_remark_rows(table: CellTable, picked: Sequence[int]) -> CellTable:
    """A row that is empty but for a remark at its side is an empty row."""
    remarks = {
        row.line: None
        for row in table.body
        if len(picked) > 1
        and not any(row.cells[: max(picked) + 1])
        and holds_words(row.cells[max(picked) + 1 :])
    }
    if not 0 < len(remarks) < len(table.body):
        return table
    note = f"{table.where}, line {brief(', '.join(map(str, remarks)))}: a lone remark is not read"
    body = [row for row in table.body if row.line not in remarks]
    return dataclasses.replace(table, body=body, notes=[*table.notes, note])


def _read_dates(table: CellTable, k: int, options: Options) -> dict[int, str]:
    """ISO dates by their rows' positions, if the column begins with a date."""
    present = (n for n, row in enumerate(table.body) if not is_gap(row.cells[k]))
    first = next(present, None)
    if first is None or not DATE.fullmatch(table.body[first].cells[k]):
        return {}
    positions = [first, *present]
    cells = [(table.place(table.body[n]), table.body[n].cells[k]) for n in positions]
    dates, notes = read_dates(cells, options.date_order)
    table.notes += notes
    return dict(zip(positions, dates))


def _read_cell(row: Row, k: int, decimal: str, options: Options) -> Literal | None:
    cell = row.cells[k]
    if is_gap(cell):
        if options.keeps_gaps:
            return None
        raise gap_error(cell, f"cell {k + 1}", options)
    literal = parse_table_cell(cell, decimal)
    if row.text and not is_rational(literal.value) and not has_short_symbols(literal.value):
        raise InputError(f"{brief(cell)!r} is not a number")
    return literal


def _month_notes(table: CellTable, k: int) -> list[str]:
    first = table.body[0]
    if not all(_MONTH_OR_FRACTION.fullmatch(row.cells[k]) for row in table.body):
        return []
    advice = "for a month, write its first day, as in 2024-01-01"
    return [f"{table.place(first)}: {first.cells[k]} is read as a fraction; {advice}"]


def _gap_notes(table: CellTable, rows: Sequence[Sequence[Cell]]) -> list[str]:
    gaps = [row for row, cells in zip(table.body, rows) if None in cells]
    more = f", and in {len(gaps) - 1} more row(s)" * (len(gaps) > 1)
    return [f"{table.place(gaps[0])}: a value is missing here{more}"] if gaps else []


def _check_symbols(table: CellTable, rows: Sequence[Sequence[Cell]]) -> None:
    """Among measured decimals, a stray letter is a mistake far more often than a symbol."""
    literals = [(r, c) for r, cells in zip(table.body, rows) for c in cells if type(c) is Literal]
    row = next((row for row, literal in literals if is_symbolic(literal.value)), None)
    if row is None:
        return
    refuse_unit_as_letter(cell for row in table.body for cell in row.cells)
    if any(literal.is_decimal and not is_symbolic(literal.value) for _, literal in literals):
        raise InputError(
            f"{table.place(row)}: a letter among decimals is not taken for a symbol. To "
            f"leave the line out, use --skip-lines {row.line}; to keep it, write fractions"
        )
