"""Which columns of a table are read, and in which order. Labels may look like data."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..support.errors import InputError, brief
from .cells import is_gap, kind_of
from .dates import DATE
from .names import (
    counts_from,
    find_name,
    has_axes,
    header_key,
    is_by_number,
    is_reversed,
    left_out,
    listed_names,
    named_columns,
)
from .sheet import TYPED_CELLS, CellTable, Options

_WHOLE = re.compile(r"-?[0-9]+")
_FLOAT = re.compile(r"-?[0-9]+(?:[.,][0-9]*(?:e[+-][0-9]+)?|e[+-][0-9]+)|-?inf|.*[0-9]j\)?")


def choose_columns(table: CellTable, name: str | None, options: Options) -> list[int]:
    """Those that are named; else x and y, in this order, if headers say which; else all."""
    if table.has_lines and not table.headers and not options.flatten:
        _check_first_row(table, options)
        _turn_named_rows(table, name)
    where, width = table.where, len(table.body[0].cells)
    names = [h if not h.startswith("Unnamed: 0") else "" for h in table.headers] or [""] * width
    kept = [k for k in range(width) if names[k] or any(row.cells[k] for row in table.body)] or [0]
    is_unnamed = bool(table.headers) and not names[kept[0]] and len(kept) > 1
    if name is not None:  # Column numbers pass over one that counts the rows, if that is evident.
        is_whole = all(map(str.isdigit, table.column(kept[0])))
        counts = is_unnamed and is_whole and options.index is None
        if options.index or (counts and (has_axes(names) or not table.lacks_first_name)):
            kept = kept[1:]
        elif counts and is_by_number(name):
            table.notes.append(
                f"{where}: column 1 is the first, which may hold row labels; to count from the "
                "next, use --index yes"
            )
        headers = [names[k] for k in kept if table.headers]
        return [kept[k] for k in named_columns(name, headers, len(kept), where, table.notes)]
    if has_axes(names):
        picked = [find_name(axis, names, "column", where) for axis in "xy"]
        others = [names[k] or f"column {k + 1}" for k in kept[is_unnamed:] if k not in picked]
        table.notes += left_out(["the columns x", "y"], others, where)
        return picked
    kept = kept[_has_index(table, kept, names[kept[0]] if table.headers else None, options) :]
    if not kept:
        raise InputError(f"{where} has no column beside its row labels")
    if remarks := [k for k in kept[1:] if holds_words(table.column(k))]:
        listing = ", ".join(names[k] or str(k + 1) for k in remarks)
        table.notes.append(f"{where}: column {brief(listing)} holds words, and is not read")
        kept = [k for k in kept if k not in remarks]
    dated = [bool(DATE.fullmatch(table.body[0].cells[k])) for k in kept]
    if dated == [False, True] or (is_reversed([names[k] for k in kept]) and not dated[0]):
        second = brief(names[kept[1]]) or "of dates"
        table.notes.append(f"{where}: the second column, {second}, is taken as x")
        return kept[::-1]
    return kept


def holds_words(cells: Sequence[str]) -> bool:
    """Whether some are words, and none is a number or a sign that one is missing."""
    words = (cell for cell in cells if re.match(r"[^\W\d](?![^\s]*[(*^+])", cell))
    has_words = "text" in map(kind_of, words)
    return has_words and all(kind_of(cell) in ("text", "name") for cell in cells)


def _turn_named_rows(table: CellTable, name: str | None) -> None:
    """If each row is a variable, with its name in front, make it a column."""
    labels, width = table.column(0), len(table.body[0].cells)
    if name is not None and not is_by_number(name):
        are_names = set(listed_names(name, labels)) <= set(labels)
    else:
        has_x = name is None and width > 3 and "x" in map(header_key, labels[:2])
        are_names = len(labels) == 2 and (has_x or has_axes(labels))
    if are_names and width > 1 and all(label[:1].isalpha() for label in labels):
        table.headers, *columns = map(list, zip(*(row.cells for row in table.body)))
        table.body = [table.body[0]._replace(cells=cells) for cells in columns]


def _doubt(rows: Sequence[Sequence[str]], delimiter: str, options: Options) -> str | None:
    """What to do about whole numbers that may be pandas' labels for `rows`: `stop` or `note`.

    Beside floats they stand out, and so they do in pandas' default, a CSV table. Other tables of
    whole numbers are what people type, so those are read as they stand.
    """
    is_csv = delimiter in (",", TYPED_CELLS) and options.delimiter is None and len(rows[0]) > 1
    floats = [c for column in zip(*rows) if not all(map(_WHOLE.fullmatch, column)) for c in column]
    odd = (cell for cell in floats if not (_FLOAT.fullmatch(cell) or is_gap(cell)))
    # A spreadsheet does not tell 2.0 from 2.
    if any(delimiter != TYPED_CELLS or not _WHOLE.fullmatch(cell) for cell in odd):
        return "note" if is_csv else None
    return "stop" if is_csv or floats else "note"


def _check_first_row(table: CellTable, options: Options) -> None:
    """A note on, or an error for, a first row that may be the columns' names."""
    first, below = table.body[0], [row.cells for row in table.body[1:]]
    has_title = table.heading or any(line.line < first.line for line in table.comments[:1])
    is_csv = table.delimiter == "," and len(first.cells) > 1  # That is pandas' default.
    if not below or options.header is not None or (has_title and not is_csv):
        return
    place = f"{table.place(first)}: {brief(first.text)!r}"
    doubt = _doubt(below, table.delimiter, options) if counts_from(0, first.cells) else None
    has_letters = all(kind_of(cell) != "number" for cell in first.cells)
    if doubt or has_axes(first.cells) or (has_letters and all(map(_WHOLE.fullmatch, below[0]))):
        _say_it_may_be_labels(table, place, "header", doubt)


def _say_it_may_be_labels(table: CellTable, what: str, option: str, doubt: str | None) -> None:
    remedy = f"if it holds labels, as pandas writes them, use --{option} yes"
    if doubt == "stop":
        raise InputError(f"{what} has two readings: {remedy}; if it is data, use --{option} no")
    table.notes.append(f"{what} is read as data; {remedy}")


def _has_index(table: CellTable, kept: list[int], header: str | None, options: Options) -> bool:
    """Whether the first column holds row labels. `header` is its name, if any."""
    labels = table.column(kept[0])
    if options.index is not None or len(kept) == 1 or DATE.fullmatch(labels[0]):
        return bool(options.index)
    others = [[row.cells[k] for k in kept[1:]] for row in table.body]
    shown = brief(", ".join(labels[:3]), 40) + ", …" * (len(labels) > 3)
    column = f"{table.where}: the first column ({shown})"
    is_x = len(kept) == 2 and options.wanted == "points"  # Else there would be no values.
    is_index, doubt = False, None
    if header == "" and all(map(str.isdigit, labels)):
        counts = counts_from(0, labels) or counts_from(1, labels)
        is_index, doubt = True, None if counts and not table.lacks_first_name else "note"
    elif all(kind_of(label) in ("text", "name", "constant") for label in labels):
        kinds = {kind_of(label) for label in labels if label}
        has_decimals = any(_FLOAT.fullmatch(cell.lower()) for row in others for cell in row)
        is_index = "text" in kinds or header == "" or (has_decimals and "name" in kinds)
        may_be = "name" in kinds and all(kind_of(cell) == "number" for cell in others[0])
        doubt = "note" if is_index or may_be else None
    elif header == "" and not is_x:
        doubt = "stop"
    elif header is None and len(labels) > 1 and counts_from(0, labels) and not is_x:
        doubt = _doubt(others, table.delimiter, options)
        doubt = doubt and (doubt if len(kept) > 2 else "note")
    if doubt and is_index:
        table.notes.append(f"{column} is taken as row labels; to read it, use --index no")
    elif doubt:
        _say_it_may_be_labels(table, column, "index", doubt)
    return is_index
