"""Labels that look like data: pandas' column names 0, 1, …, and a first column of row labels."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..support.errors import InputError, brief
from .dates import DATE
from .gaps import is_gap
from .heading import Row, counts_from, kind_of
from .sheet import Options

TYPED_CELLS = ""  # In place of a delimiter: the cells came from a spreadsheet or from JSON.
_WHOLE = re.compile(r"-?[0-9]+")
_FLOAT = re.compile(r"-?[0-9]+(?:[.,][0-9]*(?:e[+-][0-9]+)?|e[+-][0-9]+)|-?inf|.*[0-9]j\)?")
_WORDS = re.compile(r"[^\W\d][^()*^+]*")
_SUMMARY = re.compile(r"(?:grand |sub)?totals?|sum|summe|gesamt|mean|average", re.IGNORECASE)


def _pandas_type(cells: Sequence[str], delimiter: str) -> str | None:
    """`whole` or `float`, if pandas would spell a column of that type so."""
    present = [cell for cell in cells if not is_gap(cell)]
    if len(present) == len(cells) and all(map(_WHOLE.fullmatch, present)):
        return "whole"
    if delimiter == TYPED_CELLS:  # A spreadsheet does not tell 2.0 from 2.
        present = [cell for cell in present if not _WHOLE.fullmatch(cell)]
    return "float" if all(map(_FLOAT.fullmatch, present)) else None


def _doubt(rows: Sequence[Sequence[str]], delimiter: str, options: Options) -> str | None:
    """What to do about whole numbers that may be pandas' labels for `rows`: `stop` or `note`.

    Beside floats they stand out, and so they do in pandas' default, a CSV table. Other tables of
    whole numbers are what people type, so those are read as they stand.
    """
    types = {_pandas_type(column, delimiter) for column in zip(*rows)}
    is_csv = delimiter in (",", TYPED_CELLS) and options.delimiter is None and len(rows[0]) > 1
    if None in types:
        return "note" if is_csv else None
    return "stop" if is_csv or "float" in types else "note"


def check_first_row(body: Sequence[Row], delimiter: str, options: Options, where: str) -> list[str]:
    """Notes on, or an error for, a first row that may be the columns' names."""
    first, below = body[0], [row.cells for row in body[1:]]
    if not below or options.header is not None:
        return []
    place = f"{where}, line {first.line}: {brief(first.text)!r}"
    if counts_from(0, first.cells):
        doubt = _doubt(below, delimiter, options)
        if doubt == "stop":
            raise InputError(
                f"{place} may be data, or the column names that pandas writes; say which with "
                "--header no (data) or --header yes (names)"
            )
    else:
        is_letters = all(len(cell) == 1 and cell.isalpha() for cell in first.cells)
        is_over_numbers = is_letters and all(map(_WHOLE.fullmatch, below[0]))
        doubt = "note" if is_over_numbers or {"x", "y"} <= set(first.cells) else None
    return [f"{place} is read as data; if it names the columns, use --header yes"] * bool(doubt)


def is_index(
    rows: Sequence[Sequence[str]], header: str | None, delimiter: str, options: Options, where: str
) -> tuple[bool, list[str]]:
    """Whether the first column holds row labels; and notes. `header` is its name, if any."""
    labels, others = [row[0] for row in rows], [row[1:] for row in rows]
    if options.index is not None or not others[0] or DATE.fullmatch(labels[0]):
        return bool(options.index), []
    column = (
        f"{where}: the first column ({brief(', '.join(labels[:3]), 40)}{', …' * (len(rows) > 3)})"
    )
    dropped = f"{column} is taken as row labels; to read it, use --index no"
    kept = f"{column} is read as data; if it holds row labels, use --index yes"
    undecided = InputError(
        f"{column} may be data, or the row labels that pandas writes; say which with "
        "--index no (data) or --index yes (labels)"
    )
    if header == "" and all(label.isdigit() for label in labels):
        return True, [] if counts_from(0, labels) or counts_from(1, labels) else [dropped]
    if all(kind_of(label) not in ("number", "symbolic") for label in labels):
        kinds = {kind_of(label) for label in labels if label}
        has_decimals = any(_FLOAT.fullmatch(cell) for row in others for cell in row)
        if "text" in kinds or header == "" or (has_decimals and "name" in kinds):
            return True, [dropped]
        return False, [kept] * ("name" in kinds and all(kind_of(c) == "number" for c in others[0]))
    is_x = len(others[0]) == 1 and options.wanted == "points"  # Else there would be no values.
    if header == "" and not is_x:
        raise undecided
    if header is None and len(rows) > 1 and counts_from(0, labels):
        doubt = _doubt(others, delimiter, options)
        if doubt == "stop" and len(others[0]) > 1:
            raise undecided
        return False, [kept] * bool(doubt and not is_x)
    return False, []


def holds_words(cells: Sequence[str]) -> bool:
    """Whether some are words, and none is a number or a sign that one is missing."""
    filled = [cell for cell in cells if cell]
    return bool(filled) and all(
        kind_of(cell) == "text" and _WORDS.fullmatch(cell) for cell in filled
    )


def refuse_summary(body: Sequence[Row], picked: Sequence[int], where: str) -> None:
    """A total is known only by its label, in a column that is not read."""
    for k, cell in enumerate(body[-1].cells):
        if k not in picked and len(body) > 2 and _SUMMARY.fullmatch(cell.rstrip(":")):
            raise InputError(
                f"{where}, line {body[-1].line}: the row {cell!r} looks like a summary of the "
                f"others. Leave it out with --skip-lines {body[-1].line}, or rename it"
            )
