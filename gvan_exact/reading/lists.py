"""Entries that were typed or printed in a row, where ranges and pairs may stand for numbers."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from ..parsing.text import index_name_notes
from ..support.errors import InputError, brief
from ..support.limits import check_limit
from .cells import expand_cell, refuse_unit_as_letter, split_outside_brackets
from .dates import DATE, read_dates
from .gaps import gap_error, is_gap
from .sheet import Cell, Options, Sheet, check_cell_count, text_sheet

Rows = list[list[str]]


def read_rows(rows: Rows, options: Options, decimal: str = "point") -> Sheet:
    cells = list(itertools.chain.from_iterable(rows))
    refuse_unit_as_letter(cells)
    check_cell_count(len(cells), "the array")
    places = [f"row {k}, entry" for k in range(1, len(rows) + 1)] if len(rows) > 1 else ["entry"]
    parsed = [_read_row(row, place, options, decimal) for row, place in zip(rows, places)]
    if not any(parsed):
        raise InputError("the array is empty")
    for k, row in enumerate(parsed, 1):
        if len(row) != len(parsed[0]):
            raise InputError(f"row {k} has {len(row)} entries, but row 1 has {len(parsed[0])}")
    return text_sheet(parsed).noting(*index_name_notes(cells))


def _read_row(cells: Sequence[str], place: str, options: Options, decimal: str) -> list[Cell]:
    row: list[Cell] = []
    places = [f"{place} {position}" for position in range(1, len(cells) + 1)]
    spelled = [(what, cell) for what, cell in zip(places, cells) if DATE.fullmatch(cell)]
    dates = iter(read_dates(spelled, options.date_order)[0])
    for what, cell in zip(places, cells):
        if is_gap(cell):
            if not options.keeps_gaps:
                raise gap_error(cell, what, options)
            row.append(None)
        elif DATE.fullmatch(cell):
            row.append(next(dates))
        else:
            try:
                row += expand_cell(cell, decimal)
            except InputError as error:
                raise type(error)(f"{what}: {error}") from None
        if len(row) > len(cells):
            check_limit("nodes", len(row), "the length of the list")
    return row


def settle_tuples(rows: Rows, is_in_list: bool, options: Options) -> tuple[Rows, list[str]]:
    """A row for each tuple of a vector, unless they are complex numbers; and notes.

    Octave, Fortran and C++ write a complex number as (1,2). Python writes a point as (1, 2).
    """
    if len(rows) > 1 and any(len(row) > 1 for row in rows):
        return rows, []
    tuples = []
    for cell in itertools.chain.from_iterable(rows):
        parts = split_outside_brackets(cell[1:-1], ",") if cell[:1] + cell[-1:] == "()" else []
        if len(parts) < 2 or len(split_outside_brackets(cell, ",")) > 1:
            return rows, []
        tuples.append([part.strip().strip("'\"") for part in parts])
    if not tuples or options.pairs == "complex":
        return rows, []
    if options.pairs == "rows" or any(len(parts) != 2 for parts in tuples):
        return tuples, []
    first = brief(rows[0][0])
    if options.wanted == "points":
        return tuples, [f"pairs such as {first} are read as points, not as complex numbers"]
    if is_in_list and options.wanted == "any":
        raise InputError(
            f"{first} may be a row of two numbers or one complex number; say which with "
            "--pairs rows or --pairs complex"
        )
    note = f"pairs such as {first} are read as complex numbers; for rows, use --pairs rows"
    return rows, [note] if is_in_list or (", " in first and options.wanted == "any") else []
