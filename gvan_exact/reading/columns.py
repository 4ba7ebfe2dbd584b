"""Which columns of a table are read, and in which order."""

from __future__ import annotations

from ..support.errors import InputError, brief
from .dates import DATE
from .labels import holds_words, is_index
from .names import find_name, has_axes, is_by_number, is_reversed, left_out, named_columns
from .sheet import Options
from .tables import CellTable


def choose_columns(table: CellTable, name: str | None, options: Options) -> list[int]:
    """Those that are named; else x and y, in this order, if headers say which; else all."""
    where, width = table.where, len(table.body[0].cells)
    names = [h if not h.startswith("Unnamed: 0") else "" for h in table.headers] or [""] * width
    kept = [k for k in range(width) if names[k] or any(row.cells[k] for row in table.body)] or [0]
    is_unnamed = bool(table.headers) and not names[kept[0]] and len(kept) > 1
    if name is not None:
        is_counter = is_unnamed and all(map(str.isdigit, table.column(kept[0])))
        return _picked(table, name, names, kept, is_counter, options.index)
    if has_axes(names):
        picked = [find_name(axis, names, "column", where) for axis in "xy"]
        others = [names[k] or f"column {k + 1}" for k in kept[is_unnamed:] if k not in picked]
        table.notes += left_out(["the columns x", "y"], others, where)
        return picked
    rows = [[row.cells[k] for k in kept] for row in table.body]
    header = names[kept[0]] if table.headers else None
    has_index, notes = is_index(rows, header, table.delimiter, options, where)
    if has_index and not notes and table.lacks_first_name and options.index is None:
        notes = [f"{where}: the first column has no name, and is taken as row labels"]
    table.notes += notes
    kept = kept[has_index:]
    if not kept:
        raise InputError(f"{where} has no column beside its row labels")
    remarks = [k for k in kept[1:] if holds_words(table.column(k))]
    if remarks:
        listing = ", ".join(names[k] or str(k + 1) for k in remarks)
        table.notes.append(f"{where}: column {brief(listing)} holds words, and is not read")
        kept = [k for k in kept if k not in remarks]
    dated = [bool(DATE.fullmatch(table.body[0].cells[k])) for k in kept]
    if dated == [False, True] or (is_reversed([names[k] for k in kept]) and not dated[0]):
        second = brief(names[kept[1]]) or "of dates"
        table.notes.append(f"{where}: the second column, {second}, is taken as x")
        return kept[::-1]
    return kept


def _picked(
    table: CellTable,
    name: str,
    names: list[str],
    kept: list[int],
    is_counter: bool,
    has_index: bool | None,
) -> list[int]:
    """Column numbers pass over a first column that counts the rows, where that is evident."""
    may_be_labels = is_counter and has_index is None
    if has_index or (may_be_labels and (has_axes(names) or not table.lacks_first_name)):
        kept = kept[1:]
    elif may_be_labels and is_by_number(name):
        table.notes.append(
            f"{table.where}: column 1 is the first, which may hold row labels; to count from the "
            "next, use --index yes"
        )
    headers = [names[k] for k in kept if table.headers]
    positions, notes = named_columns(name, headers, len(kept), table.where)
    table.notes += notes
    return [kept[position] for position in positions]
